#include <catch2/catch.hpp>
#include <set>

#include "sim/base/parallel.hpp"
#include "sim/solid/deviation.hpp"
#include "sim/stock/brick.hpp"
#include "sim/stock/closed_mesh.hpp"
#include "tests/sim/solid/shapes.hpp"
#include "tests/sim/stock/machining.hpp"

namespace swarf::test {
namespace {

using namespace sim;

// Nodes on which the three families, or two neighbouring bricks, disagree.
int disputed_nodes(const Stock& stock) {
  int disputes = 0;
  for (const std::uint32_t key : stock.surface_bricks()) {
    const Index3 index = stock.grid().brick_of(key);
    const Brick& brick = *stock.brick(index);
    for (int i = 0; i < brick_rays * brick_nodes; ++i) {
      const Index3 node(i & 15, i >> 4 & 15, i >> 8);
      for (int axis = 0; axis < 3; ++axis) {
        disputes += (brick.solid[axis][ray_through(axis, node)] >> node[axis] & 1) != brick.is_solid(node);
        if (node[axis] % brick_cells != 0) continue;
        const Index3 step = Index3(axis_vector(axis)) * (node[axis] == 0 ? -1 : 1);
        const Brick* next = stock.brick(index + step);
        disputes += (next != nullptr && next->is_solid(node - step * brick_cells)) != brick.is_solid(node);
      }
    }
  }
  return disputes;
}

TEST_CASE("a mesh is moved, measured and sliced") {
  const TriangleMesh moved = transformed(cuboid({0, 0, 0}, {1, 2, 3}), {2, {90, 0, 90}, {10, 0, 0}});
  CHECK(bounds(moved) == Box{{10, 0, 0}, {16, 2, 4}});
  CHECK(volume_mm3(moved) == Approx(48));
  CHECK(area_mm2(slice(moved, 4).at(0)) == Approx(12));
  CHECK(slice(moved, 0).empty());

  const std::vector<Polygon> outlines = slice(torus(10, 3, 64), 0);
  REQUIRE(outlines.size() == 2);
  const double unit_area = 32 * std::sin(two_pi / 64);
  CHECK(area_mm2(outlines[0]) == Approx(unit_area * 13 * 13));
  CHECK(area_mm2(outlines[1]) == Approx(-unit_area * 7 * 7));
}

TEST_CASE("a box mesh gives the bricks of a block, and shares them") {
  const Stock stock = mesh_stock(box_mesh(block), 0.2);
  CHECK(stock.hash() == block_stock(block, 0.2).hash());
  std::set<const Brick*> kinds;
  for (const std::uint32_t key : stock.differences(Stock(stock.grid())))
    kinds.insert(stock.brick(stock.grid().brick_of(key)));
  CHECK(kinds.size() == 27);
}

TEST_CASE("a curved mesh is voxelised with exact crossings") {
  const TriangleMesh ring = transformed(torus(10, 4, 48), {.rotation_deg = {20, 35, 0}});
  const Stock stock = mesh_stock(ring, 0.4);
  CHECK(disputed_nodes(stock) == 0);
  CHECK(volume_mm3(stock) == Approx(volume_mm3(ring)).epsilon(5e-4));
  const Deviation deviation = measure_deviation(stock, SignedDistance(ring));
  CHECK(deviation.gouge.depth_mm < 1e-6);
  CHECK(deviation.leftover.depth_mm < 1e-6);
}

TEST_CASE("rays through edges and vertices do not leak") {
  const Grid grid{.origin_mm = Vec3(-15), .voxel_mm = 1, .bricks = Index3(2)};
  const Stock cube = mesh_stock(cuboid(Vec3(-8), Vec3(0)), grid);
  CHECK(disputed_nodes(cube) == 0);
  CHECK(volume_mm3(cube) == Approx(512).epsilon(0.01));

  const TriangleMesh diamond{
      {{9, 0, 0}, {0, 9, 0}, {-9, 0, 0}, {0, -9, 0}, {0, 0, 9}, {0, 0, -9}},
      {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}}};
  const Stock stock = mesh_stock(diamond, grid);
  const SignedDistance distance(diamond);
  int wrong = 0;
  for (int i = 0; i < 30 * 30 * 30; ++i) {
    const Index3 node(i % 30, i / 30 % 30, i / 900);
    const int steps = std::abs(node.x - 15) + std::abs(node.y - 15) + std::abs(node.z - 15);
    if (steps == 9) continue;
    const Brick* brick = stock.brick(node / brick_cells);
    const Index3 local = node % brick_cells;
    for (int axis = 0; axis < 3; ++axis)
      wrong += (brick->solid[axis][ray_through(axis, local)] >> local[axis] & 1) != (steps < 9);
    wrong += (distance.at(Vec3(node - 15)) < 0) != (steps < 9);
  }
  CHECK(wrong == 0);
}

TEST_CASE("a mesh that reaches past the grid is closed off") {
  const Grid grid{.voxel_mm = 1, .bricks = Index3(2)};
  const Stock stock = mesh_stock(cuboid({-50, -50, -50}, {50, 50, 10.25}), grid);
  CHECK(disputed_nodes(stock) == 0);
  CHECK(volume_mm3(stock) == Approx(29 * 29 * 9.75).epsilon(1e-3));
  CHECK(mesh_stock(cuboid(Vec3(100), Vec3(200)), grid).surface_bricks().empty());
}

TEST_CASE("signed distance agrees with the formulas for a torus and a box") {
  const SignedDistance ring(torus(10, 4, 128));
  const SignedDistance cube(cuboid(Vec3(-8), Vec3(8)));
  std::mt19937 random(3);
  std::uniform_real_distribution any(-16.0, 16.0);
  SignedDistance::Hint hint;
  for (int i = 0; i < 2000; ++i) {
    const Vec3 p{any(random), any(random), any(random)};
    REQUIRE(ring.at(p, hint) == Approx(std::hypot(std::hypot(p.x, p.y) - 10, p.z) - 4).margin(0.006));
    const Vec3 past = glm::abs(p) - 8.0;
    REQUIRE(cube.at(p) ==
            Approx(glm::length(glm::max(past, 0.0)) + std::min(std::max({past.x, past.y, past.z}), 0.0))
                .margin(1e-12));
  }
}

TEST_CASE("faces buried in another shell are not surface") {
  for (const double start_mm : {9.0, 10.0}) {
    const SignedDistance joined(both(cuboid(Vec3(0), Vec3(10)), cuboid({start_mm, 0, 0}, {20, 10, 10})));
    CHECK(joined.at({9.5, 5, 5}) == Approx(-5));
  }
}

TEST_CASE("gouge and leftover are found with their places and moves") {
  const SignedDistance design(cuboid({0, 0, -12}, {40, 30, -2}));
  Stock stock = block_stock(block, 0.25);
  cut_along(stock, tool_of(ToolShape::flat),
            {{-9, 8, -1.5}, {49, 8, -1.5}, {49, 20, -2.013}, {20, 20, -2.013}});
  const Deviation deviation = measure_deviation(stock, design);
  CHECK(deviation.gouge.depth_mm == Approx(0.013).margin(1e-5));
  CHECK(deviation.gouge.move == 3);
  CHECK(deviation.gouge.at_mm.y == Approx(20).margin(4));
  CHECK(deviation.leftover.depth_mm == Approx(2).margin(1e-5));
  CHECK(deviation.leftover.move == uncut);

  const Deviation in_slot = measure_deviation(stock, design, {{0, 5, -12}, {40, 11, 1}});
  CHECK(in_slot.gouge.depth_mm < 1e-5);
  CHECK(in_slot.leftover.depth_mm == Approx(0.5).margin(1e-5));
  CHECK(in_slot.leftover.move == 1);

  set_thread_count(1);
  CHECK(measure_deviation(stock, design) == deviation);
  set_thread_count(0);
}

TEST_CASE("a feature that is cut away, or was never in the stock, is a gouge") {
  Stock stock = block_stock(block, 0.25);
  cut_along(stock, tool_of(ToolShape::flat), {{20, -9, -6}, {20, 39, -6}});
  const Deviation::Extreme fin =
      measure_deviation(stock, SignedDistance(cuboid({19, 10, -5}, {19.6, 20, -1}))).gouge;
  CHECK(fin.depth_mm == Approx(0.3).margin(1e-3));
  CHECK(fin.at_mm.x == Approx(19.3).margin(1e-3));
  CHECK(fin.move == 1);

  const Deviation::Extreme outside =
      measure_deviation(stock, SignedDistance(cuboid(Vec3(100), Vec3(104)))).gouge;
  CHECK(outside.depth_mm == Approx(2).margin(1e-3));
  CHECK(outside.move == uncut);
}

}  // namespace
}  // namespace swarf::test
