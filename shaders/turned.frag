// A bar that turns about x.
#include "camera.glsl"
#include "studio.glsl"

uniform vec2 spin;  // the cosine and sine of its angle

in vec3 at_mm;
in vec3 tangent_along;
in vec2 marks_mm;  // the feed, which is 0 where it is uncut, and the nose's radius
out vec4 colour;

float wave(float x) { return abs(4.0 * fract(x) - 2.0) - 1.0; }

void main() {
  vec3 outwards = vec3(0.0, at_mm.yz) * inversesqrt(dot(at_mm.yz, at_mm.yz) + 1e-9);
  vec2 tangent = normalize(tangent_along.xy);
  vec3 along = to_studio(vec3(tangent.x, 0.0, 0.0) + tangent.y * outwards);
  vec3 n = to_studio(vec3(tangent.y, 0.0, 0.0) - tangent.x * outwards);
  vec3 to_eye = normalize(to_studio(eye_mm - at_mm));
  float along_mm = tangent_along.z;
  float pixel_mm = fwidth(along_mm);
  float cut = step(1e-7, marks_mm.x);

  // A nose of radius R leaves arcs a feed f apart, whose slope runs between -f / 2R and f / 2R.
  float feed_mm = max(marks_mm.x, 1e-4);
  float across = 2.0 * fract(along_mm / feed_mm) - 1.0;
  float steepest = min(2.0 * feed_mm / marks_mm.y, 0.45);
  float per_pixel = pixel_mm / feed_mm;
  float seen = cut * clamp(2.2 - 5.0 * per_pixel, 0.0, 1.0);
  float slope = steepest * across * clamp((1.0 - abs(across)) / (2.0 * per_pixel + 1e-6), 0.0, 1.0);
  // Marks finer than a pixel smear each lamp along the bar instead.
  vec3 tilt = along * seen * slope;
  vec3 smear = along * (1.0 - seen) * 0.16;
  float blur = mix(0.45, 0.10, cut);
  vec3 light = 0.5 * (surroundings(reflect(-to_eye, normalize(n - tilt + smear)), blur) +
                      surroundings(reflect(-to_eye, normalize(n - tilt - smear)), blur));
  // A lamp along the bed gives the long highlight that turned work is known by.
  vec3 half_way = normalize(to_eye + normalize(vec3(-0.1, -0.35, 0.93)));
  float round_about = dot(half_way, cross(n, along));
  float streak = max(1.0 - mix(7.0, 30.0, cut) * round_about * round_about, 0.0);
  light += mix(0.16, 1.0, cut) * streak * streak * max(dot(n, half_way), 0.0);
  light = mix(light, vec3(diffuse_light(n)), mix(0.5, 0.12, cut));
  light *= 1.0 + seen * steepest * (0.55 - 1.6 * across * across + 2.0 * slope);

  // Faint rings on cut metal, and on the rest a drawn grain that shows it turning.
  vec2 turned = vec2(dot(outwards.yz, spin), outwards.z * spin.x - outwards.y * spin.y);
  float rings = wave(0.83 * along_mm) * wave(0.31 * along_mm) * clamp(1.0 - 3.0 * pixel_mm, 0.0, 1.0);
  float grain = wave(2.3 * turned.x + 0.003 * along_mm) * wave(3.1 * turned.y + 0.3);
  vec3 tint = mix(vec3(0.30, 0.31, 0.34) * (1.0 + 0.16 * grain), vec3(0.98, 1.0, 1.04) * (1.0 + 0.07 * rings), cut);
  colour = vec4(for_display(max(tint * light, 0.0)), 1.0);
}
