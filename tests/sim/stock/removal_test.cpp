#include <catch2/catch.hpp>

#include "sim/base/error.hpp"
#include "sim/base/parallel.hpp"
#include "sim/stock/brick.hpp"
#include "sim/stock/closed_mesh.hpp"
#include "tests/sim/stock/machining.hpp"

using namespace swarf::sim;
using namespace swarf::test;

namespace {

double removed_mm3(const Tool& tool, const std::vector<Vec3>& path_mm, double voxel_mm = 0.25) {
  Stock stock = block_stock(block, voxel_mm);
  cut_along(stock, tool, path_mm);
  return 40 * 30 * 12 - volume_mm3(stock);
}

// For a depth that buries the whole end: the tool's section through its axis, and its volume.
struct OnPaper {
  double section_mm2;
  double volume_mm3;
};
OnPaper on_paper(const Tool& tool, double depth_mm) {
  const double r = tool.radius_mm();
  const double c = tool.shape == ToolShape::ball ? r : tool.corner_radius_mm;
  if (tool.shape == ToolShape::cone) return {2 * r * depth_mm - r * r, pi * r * r * (depth_mm - 2 * r / 3)};
  const double fillet_mm2 = c * c * (1 - pi / 4);
  const double centroid_mm = r - c * (10 - 3 * pi) / (12 - 3 * pi);
  return {2 * r * depth_mm - 2 * fillet_mm2, pi * r * r * depth_mm - two_pi * centroid_mm * fillet_mm2};
}

}  // namespace

TEST_CASE("a block has its own volume at any voxel size") {
  const double voxel_mm = GENERATE(0.2, 0.25, 0.37, 1.0);
  CHECK(volume_mm3(block_stock(block, voxel_mm)) == Approx(40 * 30 * 12).epsilon(2e-5));
}

TEST_CASE("an unsuitable voxel is refused") {
  CHECK_THROWS_WITH(block_stock(block, 0.0001), Catch::Contains("too fine"));
  CHECK_THROWS_WITH(block_stock(block, 13), Catch::Contains("coarser than the stock"));
  CHECK_THROWS_AS(block_stock(block, std::nan("")), InputError);
}

TEST_CASE("every shape removes the volumes known on paper") {
  const auto shape = GENERATE(ToolShape::flat, ToolShape::ball, ToolShape::bull, ToolShape::cone);
  const double diameter_mm = GENERATE(3.0, 8.0);
  const Tool tool = tool_of(shape, diameter_mm);
  const double depth_mm = 0.61 * diameter_mm;
  const auto [section_mm2, plunge_mm3] = on_paper(tool, depth_mm);
  CAPTURE(shape_name(shape), diameter_mm);

  CHECK(removed_mm3(tool, {{20, 15, 5}, {20, 15, -depth_mm}}) == Approx(plunge_mm3).epsilon(0.005));
  CHECK(removed_mm3(tool, {{-10, 15.1, -depth_mm}, {50, 15.1, -depth_mm}}) ==
        Approx(40 * section_mm2).epsilon(0.005));
  CHECK(removed_mm3(tool, {{10, 9, 5}, {10, 9, -depth_mm}, {26, 21, -depth_mm}}) ==
        Approx(plunge_mm3 + 20 * section_mm2).epsilon(0.005));

  std::vector<Vec3> circle_mm;
  for (int i = 0; i <= 360; ++i) {
    circle_mm.emplace_back(20 + 9 * std::cos(radians(i)), 15 + 9 * std::sin(radians(i)), -depth_mm);
  }
  CHECK(removed_mm3(tool, circle_mm) == Approx(two_pi * 9 * section_mm2).epsilon(0.005));
}

TEST_CASE("a ramp removes the volume known on paper") {
  // Through the block, 4 mm deep on average. A flat end's trailing rim cuts deepest: by the slope times the
  // half chord. A ball's groove is a tube, whose upright section is an ellipse.
  const std::vector<Vec3> ramp_mm{{-10, 15, -3}, {50, 15, -9}};
  const double slope = 0.1;
  const double flat_mm2 = 8 * 6 + slope * pi * 16 / 2;
  const double ball_mm2 = 8 * (6 - 4) + std::hypot(1.0, slope) * pi * 16 / 2;
  CHECK(removed_mm3(tool_of(ToolShape::flat), ramp_mm) == Approx(40 * flat_mm2).epsilon(0.001));
  CHECK(removed_mm3(tool_of(ToolShape::ball), ramp_mm) == Approx(40 * ball_mm2).epsilon(0.001));
}

TEST_CASE("a skim far thinner than a voxel is measured") {
  CHECK(removed_mm3(tool_of(ToolShape::flat, 50), {{-30, 15, -0.02}, {70, 15, -0.02}}) ==
        Approx(40 * 30 * 0.02).epsilon(0.005));
}

TEST_CASE("random sweeps leave their true surface and no other material") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 120; ++trial) {
    const Sweep sweep = random_sweep(random);
    Stock stock = block_stock(block, 0.5);
    apply_sweeps(stock, {&sweep, 1});
    const Grid& grid = stock.grid();
    double worst_mm = 0;
    int wrong_normals = 0;
    int crossings = 0;
    for (const std::uint32_t key : stock.surface_bricks()) {
      const Brick& brick = *stock.brick(grid.brick_of(key));
      for (int i = 0; i < 3 * brick_rays * brick_cells; ++i) {
        const int axis = i % 3;
        const int ray = i / 3 % brick_rays;
        const int edge = i / 3 / brick_rays;
        if (((crossed_edges(brick.solid[axis][ray]) >> edge) & 1U) == 0) continue;
        const Crossing& crossing = brick.crossing(axis, ray, edge);
        if (crossing.move == uncut) continue;
        Vec3 cells(grid.brick_of(key) * brick_cells);
        cells[axis] += edge + crossing.at;
        cells[lane_axis[axis]] += ray % brick_nodes;
        cells[row_axis[axis]] += ray >> 4;
        const Vec3 point_mm = grid.to_mm(cells);
        worst_mm = std::max(worst_mm, std::abs(distance_mm(sweep, point_mm)));
        if (++crossings % 8 != 0) continue;
        // On a convex volume, nothing along the tangent plane is inside.
        const Vec3 normal = crossing.normal.unpack();
        const Vec3 tangent = glm::normalize(glm::cross(normal, Vec3(0.3, 0.5, 0.8)));
        for (const Vec3& along :
             {tangent, -tangent, glm::cross(normal, tangent), glm::cross(tangent, normal)}) {
          if (distance_mm(sweep, point_mm + 0.3 * along) < -0.02) ++wrong_normals;
        }
      }
    }
    CAPTURE(trial);
    CHECK(worst_mm < 0.006);
    CHECK(wrong_normals <= 1);
    const Vec3 middle_mm = sweep.from_mm + sweep.frame.z * 0.9 * sweep.body.top_mm;
    CHECK_FALSE(stock.contains(glm::mix(sweep.from_mm, middle_mm, 0.8)));
  }
}

TEST_CASE("the stock is the same however sweeps are batched and threaded") {
  std::mt19937 random(3);
  std::vector<Sweep> sweeps(80);
  for (std::uint32_t i = 0; i < sweeps.size(); ++i) {
    sweeps[i] = random_sweep(random);
    sweeps[i].move = i;
    if (i % 5 == 0) sweeps[i].action = Sweep::Action::probe;
  }
  const Stock blank = block_stock(block, 0.25);
  Stock together = blank;
  const std::vector<bool> met = apply_sweeps(together, sweeps);

  set_thread_count(1);
  Stock singly = blank;
  for (std::size_t i = 0; i < sweeps.size(); ++i) CHECK(apply_sweeps(singly, {&sweeps[i], 1})[0] == met[i]);
  set_thread_count(0);
  CHECK(singly.hash() == together.hash());
  CHECK(blank.hash() != together.hash());
  CHECK(blank.hash() == block_stock(block, 0.25).hash());
}

TEST_CASE("a probe feels a skim but changes nothing, and a repeated pass meets nothing") {
  Stock stock = block_stock(block, 0.25);
  const Stock blank = stock;
  Sweep sweep{
      .body = flute_body(tool_of(ToolShape::flat)), .from_mm = {-9, 15, -0.01}, .to_mm = {49, 15, -0.01}};
  sweep.action = Sweep::Action::probe;
  CHECK(apply_sweeps(stock, {&sweep, 1})[0]);
  CHECK(stock.differences(blank).empty());
  sweep.action = Sweep::Action::cut;
  CHECK(apply_sweeps(stock, {&sweep, 1})[0]);
  CHECK_FALSE(apply_sweeps(stock, {&sweep, 1})[0]);
}
