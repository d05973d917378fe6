#include "sim/solid/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/solid/topology.hpp"

namespace swarf::sim {
namespace {

// (cos, sin), exact at quarter turns so that square parts stay square to the axes.
Vec2 turn_of(double angle_deg) {
  const Vec2 turn(std::cos(radians(angle_deg)), std::sin(radians(angle_deg)));
  return std::fmod(angle_deg, 90) == 0 ? glm::round(turn) : turn;
}

}  // namespace

Box bounds(const TriangleMesh& mesh) {
  Box box;
  for (const Vec3& vertex : mesh.vertices_mm) box.include(vertex);
  return box;
}

double volume_mm3(const TriangleMesh& mesh) {
  double sum = 0;
  for (const auto& face : mesh.triangles) {
    sum += glm::dot(mesh.vertices_mm[face[0]] - mesh.vertices_mm[0], area_vector_mm2(mesh, face));
  }
  return sum / 3;
}

TriangleMesh transformed(TriangleMesh mesh, const MeshTransform& transform) {
  for (int axis = 0; axis < 3; ++axis) {
    const Vec2 turn = turn_of(transform.rotation_deg[axis]);
    for (Vec3& vertex : mesh.vertices_mm) {
      const Vec2 old(vertex[(axis + 1) % 3], vertex[(axis + 2) % 3]);
      vertex[(axis + 1) % 3] = turn.x * old.x - turn.y * old.y;
      vertex[(axis + 2) % 3] = turn.y * old.x + turn.x * old.y;
    }
  }
  for (Vec3& vertex : mesh.vertices_mm) vertex = vertex * transform.scale + transform.offset_mm;
  if (transform.scale < 0) turn_over(mesh.triangles);
  return mesh;
}

TriangleMesh box_mesh(const Box& box) {
  TriangleMesh mesh;
  for (int corner = 0; corner < 8; ++corner) {
    mesh.vertices_mm.push_back(
        glm::mix(box.min_mm, box.max_mm, glm::bvec3(corner & 1, corner & 2, corner & 4)));
  }
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

void append(TriangleMesh& mesh, const TriangleMesh& other) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices_mm.size());
  mesh.vertices_mm.insert(mesh.vertices_mm.end(), other.vertices_mm.begin(), other.vertices_mm.end());
  for (const auto& f : other.triangles) mesh.triangles.push_back({first + f[0], first + f[1], first + f[2]});
}

double area_mm2(const Polygon& polygon) {
  double sum = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Vec2 a = polygon[i - 1] - polygon[0];
    const Vec2 b = polygon[i] - polygon[0];
    sum += a.x * b.y - a.y * b.x;
  }
  return sum / 2;
}

std::vector<Polygon> slice(const TriangleMesh& mesh, double z_mm) {
  // Outlines are linked by the edges that they cross, as (vertex below, vertex above), so rounding cannot
  // break them.
  using Crossed = std::pair<std::uint32_t, std::uint32_t>;
  std::multimap<Crossed, Crossed> links;
  const auto below = [&](std::uint32_t vertex) { return mesh.vertices_mm[vertex].z < z_mm; };
  for (const auto& face : mesh.triangles) {
    Crossed down;
    Crossed up;
    for (int i = 0; i < 3; ++i) {
      const std::uint32_t from = face[i];
      const std::uint32_t to = face[(i + 1) % 3];
      if (below(from) && !below(to)) up = {from, to};
      if (!below(from) && below(to)) down = {to, from};
    }
    if (up.first != up.second) links.emplace(down, up);
  }
  std::vector<Polygon> outlines;
  while (!links.empty()) {
    Polygon outline;
    for (auto link = links.begin(); link != links.end();) {
      const Vec3& low = mesh.vertices_mm[link->first.first];
      const Vec3& high = mesh.vertices_mm[link->first.second];
      const Vec2 point(high + (low - high) * ((high.z - z_mm) / (high.z - low.z)));
      if (outline.empty() || point != outline.back()) outline.push_back(point);
      const Crossed next = link->second;
      links.erase(link);
      link = links.find(next);
    }
    if (outline.front() == outline.back()) outline.pop_back();
    if (area_mm2(outline) != 0) outlines.push_back(std::move(outline));
  }
  std::ranges::sort(outlines, {}, [](const Polygon& outline) { return -std::abs(area_mm2(outline)); });
  return outlines;
}

}  // namespace swarf::sim
