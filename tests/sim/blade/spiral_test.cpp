#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "sim/base/error.hpp"
#include "sim/blade/allowance.hpp"
#include "sim/blade/blade.hpp"
#include "sim/blade/region.hpp"
#include "sim/solid/deviation.hpp"
#include "sim/stock/blank.hpp"
#include "sim/stock/removal.hpp"

namespace swarf::sim {
namespace {

using Catch::Contains;

struct Machined {
  Spiral spiral;
  Stock stock;
  bool collided = false;  // the shank or the holder, or any of the tool on a move in air
  double gouge_mm = 0;
  AllowanceError allowance;
};

Box block_for(const TriangleMesh& part, double allowance_mm) {
  const Box box = bounds(part);
  return {box.min_mm - allowance_mm, box.max_mm + allowance_mm};
}

Machined machine(const TriangleMesh& part, const Box& block, const SpiralSettings& settings) {
  const Stock blank = block_stock(block, 0.3);
  Machined result{plan_spiral(part, box_mesh(block), settings), blank};
  const Tool& tool = settings.tool;
  std::vector<Sweep> sweeps;
  for (std::size_t i = 1; i < result.spiral.points.size(); ++i) {
    const Spiral::Point& to = result.spiral.points[i];
    const auto add = [&](const Body& body, Sweep::Action action) {
      sweeps.push_back({.body = body,
                        .from_mm = result.spiral.points[i - 1].tip_mm,
                        .to_mm = to.tip_mm,
                        .action = action});
    };
    if (to.in_air) add(inset(flute_body(tool), 0.02), Sweep::Action::probe);
    add(flute_body(tool), Sweep::Action::cut);
    add(inset(shank_body(tool), 0.01), Sweep::Action::probe);
    add(holder_body(tool), Sweep::Action::probe);
  }
  const std::vector<bool> met = apply_sweeps(result.stock, sweeps);
  for (std::size_t i = 0; i < sweeps.size(); ++i)
    result.collided = result.collided || (met[i] && sweeps[i].action == Sweep::Action::probe);
  result.gouge_mm = measure_deviation(result.stock, SignedDistance(part)).gouge.depth_mm;
  result.allowance = measure_allowance(result.stock, blank, part, settings);
  return result;
}

void check_sound(const Machined& result) {
  CHECK_FALSE(result.collided);
  CHECK(result.gouge_mm <= 0.02);
  CHECK(result.allowance.least_mm >= -0.1);
  CHECK(result.allowance.most_mm <= 0.1);
  CHECK(result.allowance.reachable_share > 0.2);
}

SpiralSettings settings_for(ToolShape shape, double diameter_mm) {
  return {.tool = typical_tool(shape, diameter_mm),
          .cut = {.axial_depth_mm = 0.5, .radial_depth_mm = 0.9 * diameter_mm}};
}

// A plate 20 x 2 x 4 mm on a platform.
TriangleMesh plate() {
  TriangleMesh mesh = box_mesh({{-10, -1, -1}, {10, 1, 4}});
  append(mesh, box_mesh({{-16, -12, -2}, {16, 12, 0}}));
  return mesh;
}

TEST_CASE("A blade is closed, and has the chord, thickness, twist and taper asked for") {
  const Blade blade{.chord_mm = 50,
                    .span_mm = 30,
                    .thickness_ratio = 0.1,
                    .camber_deg = 0,
                    .stagger_deg = 0,
                    .twist_deg = 90,
                    .taper_ratio = 0.6,
                    .trailing_edge_mm = 0.02};
  const TriangleMesh mesh = blade_mesh(blade);
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
  for (const TriangleMesh::Face& face : mesh.triangles) {
    for (std::size_t i = 0; i < 3; ++i) ++edges[{face[i], face[(i + 1) % 3]}];
  }
  CHECK(std::ranges::all_of(edges, [&](const auto& e) {
    return e.second == 1 && edges.contains({e.first.second, e.first.first});
  }));
  const auto size_at = [&](double z_mm) {
    Box box;
    const Region section = slice(mesh, z_mm);
    for (const Vec2& point : section.at(0)) box.include({point, 0});
    return Vec2(box.size_mm());
  };
  CHECK(glm::distance(size_at(1e-6), Vec2(50, 5)) < 0.02);
  CHECK(glm::distance(size_at(30), Vec2(3, 30)) < 0.02);
  // The trapezium rule on the table of NACA 65-010 gives 0.0654 of the chord squared.
  CHECK(area_mm2(slice(mesh, 1e-6).at(0)) == Approx(0.0654 * 50 * 50).epsilon(0.01));
  CHECK(find_floor_z_mm(transformed(mesh, {.offset_mm = {0, 0, 7}})) == Approx(7));
}

TEST_CASE("Random blades are roughed to their allowance, with no gouge or collision") {
  const int seed = GENERATE(range(0, 6));
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const TriangleMesh part = blade_mesh({.chord_mm = between(14, 22),
                                        .span_mm = between(8, 12),
                                        .thickness_ratio = between(0.08, 0.18),
                                        .camber_deg = between(-70, 70),
                                        .stagger_deg = between(-180, 180),
                                        .twist_deg = between(-35, 35),
                                        .taper_ratio = between(0.7, 1.2),
                                        .trailing_edge_mm = 0.5,
                                        .platform_margin_mm = between(2, 6),
                                        .platform_height_mm = 2});
  SpiralSettings settings =
      settings_for(std::array{ToolShape::flat, ToolShape::bull, ToolShape::ball}[seed % 3], between(5, 9));
  settings.cut.direction = seed % 2 == 0 ? MillingDirection::down : MillingDirection::up;
  settings.tool.flute_length_mm = 7;
  settings.allowance_mm = seed < 3 ? between(0.2, 0.8) : seed == 4 ? 0.1 : 0;
  CAPTURE(seed);
  check_sound(machine(part, block_for(part, settings.allowance_mm), settings));
}

TEST_CASE("Where the stock is narrow, the path is one spiral that ends with a level lap") {
  SpiralSettings settings = settings_for(ToolShape::flat, 8);
  const bool up = GENERATE(false, true);
  settings.cut.direction = up ? MillingDirection::up : MillingDirection::down;
  const Spiral spiral = plan_spiral(plate(), box_mesh({{-13, -4, -2}, {13, 4, 4.5}}), settings);
  Polygon plan;
  double level_mm = 0;
  bool steady = true;
  for (std::size_t i = 1; i + 2 < spiral.points.size(); ++i) {
    const Vec3& from = spiral.points[i - 1].tip_mm;
    const Vec3& to = spiral.points[i].tip_mm;
    if (to.z > 4.5) continue;
    steady = steady && to.z <= from.z && !spiral.points[i].in_air;
    plan.emplace_back(to);
    if (from.z == 0.5) level_mm += glm::distance(from, to);
  }
  CHECK(steady);
  // Eight laps down and one level, each 4.5 mm from the plate; clockwise for down milling.
  CHECK(level_mm == Approx(44 + two_pi * 4.5).epsilon(0.005));
  CHECK(area_mm2(plan) == Approx((up ? 9 : -9) * (40 + 44 * 4.5 + pi * 4.5 * 4.5)).epsilon(0.02));
}

TEST_CASE("Wide and tall stock is cleared with no island, and no cut wider than asked") {
  TriangleMesh part = plate();
  append(part, box_mesh({{-1, -11, -1}, {1, 11, 4}}));  // a cross, for its sharp inner corners
  SpiralSettings settings = settings_for(ToolShape::flat, 6);
  settings.cut.axial_depth_mm = 1;
  const Box block{{-24, -24, -2}, {24, 24, 6}};
  const Machined result = machine(part, block, settings);
  check_sound(result);
  const Box above_floor{{-25, -25, 0.6}, {25, 25, 7}};
  // An inner corner keeps a fillet of the tool's radius.
  CHECK(measure_deviation(result.stock, SignedDistance(part), above_floor).leftover.depth_mm < 1.6);

  settings.cut.radial_depth_mm = 2;
  const Spiral spiral = plan_spiral(plate(), box_mesh({{-16, -12, -2}, {16, 12, 4.5}}), settings);
  std::vector<double> passes_mm;  // where the last level's laps cross the +y axis
  for (std::size_t i = 1; i < spiral.points.size(); ++i) {
    const Vec3& from = spiral.points[i - 1].tip_mm;
    const Vec3& to = spiral.points[i].tip_mm;
    if (from.z == 0.5 && to.z == 0.5 && to.y > 0 && from.x < 0 && to.x >= 0) passes_mm.push_back(to.y);
  }
  CHECK_THAT(passes_mm, Catch::Approx(std::vector{14.5, 12.5, 10.5, 8.5, 6.5, 4.5}).margin(0.03));
}

TEST_CASE("A wide shank and a near holder keep clear, with a warning") {
  const TriangleMesh part = blade_mesh(
      {.chord_mm = 14, .span_mm = 12, .twist_deg = 10, .platform_margin_mm = 3, .platform_height_mm = 2});
  SpiralSettings settings = settings_for(ToolShape::flat, 4);
  settings.tool.flute_length_mm = 5;
  settings.tool.shank_diameter_mm = 6;
  settings.tool.overhang_mm = 9;
  const Machined result = machine(part, block_for(part, 0.5), settings);
  CHECK_FALSE(result.collided);
  CHECK(result.gouge_mm == 0);
  CHECK_THAT(result.spiral.warnings.at(0), Contains("longer tool"));
}

TEST_CASE("The allowance's error is measured, thick or thin") {
  SpiralSettings settings = settings_for(ToolShape::flat, 6);
  const Box block{{-16, -12, -2}, {16, 12, 5}};
  const Machined result = machine(plate(), block, settings);
  settings.allowance_mm = 0.35;
  CHECK(measure_allowance(result.stock, block_stock(block, 0.3), plate(), settings).most_mm ==
        Approx(0.15).margin(0.03));
  settings.allowance_mm = 0.8;
  CHECK(measure_allowance(result.stock, block_stock(block, 0.3), plate(), settings).least_mm ==
        Approx(-0.3).margin(0.03));
}

TEST_CASE("What no spiral can cut is refused") {
  TriangleMesh two = box_mesh({{0, 0, 0}, {2, 2, 5}});
  append(two, box_mesh({{30, 0, 0}, {32, 2, 5}}));
  SpiralSettings settings = settings_for(ToolShape::flat, 6);
  CHECK_THROWS_WITH(plan_spiral(two, box_mesh(bounds(two)), settings), Contains("2 separate pieces"));
  settings.floor_z_mm = 9;
  CHECK_THROWS_WITH(plan_spiral(two, box_mesh(bounds(two)), settings), Contains("nothing to cut"));
}

}  // namespace
}  // namespace swarf::sim
