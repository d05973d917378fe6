uniform vec3 ground;

in float stripes;
out vec4 colour;

void main() {
  float from_line_px = abs(fract(stripes) - 0.5) / max(fwidth(stripes), 1e-6);
  colour = vec4(ground * mix(0.45, 1.0, clamp(from_line_px - 0.4, 0.0, 1.0)), 1.0);
}
