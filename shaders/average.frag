// One filtered look-up at the corner that four samples share is their mean.
uniform sampler2D picture;
uniform vec2 texel;

out vec4 colour;

void main() { colour = textureLod(picture, 2.0 * gl_FragCoord.xy * texel, 0.0); }
