#include "camera.glsl"
#include "vertex.glsl"

// A render::ToolMarks. The heading is the section's tangent, in (z, radius).
layout(location = 3) in vec4 heading_along;
layout(location = 4) in vec4 feed_nose;

out vec3 at_mm;
out vec3 tangent_along;
out vec2 marks_mm;

void main() {
  gl_Position = view_projection * vec4(position_mm, 1.0);
  at_mm = position_mm;
  tangent_along = heading_along.xyw;
  marks_mm = feed_nose.xy;
}
