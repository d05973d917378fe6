uniform float reach_px;
uniform float opacity;

noperspective in float across_px;
in float dashes;
in vec4 ink;
out vec4 colour;

void main() {
  float covered = clamp(reach_px - abs(across_px), 0.0, 1.0) * step(fract(dashes), 0.58);
  colour = vec4(ink.rgb, ink.a * covered * opacity);
}
