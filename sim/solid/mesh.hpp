// A solid as the triangles around it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

// A closed mesh may have several shells, and they may overlap. Its material is wherever they wind around a
// point a positive number of times, so outward shells unite and an inward one is a cavity.
struct TriangleMesh {
  using Face = std::array<std::uint32_t, 3>;  // counter-clockwise from outside

  std::vector<Vec3> vertices_mm;
  std::vector<Face> triangles;

  std::array<Vec3, 3> corners_mm(const Face& face) const {
    return {vertices_mm[face[0]], vertices_mm[face[1]], vertices_mm[face[2]]};
  }
  bool operator==(const TriangleMesh&) const = default;
};

Box bounds(const TriangleMesh& mesh);

// Where shells overlap, each counts.
double volume_mm3(const TriangleMesh& mesh);

// Scales about the origin, turns about x, then y, then z (right-handed), and then moves.
struct MeshTransform {
  double scale = 1;
  Vec3 rotation_deg{0};
  Vec3 offset_mm{0};

  bool operator==(const MeshTransform&) const = default;
};
TriangleMesh transformed(TriangleMesh mesh, const MeshTransform& transform);

TriangleMesh box_mesh(const Box& box);

// Adds the other mesh's shells.
void append(TriangleMesh& mesh, const TriangleMesh& other);

// In mm. The last point joins the first.
using Polygon = std::vector<Vec2>;

// Positive if counter-clockwise.
double area_mm2(const Polygon& polygon);

// The outlines of a closed mesh just below this height, largest first. Seen from above they run
// counter-clockwise around material and clockwise around holes. Overlapping shells each give their own.
std::vector<Polygon> slice(const TriangleMesh& mesh, double z_mm);

}  // namespace swarf::sim
