// A render::ColourScale.
uniform vec3 map[9];
uniform vec3 limits;  // low, high, and the alarm
uniform vec3 no_value_colour;
uniform vec3 alarm_colour;
uniform float stripes_per_mm;

in float shade;
in vec2 weighted;
in float stripe_mm;
out vec4 colour;

void main() {
  float value = weighted.x / max(weighted.y, 1e-6);
  float steps = 8.0 * (value - limits.x) / (limits.y - limits.x);
  vec3 tint = map[0];
  for (int i = 0; i < 8; ++i) tint = mix(tint, map[i + 1], clamp(steps - float(i), 0.0, 1.0));
  if (value < limits.z) tint = alarm_colour * (fract(stripe_mm * stripes_per_mm) < 0.3 ? 0.45 : 1.0);
  colour = vec4(shade * (weighted.y < 0.5 ? no_value_colour : tint), 1.0);
}
