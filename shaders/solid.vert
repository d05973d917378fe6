#include "camera.glsl"
#include "vertex.glsl"

uniform mat4 placement;

out vec3 studio_normal;
out vec3 studio_to_eye;
out vec3 tint;

void main() {
  vec4 placed_mm = placement * vec4(position_mm, 1.0);
  gl_Position = view_projection * placed_mm;
  studio_normal = to_studio(mat3(placement) * normal);
  studio_to_eye = to_studio(eye_mm - placed_mm.xyz);
  tint = tag_colour().rgb;
}
