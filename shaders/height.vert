#include "vertex.glsl"

uniform mat4 to_map;

out float height;

void main() {
  vec3 on_map = (to_map * vec4(position_mm, 1.0)).xyz;
  gl_Position = vec4(2.0 * on_map.xy - 1.0, 0.0, 1.0);
  height = on_map.z;
}
