// Blurs each pixel along the edge that passes through it, as FXAA does, in six look-ups.
uniform sampler2D picture;
uniform vec2 texel;
uniform vec2 size_px;

out vec4 colour;

// Green stands for brightness.
float brightness(vec2 shift) {
  return texelFetch(picture, ivec2(clamp(gl_FragCoord.xy + shift, vec2(0.5), size_px - 0.5)), 0).g;
}

vec4 filtered(vec2 shift) {
  return textureLod(picture, clamp(gl_FragCoord.xy + shift, vec2(0.5), size_px - 0.5) * texel, 0.0);
}

void main() {
  float rising = brightness(vec2(1, 1)) - brightness(vec2(-1, -1));
  float falling = brightness(vec2(1, -1)) - brightness(vec2(-1, 1));
  vec2 along = vec2(falling - rising, rising + falling);
  along *= 0.7 / (max(abs(along.x), abs(along.y)) + 0.06);
  colour = 0.5 * (filtered(along) + filtered(-along));
}
