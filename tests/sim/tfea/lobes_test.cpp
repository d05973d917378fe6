#include <catch2/catch.hpp>
#include <random>

#include "sim/base/error.hpp"
#include "sim/base/parallel.hpp"
#include "tests/sim/tfea/set_ups.hpp"

using namespace swarf::sim;
using namespace swarf::test;

namespace {

// Each limit must lie just below the first unstable cell of a fine map, or else in a lens between cells.
// Returns how many speeds are stable again above their limit.
int check_against_map(const SetUp& set_up, const LobeRange& range, std::size_t rows) {
  const auto limits = *stability_limits(set_up.cutter, set_up.material, set_up.cut, range);
  const StabilityMap map = *stability_map(set_up.cutter, set_up.material, set_up.cut, range, rows);
  int islands = 0;
  for (std::size_t column = 0; column < limits.size(); ++column) {
    const StabilityLimit& limit = limits[column];
    std::size_t row = 0;
    while (row < rows && map.at(row, column) < 1) ++row;
    CAPTURE(limit.spindle_rpm);
    if (row < rows) CHECK(limit.depth_mm.value_or(infinity) <= map.depth_mm[row] * 1.001);
    if (limit.depth_mm)
      CHECK(set_up.multiplier(limit.spindle_rpm, *limit.depth_mm) == Approx(1).margin(0.005));
    while (row < rows && map.at(row, column) >= 1) ++row;
    if (row < rows) ++islands;
  }
  return islands;
}

}  // namespace

TEST_CASE("the limit is the lowest unstable depth, even under a lens or an island") {
  SetUp set_up = classic(0.05);
  set_up.cutter.tool.helix_deg = GENERATE(0, 45);
  CHECK(check_against_map(set_up, {even_speeds(6000, 24000, 150), 20}, 100) > 0);
}

TEST_CASE("a lens is followed to its tip") {
  const SetUp set_up = classic(0.05);
  CHECK(check_against_map(set_up, {even_speeds(18200, 18400, 40), 10}, 400) > 0);
}

TEST_CASE("limits agree with the map for random tools and cuts") {
  std::mt19937 random(3);
  const auto between = [&](double low, double high) { return std::lerp(low, high, random() / 4294967296.0); };
  for (int trial = 0; trial < 30; ++trial) {
    SetUp set_up = al7075(trial % 2 == 0 ? MillingDirection::up : MillingDirection::down);
    set_up.cutter.tool.shape = trial % 5 == 0 ? ToolShape::ball : ToolShape::flat;
    set_up.cutter.tool.flutes = static_cast<int>(between(1, 6));
    set_up.cutter.tool.helix_deg = std::max(between(-20, 50), 0.0);
    set_up.cut.radial_depth_mm = std::pow(10, between(-0.7, 1));
    set_up.cutter.modes.resize(1 + trial % 3);
    for (Mode& mode : set_up.cutter.modes)
      mode = {random() % 2 == 0 ? Axis::x : Axis::y, between(500, 1500), between(0.005, 0.05),
              between(1e6, 8e6)};
    CAPTURE(trial);
    check_against_map(set_up, {even_speeds(4000, 30000, 6), 15}, 50);
  }
}

TEST_CASE("random tools with heavy process damping can be analysed at low speeds") {
  std::mt19937 random(8);
  const auto between = [&](double low, double high) { return std::lerp(low, high, random() / 4294967296.0); };
  for (int trial = 0; trial < 8; ++trial) {
    SetUp set_up = side_cut();
    set_up.cutter.tool.shape = trial % 2 == 0 ? ToolShape::ball : ToolShape::flat;
    set_up.cut.radial_depth_mm = between(2, 10);
    for (Mode& mode : set_up.cutter.modes) mode = {mode.axis, between(500, 1500), between(0.005, 0.05), 2e6};
    const double rpm = between(400, 800);
    CAPTURE(trial);
    CHECK(set_up.multiplier(rpm, set_up.limit(rpm, 25).depth_mm.value_or(25)) < 1.001);
  }
}

TEST_CASE("the map holds each cut's own multiplier") {
  SetUp set_up = side_cut();
  set_up.material.laws[0] = SpeedTable{{2000, 5000}, {1200, 800}};
  const StabilityMap map =
      *stability_map(set_up.cutter, set_up.material, set_up.cut, {{2000, 3000, 5000}, 4}, 2);
  CHECK(map.depth_mm == std::vector{2.0, 4.0});
  CHECK(map.at(0, 1) == Approx(set_up.multiplier(3000, 2)));
  CHECK(map.at(1, 2) == Approx(set_up.multiplier(5000, 4)));
}

TEST_CASE("a range that is stable throughout has no limit") {
  CHECK_FALSE(classic(1).limit(25000, 3.9).depth_mm);
  CHECK(*classic(1).limit(25000, 3.95).depth_mm == Approx(3.9399).epsilon(0.002));
}

TEST_CASE("limits do not depend on the number of threads") {
  const SetUp set_up = side_cut();
  const LobeRange range{even_speeds(2000, 6000, 20), 10};
  set_thread_count(1);
  const auto alone = stability_limits(set_up.cutter, set_up.material, set_up.cut, range);
  set_thread_count(0);
  CHECK((alone == stability_limits(set_up.cutter, set_up.material, set_up.cut, range)));
}

TEST_CASE("a chart reports its progress, and can be stopped") {
  const SetUp set_up = classic(1);
  const LobeRange range{even_speeds(5000, 25000, 200), 10};
  std::stop_source source;
  std::vector<double> shares;
  const bool stops = GENERATE(false, true);
  const LobeControl control{source.get_token(), [&](double share) {
                              shares.push_back(share);
                              if (stops) source.request_stop();
                            }};
  CHECK(stability_limits(set_up.cutter, set_up.material, set_up.cut, range, control).has_value() != stops);
  CHECK(std::ranges::is_sorted(shares));
  CHECK((shares.back() == 1) != stops);
  CHECK(stability_map(set_up.cutter, set_up.material, set_up.cut, range, 2, control).has_value() != stops);
}

TEST_CASE("the default range takes in the cut, and stops at the flute length") {
  const SetUp set_up = side_cut();
  for (const double rpm : {300, 3000, 80000}) {
    const std::vector<double> speeds = default_lobe_speeds(set_up.cutter, set_up.at(rpm, 2), 10);
    CHECK(speeds.front() <= rpm);
    CHECK(speeds.back() > rpm);
  }
  CHECK(default_lobe_depth_mm(set_up.cutter, set_up.material, set_up.cut) > *set_up.limit(5381).depth_mm);
  CHECK(default_lobe_depth_mm(set_up.cutter, set_up.material, set_up.at(3000, 20)) == 25);
}

TEST_CASE("a range that is not valid, or is too much work, is refused") {
  const SetUp set_up = classic(1);
  const auto map = [&](const LobeRange& range, std::size_t rows) {
    return stability_map(set_up.cutter, set_up.material, set_up.cut, range, rows);
  };
  CHECK_THROWS_AS(even_speeds(1000, 2000, 1000000), InputError);
  CHECK_THROWS_AS(map({{}, 10}, 1), InputError);
  CHECK_THROWS_AS(map({{5000}, 10}, 0), InputError);
  CHECK_THROWS_WITH(map({{5000}, 26}, 1), Catch::Contains("flute length"));
  CHECK_THROWS_WITH(map({even_speeds(50, 100, 2000), 10}, 2000), Catch::Contains("most work"));
}
