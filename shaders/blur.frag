// Blurs along one axis with tent weights: red over a short distance, and green over a long one.
uniform sampler2D heights;
uniform vec2 direction;

out vec4 blurred;

const int reach = 12;  // as in relief.cpp
const vec2 widths = vec2(4, reach + 1);

void main() {
  ivec2 last = textureSize(heights, 0) - 1;
  vec2 sum = vec2(0);
  for (int i = -reach; i <= reach; ++i) {
    ivec2 texel = clamp(ivec2(gl_FragCoord.xy) + i * ivec2(direction), ivec2(0), last);
    sum += max(widths - float(abs(i)), 0.0) * texelFetch(heights, texel, 0).rg;
  }
  blurred = vec4(sum / (widths * widths), 0, 0);
}
