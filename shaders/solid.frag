#include "studio.glsl"

uniform float metal;
uniform float opacity;

in vec3 studio_normal;
in vec3 studio_to_eye;
in vec3 tint;
out vec4 colour;

void main() {
  vec3 n = studio_normal * inversesqrt(dot(studio_normal, studio_normal) + 1e-12);
  if (!gl_FrontFacing) n = -n;
  vec3 to_eye = normalize(studio_to_eye);
  vec3 polished = for_display(1.35 * tint * tint * lit_metal(n, to_eye, 0.13, 0.24));
  vec3 painted = tint * (0.66 + 0.34 * abs(dot(n, to_eye)));
  colour = vec4(mix(painted, polished, metal), opacity);
}
