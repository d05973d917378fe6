// An insert whose rake face is at z = 0, with its heat and its wear land.
#include "camera.glsl"
#include "studio.glsl"

uniform vec3 tip_mm;
uniform vec3 edge_mm;  // the middle of the edge in the cut, from the tip
uniform float edge_half_mm;
uniform float heat;  // at the edge, from 0 to 1 along the colours
const int heat_steps = 5;  // as in lathe_tool.hpp
uniform vec3 heat_colours[heat_steps + 1];
uniform vec2 wear_mm;  // the land's height, and its limit

in vec3 from_tip_mm;
in vec3 facing;
out vec4 colour;

void main() {
  vec3 n = normalize(facing);
  vec3 to_eye = normalize(to_studio(eye_mm - tip_mm - from_tip_mm));
  vec3 light = lit_metal(to_studio(n), to_eye, 0.4, 0.6);
  vec3 shade = for_display(vec3(0.17, 0.16, 0.16) * (0.25 + light));

  float away = max(distance(from_tip_mm, edge_mm) - edge_half_mm, 0.0) / (1.2 + edge_half_mm);
  float share = 1.0 / (1.0 + away * away);
  float steps = float(heat_steps) * clamp(heat * share, 0.0, 0.999);
  vec3 hot = mix(heat_colours[int(steps)], heat_colours[int(steps) + 1], fract(steps));
  float flank = step(n.z, 0.5);
  shade = mix(shade, hot * (1.0 - 0.25 * flank), clamp(1.6 * steps - 0.3, 0.0, 1.0));

  float down_mm = -from_tip_mm.z;
  float pixel_mm = fwidth(down_mm) + 1e-6;
  float aside = distance(from_tip_mm.xy, edge_mm.xy) / (1.5 * edge_half_mm);
  float land_mm = wear_mm.x * clamp(3.0 - 3.0 * aside * aside, 0.0, 1.0);
  float worn = flank * clamp((land_mm - down_mm) / pixel_mm, 0.0, 1.0);
  float scratch = sin(61.0 * (from_tip_mm.x + from_tip_mm.y)) * sin(43.0 * (from_tip_mm.x - from_tip_mm.y));
  shade = mix(shade, vec3(0.90, 0.94, 1.0) * (0.92 + 0.08 * scratch * step(pixel_mm, 0.03)), worn);
  float limit = clamp(1.4 - abs(down_mm - wear_mm.y) / pixel_mm, 0.0, 1.0) * step(aside, 1.5);
  colour = vec4(mix(shade, vec3(0.34, 0.71, 0.91), flank * limit * step(4.0 * pixel_mm, wear_mm.y)), 1.0);
}
