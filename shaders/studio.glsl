// A photographer's studio, worked out in a few multiplications: textures are slow on a software renderer.
// Directions are in the studio's frame (camera.glsl), and light is linear.

float soft_step(float x, float softness) {
  float t = clamp(0.5 + x * softness, 0.0, 1.0);
  return t * t * (3.0 - 2.0 * t);
}

// What a mirror sees along r. Blur, from 0 to 1, widens the lamps' edges.
vec3 surroundings(vec3 r, float blur) {
  float sharp = 1.0 / (0.12 + 1.6 * blur);
  // Upright strip lamps reach down into a polished floor, which gives walls and shanks their streaks.
  float level = sqrt(dot(r.xy, r.xy) + 0.02);
  float left = soft_step(dot(r.xy, vec2(-0.87, -0.50)) - 0.86 * level, 1.3 * sharp);
  float right = soft_step(dot(r.xy, vec2(0.99, 0.10)) - 0.90 * level, 1.6 * sharp);
  float glint = soft_step(dot(r.xy, vec2(-0.34, -0.94)) - 0.97 * level, 3.0 * sharp);
  float overhead = soft_step(dot(r, vec3(-0.36, 0.70, 0.62)) - 0.88, 0.62 * sharp);
  // A small, hot lamp above the camera puts a glint on every curve.
  float key = soft_step(dot(r, vec3(0.30, -0.50, 0.81)) - 0.94, 1.2 * sharp);
  // Metal is known by its darks: the room is nearly black just above the horizon.
  float room = 0.05 + 0.24 * soft_step(r.z - 0.45, 0.12 * sharp + 0.7) + 0.19 * soft_step(-0.35 - r.z, 1.2);
  return room * vec3(0.90, 0.97, 1.10) + (0.88 * overhead + 1.9 * key) * vec3(1.0, 0.99, 0.97) +
         left * vec3(0.36, 0.37, 0.38) + right * vec3(0.22, 0.25, 0.30) + glint * vec3(1.0);
}

// What a matt surface receives.
float diffuse_light(vec3 n) {
  return 0.16 + 0.10 * n.z + 0.62 * max(dot(n, vec3(-0.45, -0.42, 0.79)), 0.0) +
         0.14 * max(dot(n, vec3(0.80, -0.58, 0.15)), 0.0);
}

// `matt` is the share of light that the surface scatters.
vec3 lit_metal(vec3 n, vec3 to_eye, float blur, float matt) {
  return mix(surroundings(reflect(-to_eye, n), blur), vec3(diffuse_light(n)), matt);
}

// Rolls off the highlights, and encodes with a gamma of 2.
vec3 for_display(vec3 light) { return sqrt(1.25 * light / (1.0 + 0.42 * light)); }
