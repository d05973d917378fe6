#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "sim/solid/repair.hpp"
#include "sim/solid/topology.hpp"

namespace swarf::sim {
namespace {

using Face = TriangleMesh::Face;

// The cracks that are closed, in turn, as shares of the mesh's diagonal.
constexpr std::array gap_shares{1e-7, 1e-6, 1e-5, 1e-4};
// Bounds the search for neighbours in a file that is all loose triangles.
constexpr std::size_t most_comparisons = 50'000'000;

// The open edges, and their vertices in order along a direction that no ordinary face is square to.
class Rim {
 public:
  explicit Rim(const TriangleMesh& mesh) {
    for (const Edge edge : EdgeTable(mesh.triangles)) {
      if (edge.size() % 2 == 0) continue;
      if (edge.size() == 1) edges.push_back(edge[0]);
      for (const std::uint32_t v : {edge[0].low, edge[0].high})
        vertices.emplace_back(rank(mesh.vertices_mm[v]), v);
    }
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  }

  using Ranked = std::pair<double, std::uint32_t>;

  // Includes every vertex within the gap of the segment.
  std::span<const Ranked> near(const Vec3& a_mm, const Vec3& b_mm, double gap_mm) {
    const auto first =
        std::ranges::lower_bound(vertices, std::min(rank(a_mm), rank(b_mm)) - gap_mm, {}, &Ranked::first);
    const auto last =
        std::ranges::upper_bound(vertices, std::max(rank(a_mm), rank(b_mm)) + gap_mm, {}, &Ranked::first);
    comparisons_ += last - first;
    return {first, comparisons_ > most_comparisons ? first : last};
  }

  std::vector<EdgeUse> edges;
  std::vector<Ranked> vertices;

 private:
  static double rank(const Vec3& point_mm) { return glm::dot(point_mm, Vec3(0.4513, 0.5779, 0.6791)); }

  std::size_t comparisons_ = 0;
};

std::vector<std::uint32_t> each_to_itself(const TriangleMesh& mesh) {
  std::vector<std::uint32_t> numbers(mesh.vertices_mm.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

void renumber(TriangleMesh& mesh, std::span<const std::uint32_t> numbers, Stitches& done) {
  for (Face& face : mesh.triangles) face = {numbers[face[0]], numbers[face[1]], numbers[face[2]]};
  done.collapsed_faces += std::erase_if(
      mesh.triangles, [](const Face& f) { return f[0] == f[1] || f[1] == f[2] || f[2] == f[0]; });
}

void join_equal(TriangleMesh& mesh, Stitches& done) {
  std::vector<std::uint32_t> order = each_to_itself(mesh);
  std::vector<std::uint32_t> numbers = order;
  const auto& points = mesh.vertices_mm;
  std::ranges::sort(order, {},
                    [&](std::uint32_t v) { return std::tuple(points[v].x, points[v].y, points[v].z); });
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (points[order[i]] != points[order[i - 1]]) continue;
    numbers[order[i]] = numbers[order[i - 1]];
    ++done.equal_vertices;
  }
  renumber(mesh, numbers, done);
}

// Returns whether there was anything open.
bool join_near(TriangleMesh& mesh, double gap_mm, Stitches& done) {
  Rim rim(mesh);
  std::vector<std::uint32_t> numbers = each_to_itself(mesh);
  for (const Rim::Ranked& kept : rim.vertices) {
    if (numbers[kept.second] != kept.second) continue;
    const Vec3& point_mm = mesh.vertices_mm[kept.second];
    for (const Rim::Ranked& other : rim.near(point_mm, point_mm, gap_mm)) {
      const double apart_mm = glm::distance(point_mm, mesh.vertices_mm[other.second]);
      if (other <= kept || numbers[other.second] != other.second || apart_mm > gap_mm) continue;
      numbers[other.second] = kept.second;
      ++done.near_vertices;
      done.widest_gap_mm = std::max(done.widest_gap_mm, apart_mm);
    }
  }
  renumber(mesh, numbers, done);
  return !rim.vertices.empty();
}

// Splits one open edge of each triangle at the open vertices that lie along it. Returns whether any was.
bool split_at_junctions(TriangleMesh& mesh, double gap_mm, Stitches& done) {
  Rim rim(mesh);
  std::vector<bool> split(mesh.triangles.size());
  const std::size_t before = done.split_edges;
  for (const EdgeUse& edge : rim.edges) {
    if (split[edge.face]) continue;
    const std::uint32_t from = edge.rising ? edge.low : edge.high;
    const std::uint32_t to = edge.rising ? edge.high : edge.low;
    const Face face = mesh.triangles[edge.face];
    const std::uint32_t apex = face[0] ^ face[1] ^ face[2] ^ from ^ to;
    const Vec3 along_mm = mesh.vertices_mm[to] - mesh.vertices_mm[from];
    std::vector<Rim::Ranked> stops;
    for (const auto& [rank, vertex] : rim.near(mesh.vertices_mm[from], mesh.vertices_mm[to], gap_mm)) {
      const Vec3 offset_mm = mesh.vertices_mm[vertex] - mesh.vertices_mm[from];
      const double share = glm::dot(offset_mm, along_mm) / glm::dot(along_mm, along_mm);
      if (share > 0 && share < 1 && vertex != apex && glm::distance(offset_mm, share * along_mm) <= gap_mm) {
        stops.emplace_back(share, vertex);
      }
    }
    if (stops.empty()) continue;
    std::ranges::sort(stops);
    mesh.triangles[edge.face] = {from, stops.front().second, apex};
    stops.emplace_back(1, to);
    for (std::size_t i = 1; i < stops.size(); ++i)
      mesh.triangles.push_back({stops[i - 1].second, stops[i].second, apex});
    split[edge.face] = true;
    ++done.split_edges;
  }
  return done.split_edges > before;
}

}  // namespace

Stitches stitch(TriangleMesh& mesh) {
  Stitches done;
  join_equal(mesh, done);
  Box used;
  for (const Face& face : mesh.triangles) {
    for (const Vec3& corner_mm : mesh.corners_mm(face)) used.include(corner_mm);
  }
  const double diagonal_mm = glm::length(used.size_mm());
  for (const double share : gap_shares) {
    if (!join_near(mesh, share * diagonal_mm, done)) return done;
  }
  for (int side = 0; side < 3; ++side) {
    if (!split_at_junctions(mesh, gap_shares.back() * diagonal_mm, done)) break;
  }
  return done;
}

}  // namespace swarf::sim
