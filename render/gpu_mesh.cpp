#include "render/gpu_mesh.hpp"

#include <epoxy/gl.h>

#include <cstddef>

namespace swarf::render {
namespace {

// OpenGL takes offsets into a buffer as pointers.
const void* offset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace

GpuMesh::~GpuMesh() {
  if (array_ == 0) return;
  glDeleteVertexArrays(1, &array_);
  glDeleteBuffers(1, &buffer_);
}

void GpuMesh::upload(const Mesh& mesh) {
  vertex_count_ = mesh.vertices.size();
  index_count_ = mesh.indices.size();
  bounds_ = mesh.bounds();
  if (index_count_ == 0) return;
  if (array_ == 0) {
    glGenVertexArrays(1, &array_);
    glGenBuffers(1, &buffer_);
  }
  const std::size_t vertex_bytes = vertex_count_ * sizeof(Vertex);
  const std::size_t index_bytes = index_count_ * sizeof(std::uint32_t);
  glBindVertexArray(array_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer_);
  const std::size_t marks_at = vertex_bytes + index_bytes;
  const std::size_t mark_bytes = mesh.marks.size() * sizeof(ToolMarks);
  glBufferData(GL_ARRAY_BUFFER, marks_at + mark_bytes, nullptr, GL_STATIC_DRAW);
  glBufferSubData(GL_ARRAY_BUFFER, 0, vertex_bytes, mesh.vertices.data());
  glBufferSubData(GL_ARRAY_BUFFER, vertex_bytes, index_bytes, mesh.indices.data());
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), offset(offsetof(Vertex, position_mm)));
  glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), offset(offsetof(Vertex, normal)));
  glVertexAttribIPointer(2, 1, GL_UNSIGNED_INT, sizeof(Vertex), offset(offsetof(Vertex, tag)));
  for (const GLuint attribute : {0, 1, 2}) glEnableVertexAttribArray(attribute);
  for (const GLuint attribute : {3, 4, 5, 6})
    (mark_bytes > 0 ? glEnableVertexAttribArray : glDisableVertexAttribArray)(attribute);
  if (mark_bytes == 0) return;
  glBufferSubData(GL_ARRAY_BUFFER, marks_at, mark_bytes, mesh.marks.data());
  glVertexAttribPointer(3, 4, GL_FLOAT, GL_FALSE, sizeof(ToolMarks),
                        offset(marks_at + offsetof(ToolMarks, heading)));
  glVertexAttribPointer(4, 4, GL_FLOAT, GL_FALSE, sizeof(ToolMarks),
                        offset(marks_at + offsetof(ToolMarks, tooth_mm)));
  glVertexAttribPointer(5, 4, GL_FLOAT, GL_FALSE, sizeof(ToolMarks),
                        offset(marks_at + offsetof(ToolMarks, axis)));
  glVertexAttribPointer(6, 1, GL_FLOAT, GL_FALSE, sizeof(ToolMarks),
                        offset(marks_at + offsetof(ToolMarks, left_mm)));
}

void GpuMesh::draw() const {
  if (index_count_ == 0) return;
  glBindVertexArray(array_);
  glDrawRangeElements(GL_TRIANGLES, 0, vertex_count_ - 1, index_count_, GL_UNSIGNED_INT,
                      offset(vertex_count_ * sizeof(Vertex)));
}

ScreenTriangle::ScreenTriangle() : mesh_(Mesh{{{{-1, -1, 0}}, {{3, -1, 0}}, {{-1, 3, 0}}}, {0, 1, 2}}) {}

}  // namespace swarf::render
