#include "camera.glsl"
#include "vertex.glsl"

noperspective out float across_px;
out float dashes;
out vec4 ink;

void main() {
  gl_Position = view_projection * vec4(position_mm, 1.0);
  across_px = normal.x;
  dashes = normal.y;
  ink = tag_colour();
}
