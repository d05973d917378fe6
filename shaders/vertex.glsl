// A render::Vertex.
layout(location = 0) in vec3 position_mm;
layout(location = 1) in vec3 normal;
layout(location = 2) in uint tag;

vec4 tag_colour() { return vec4((uvec4(tag) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0; }
