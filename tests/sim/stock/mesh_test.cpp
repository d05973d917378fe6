#include <catch2/catch.hpp>
#include <cstring>
#include <map>

#include "sim/stock/closed_mesh.hpp"
#include "sim/stock/surface_mesher.hpp"
#include "tests/sim/stock/machining.hpp"
#include "tests/support/files.hpp"

using namespace swarf::sim;
using namespace swarf::test;

namespace {

std::vector<Triangle> triangles_of(const Stock& stock) {
  std::vector<Triangle> all;
  visit_triangles(stock,
                  [&](std::span<const Triangle> some) { all.insert(all.end(), some.begin(), some.end()); });
  return all;
}

// Welding by position, as a reader of the STL would: each edge must be used once in each direction.
int faulty_edges(const std::vector<Triangle>& triangles) {
  std::map<std::array<float, 3>, std::uint64_t> numbers;
  std::vector<std::uint64_t> edges;
  for (const Triangle& triangle : triangles) {
    std::array<std::uint64_t, 3> ids{};
    for (int i = 0; i < 3; ++i) {
      ids[i] =
          numbers.try_emplace({triangle[i].x, triangle[i].y, triangle[i].z}, numbers.size()).first->second;
    }
    for (int i = 0; i < 3; ++i) edges.push_back(ids[i] << 32U | ids[(i + 1) % 3]);
  }
  std::sort(edges.begin(), edges.end());
  int faults = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const std::uint64_t reverse = edges[i] << 32U | edges[i] >> 32U;
    const bool repeated = i > 0 && edges[i] == edges[i - 1];
    if (repeated || reverse == edges[i] || !std::binary_search(edges.begin(), edges.end(), reverse)) ++faults;
  }
  return faults;
}

double area_mm2(const SurfaceMesh& mesh, std::size_t level, std::size_t& triangles) {
  double sum = 0;
  for (const auto& chunk : mesh) {
    const auto& [vertices, indices] = chunk->levels[level];
    for (std::size_t i = 0; i < indices.size(); i += 3, ++triangles) {
      const SurfaceVertex& a = vertices[indices[i]];
      const glm::vec3 twice = glm::cross(vertices[indices[i + 1]].position_mm - a.position_mm,
                                         vertices[indices[i + 2]].position_mm - a.position_mm);
      sum += glm::dot(twice, a.normal) / 2;
    }
  }
  return sum;
}

}  // namespace

TEST_CASE("the mesh is closed and manifold after random cuts") {
  std::mt19937 random(GENERATE(1, 2, 3));
  Stock stock = block_stock(block, 0.7);
  for (std::uint32_t move = 0; move < 90; ++move) {
    Sweep sweep = random_sweep(random);
    sweep.move = move;
    apply_sweeps(stock, {&sweep, 1});
  }
  CHECK(faulty_edges(triangles_of(stock)) == 0);
}

TEST_CASE("the mesh is closed where walls and floors lie exactly on the grid") {
  Stock stock = block_stock(block, 1);
  const Vec3 node_mm = stock.grid().to_mm({15, 15, 10});
  cut_along(stock, tool_of(ToolShape::flat), {node_mm, node_mm + Vec3(15, 0, 0), node_mm + Vec3(15, 8, 0)});
  cut_along(stock, tool_of(ToolShape::cone), {node_mm - Vec3(5, 5, 3), node_mm + Vec3(5, 5, -3)});
  CHECK(faulty_edges(triangles_of(stock)) == 0);
}

TEST_CASE("edges stay sharp") {
  Stock stock = block_stock(block, 0.5);
  const Vec3 from_mm(-10, 5, -3.1);
  const Vec3 to_mm(50, 25, -3.1);
  cut_along(stock, tool_of(ToolShape::flat), {from_mm, to_mm});
  const Vec3 across = glm::normalize(glm::cross(to_mm - from_mm, Vec3(0, 0, 1)));
  double worst_mm = 0;
  for (const Triangle& triangle : triangles_of(stock)) {
    const Vec3 p((triangle[0] + triangle[1] + triangle[2]) / 3.0F);
    if (p.x < 1 || p.x > 39 || p.y < 1 || p.y > 29 || p.z < -11) continue;
    const double wall_mm = std::abs(std::abs(glm::dot(p - from_mm, across)) - 4);
    worst_mm = std::max(worst_mm, std::min({std::abs(p.z), std::abs(p.z + 3.1), wall_mm}));
  }
  CHECK(worst_mm < 0.002);
}

TEST_CASE("a stepover near the voxel size leaves no ripples beyond its true scallops") {
  const double stepover_mm = GENERATE(0.23, 0.25, 0.26);
  Stock stock = block_stock({{0, 0, -3}, {8, 14, 0}}, 0.25);
  std::vector<Vec3> path_mm;
  for (int pass = -4; pass < 70; ++pass) {
    for (const int end : {pass & 1, ~pass & 1}) path_mm.emplace_back(end * 16 - 4, pass * stepover_mm, -1);
  }
  cut_along(stock, tool_of(ToolShape::ball, 3), path_mm);
  const double scallop_mm = stepover_mm * stepover_mm / (8 * 1.5);
  Box heights;
  double steepest = 0;
  const auto mesh = SurfaceMesher().update(stock);
  for (const auto& chunk : *mesh) {
    for (const auto& [p, normal, move] : chunk->levels[0].vertices) {
      if (move == uncut || p.x < 1 || p.x > 7 || p.y < 1 || p.y > 13) continue;
      heights.include(p);
      steepest = std::max<double>(steepest, std::abs(normal.y));
    }
  }
  CHECK(heights.min_mm.z >= -1.0002);
  CHECK(heights.max_mm.z <= -1 + scallop_mm * 1.05);
  // Sampling the true normals would give beats as steep as the scallops' flanks.
  CHECK(steepest < 0.1 * stepover_mm / 3);
}

TEST_CASE("the drawn mesh merges flat faces, and follows the stock incrementally") {
  Stock stock = block_stock(block, 0.25);
  SurfaceMesher mesher;
  const auto blank = mesher.update(stock);
  for (std::size_t level = 0; level < detail_strides.size(); ++level) {
    std::size_t triangles = 0;
    CHECK(area_mm2(*blank, level, triangles) == Approx(2 * (40 * 30 + 40 * 12 + 30 * 12)).epsilon(0.02));
    CHECK(triangles < 15000);
  }

  cut_along(stock, tool_of(ToolShape::ball), {{5, 5, 2}, {9, 7, -6}});
  const auto updated = mesher.update(stock);
  const auto afresh = SurfaceMesher().update(stock);
  CHECK(std::equal(updated->begin(), updated->end(), afresh->begin(), afresh->end(),
                   [](const auto& a, const auto& b) { return a->key == b->key && a->levels == b->levels; }));
  CHECK(updated->back() == blank->back());
  CHECK(mesher.update(stock) == updated);
}

TEST_CASE("the STL holds the mesh") {
  Stock stock = block_stock(block, 1);
  cut_along(stock, tool_of(ToolShape::bull), {{5, 5, 2}, {29, 17, -6}});
  const ScratchFolder folder;
  CHECK(write_stl(stock, folder.path("part.stl")) == volume_mm3(stock));
  const std::string bytes = read_bytes(folder.path("part.stl"));
  const std::vector<Triangle> triangles = triangles_of(stock);
  std::uint32_t count = 0;
  std::memcpy(&count, &bytes[80], 4);
  CHECK(count == triangles.size());
  REQUIRE(bytes.size() == 84 + 50 * triangles.size());
  Triangle last;
  std::memcpy(last.data(), &bytes[bytes.size() - 38], sizeof last);
  CHECK((last == triangles.back()));
  CHECK_THROWS_WITH(write_stl(stock, folder.path("missing/part.stl")), Catch::Contains("cannot be written"));
}
