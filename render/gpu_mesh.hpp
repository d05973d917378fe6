// A mesh in the driver's memory.
#pragma once

#include "render/mesh.hpp"

namespace swarf::render {

// Attributes 0, 1 and 2 are a Vertex's position, normal and tag. Any ToolMarks follow, four numbers at a
// time.
class GpuMesh {
 public:
  GpuMesh() = default;
  explicit GpuMesh(const Mesh& mesh) { upload(mesh); }
  ~GpuMesh();
  GpuMesh(const GpuMesh&) = delete;
  GpuMesh& operator=(const GpuMesh&) = delete;

  void upload(const Mesh& mesh);
  void draw() const;
  const Bounds& bounds() const { return bounds_; }

 private:
  unsigned array_ = 0;
  unsigned buffer_ = 0;  // the vertices, the indices, then any marks
  std::size_t vertex_count_ = 0;
  std::size_t index_count_ = 0;
  Bounds bounds_;
};

// One triangle that covers the viewport, for screen.vert.
class ScreenTriangle {
 public:
  ScreenTriangle();
  void draw() const { mesh_.draw(); }

 private:
  GpuMesh mesh_;
};

}  // namespace swarf::render
