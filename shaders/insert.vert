#include "camera.glsl"
#include "vertex.glsl"

uniform vec3 tip_mm;

out vec3 from_tip_mm;
out vec3 facing;

void main() {
  gl_Position = view_projection * vec4(tip_mm + position_mm, 1.0);
  from_tip_mm = position_mm;
  facing = normal;
}
