#include "studio.glsl"

uniform sampler2D relief;
uniform float map_height_texels;

in vec3 studio_normal;
in vec3 studio_to_eye;
in vec3 on_map;
in float cut;
in float across_grain;
out vec4 colour;

const vec3 blank_tint = vec3(0.205, 0.235, 0.285);
const vec3 cut_tint = vec3(1.0, 1.01, 1.03);

// The faint lines of rolled bar, which fade before they are finer than a pixel. Cut faces have no such
// decoration: every mark on them was made by the tool.
float grain() {
  vec2 line = floor(across_grain) + vec2(0, 1);
  vec2 shade = fract(0.1031 * line);
  shade = fract(2.0 * shade * shade * (shade + 33.33) * (shade + 33.33));
  float resolved = clamp(1.5 - 1.5 * fwidth(across_grain), 0.0, 1.0);
  return 1.0 + 0.10 * resolved * (mix(shade.x, shade.y, fract(across_grain)) - 0.5);
}

void main() {
  vec3 n = studio_normal * inversesqrt(dot(studio_normal, studio_normal) + 1e-8);
  // Where the normal turns quickly across a pixel, a sharp reflection would sparkle.
  vec3 turn = fwidth(studio_normal);
  float unresolved = min(0.7 * (turn.x + turn.y + turn.z), 0.5);
  vec3 light = lit_metal(n, normalize(studio_to_eye), mix(0.26, 0.12, cut) + unresolved,
                         mix(0.30, 0.18, cut) + 0.4 * unresolved);

  // Any wall is half buried in its own blurred height, so there it counts for less.
  vec2 buried = max(textureLod(relief, on_map.xy, 0.0).rg - on_map.z, 0.0) * map_height_texels;
  buried *= vec2(0.8, 0.30) * (0.07 + 0.93 * n.z * n.z);
  float open = 1.0 - dot(buried / (1.0 + buried), vec2(0.30, 0.50));
  // Deeper floors are darker and cooler, so that two levels never look alike.
  vec3 by_depth = mix(vec3(0.58, 0.63, 0.72), vec3(1.0), clamp(on_map.z, 0.0, 1.0));
  colour = vec4(for_display(light * open * mix(blank_tint * grain(), cut_tint * by_depth, cut)), 1.0);
}
