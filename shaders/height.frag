in float height;
out vec4 heights;

void main() { heights = vec4(height); }
