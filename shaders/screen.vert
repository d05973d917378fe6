#include "vertex.glsl"

void main() { gl_Position = vec4(position_mm, 1.0); }
