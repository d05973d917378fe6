#include "camera.glsl"
#include "vertex.glsl"

uniform mat4 to_map;
uniform float map_offset_mm;

out vec3 studio_normal;
out vec3 studio_to_eye;
out vec3 on_map;
out float cut;

void main() {
  gl_Position = view_projection * vec4(position_mm, 1.0);
  studio_normal = to_studio(normal);
  studio_to_eye = to_studio(eye_mm - position_mm);
  // A wall looks at the air in front of it.
  on_map = (to_map * vec4(position_mm + map_offset_mm * vec3(normal.xy, 0.0), 1.0)).xyz;
  cut = tag == 0xffffffffu ? 0.0 : 1.0;
}
