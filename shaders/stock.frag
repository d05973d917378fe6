#include "studio.glsl"

uniform sampler2D relief;
uniform float map_height_texels;

in vec3 studio_normal;
in vec3 studio_to_eye;
in vec3 on_map;
in float cut;
out vec4 colour;

const vec3 blank_tint = vec3(0.27, 0.31, 0.37);
const vec3 cut_tint = vec3(0.97, 0.96, 0.94);

void main() {
  vec3 n = studio_normal * inversesqrt(dot(studio_normal, studio_normal) + 1e-8);
  // Where the normal turns quickly across a pixel, a sharp reflection would sparkle.
  vec3 turn = fwidth(studio_normal);
  float unresolved = min(1.2 * (turn.x + turn.y + turn.z), 0.6);
  vec3 light = lit_metal(n, normalize(studio_to_eye), mix(0.40, 0.16, cut) + unresolved,
                         mix(0.55, 0.30, cut) + 0.5 * unresolved);

  vec2 buried = max(textureLod(relief, on_map.xy, 0.0).rg - on_map.z, 0.0) * map_height_texels;
  float open = 1.0 / (1.0 + min(0.30 * buried.x, 0.7) + min(0.11 * buried.y, 0.9));
  // Deeper floors are darker and cooler, so that two levels never look alike.
  vec3 by_depth = mix(vec3(0.52, 0.57, 0.66), vec3(1.0), clamp(on_map.z, 0.0, 1.0));
  colour = vec4(for_display(light * open * mix(blank_tint, cut_tint * by_depth, cut)), 1.0);
}
