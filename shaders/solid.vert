#include "camera.glsl"
#include "vertex.glsl"

uniform mat4 placement;
const int bend_steps = 16;  // as in solids.hpp
uniform vec3 bend_mm[bend_steps + 1];
uniform float bend_length_mm;

out vec3 studio_normal;
out vec3 studio_to_eye;
out vec3 tint;

void main() {
  vec4 placed_mm = placement * vec4(position_mm, 1.0);
  float steps = float(bend_steps) * clamp(position_mm.z / bend_length_mm, 0.0, 1.0);
  int below = min(int(steps), bend_steps - 1);
  placed_mm.xyz += mix(bend_mm[below], bend_mm[below + 1], steps - float(below));
  gl_Position = view_projection * placed_mm;
  studio_normal = to_studio(mat3(placement) * normal);
  studio_to_eye = to_studio(eye_mm - placed_mm.xyz);
  tint = tag_colour().rgb;
}
