// Booleans on meshes in exact arithmetic, by CGAL.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "sim/solid/mesh.hpp"

namespace swarf::sim {

// The outer skin of a closed mesh whose shells may overlap. Nothing if a shell passes through itself, or if
// two meet only along an edge.
std::optional<TriangleMesh> united(const TriangleMesh& mesh);

// A solid, or a piece of surface, whose new vertices are never rounded.
class ExactMesh {
 public:
  // Throws InputError where united() would give nothing.
  static ExactMesh solid(const TriangleMesh& closed);
  static ExactMesh surface(const TriangleMesh& open);
  static ExactMesh convex_hull(std::span<const Vec3> points_mm);

  ExactMesh(ExactMesh&&) noexcept;
  ExactMesh& operator=(ExactMesh&&) noexcept;
  ~ExactMesh();

  // For a solid. Returns false, and keeps its shape, if what is left would touch itself along an edge.
  bool subtract(ExactMesh other);

  // For a surface: drops what lies on the other side of the solid's skin, or in it.
  enum class Side { inside, outside };
  void keep(Side side, ExactMesh solid);

  TriangleMesh rounded() const;

 private:
  struct Data;
  explicit ExactMesh(Data data);
  std::unique_ptr<Data> data_;
};

}  // namespace swarf::sim
