#include "camera.glsl"
#include "vertex.glsl"

uniform vec2 corner_slope;

out vec2 on_screen;
out vec3 ray;

void main() {
  gl_Position = vec4(position_mm.xy, 1.0, 1.0);
  on_screen = position_mm.xy;
  vec2 slope = position_mm.xy * corner_slope;
  ray = cross(camera_up, camera_right) + slope.x * camera_right + slope.y * camera_up;
}
