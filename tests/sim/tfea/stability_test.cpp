#include <catch2/catch.hpp>

#include "sim/base/error.hpp"
#include "tests/sim/tfea/set_ups.hpp"

using namespace swarf::sim;
using namespace swarf::test;

TEST_CASE("with no depth, the multipliers are those of free vibration") {
  const SetUp set_up = al7075(MillingDirection::up);
  const Stability stability = analyse_stability(set_up.cutter, set_up.material, set_up.at(6000, 0));
  const double period_s = 60.0 / (6000 * 4);
  REQUIRE(stability.multipliers.size() == 4);
  CHECK(stability.multiplier == Approx(std::exp(-0.035 * two_pi * 1044 * period_s)));
  CHECK(std::abs(stability.multipliers[2]) == Approx(std::exp(-0.042 * two_pi * 1138 * period_s)));
  CHECK(stability.multipliers[1] == std::conj(stability.multipliers[0]));
  CHECK(*stability.chatter_hz == Approx(1044 * std::sqrt(1 - 0.035 * 0.035)));
  CHECK(stability.stable());
}

// Four straight flutes in a slot make a constant stiffness, Kr·b, along x. The least limit is then
// 2kζ(1 + ζ)/Kr, at a frequency of fn·√(1 + 2ζ), and at low speeds the lobes are too close to rise above it.
TEST_CASE("a constant force gives the limit of turning") {
  SetUp set_up = classic(1);
  set_up.cutter.tool.flutes = 4;
  const StabilityLimit limit = set_up.limit(20);
  CHECK(*limit.depth_mm == Approx(2 * 1340.05 * 0.011 * 1.011 / 200).epsilon(0.003));
  CHECK(*limit.chatter_hz == Approx(922 * std::sqrt(1.022)).epsilon(0.002));
}

TEST_CASE("a flip has a real multiplier, and chatters at an odd half of the tooth frequency") {
  const SetUp set_up = classic(0.05);
  const Stability stability = analyse_stability(set_up.cutter, set_up.material, set_up.at(18000, 1.5));
  CHECK(stability.kind == Instability::flip);
  CHECK(stability.multipliers.front().real() == Approx(-stability.multiplier));
  CHECK(*stability.chatter_hz == Approx(900));
  CHECK_FALSE(stability.stable());
}

TEST_CASE("the mean steady displacement is the mean force over the stiffness") {
  SetUp set_up = al7075(MillingDirection::down);
  set_up.cutter.tool.flutes = GENERATE(1, 2, 3);
  set_up.cutter.tool.helix_deg = GENERATE(0, 30);
  set_up.cut.radial_depth_mm = 10;
  set_up.material.coefficients = {552.57, 186.88, 0, 19.635, 14.137};
  const SteadyMotion motion = steady_motion(set_up.cutter, set_up.material, set_up.at(3500, 4));
  Vec2 mean_um{0};
  for (const Vec2& tip_um : motion.tip_um) mean_um += tip_um / static_cast<double>(motion.tip_um.size());
  const double edge_mm = 4.0 * set_up.cutter.tool.flutes;
  CHECK(mean_um.x == Approx(-edge_mm * (186.88 * 0.1 / 4 + 14.137 / pi) / 7.23).epsilon(0.001));
  CHECK(mean_um.y == Approx(edge_mm * (552.57 * 0.1 / 4 + 19.635 / pi) / 4).epsilon(0.001));
  const std::size_t at_wall = set_up.cutter.tool.flutes % 2 == 0 ? 0 : motion.tip_um.size() / 2;
  CHECK(motion.location_error_um == Approx(motion.tip_um[at_wall].y));
}

TEST_CASE("a rigid tool is stable and stays put") {
  SetUp set_up = classic(1);
  set_up.cutter.modes.clear();
  const Stability stability = analyse_stability(set_up.cutter, set_up.material, set_up.cut);
  CHECK(stability.multiplier == 0);
  CHECK_FALSE(stability.chatter_hz);
  CHECK(steady_motion(set_up.cutter, set_up.material, set_up.cut).location_error_um == 0);
  CHECK_FALSE(set_up.limit(5000).depth_mm);
}

TEST_CASE("a left-hand cut is the mirror image of a right-hand one") {
  const SetUp set_up = side_cut();
  CHECK(set_up.multiplier(-3000, 2) == set_up.multiplier(3000, 2));
  CHECK(steady_motion(set_up.cutter, set_up.material, set_up.at(-3000, 2)).tip_um[5] ==
        steady_motion(set_up.cutter, set_up.material, set_up.at(3000, 2)).tip_um[5] * Vec2(1, -1));
}

TEST_CASE("a violently unstable cut still has a finite multiplier") {
  SetUp set_up = al7075(MillingDirection::down);
  set_up.cut.radial_depth_mm = 10;
  for (Mode& mode : set_up.cutter.modes) mode.stiffness_n_per_m = 1e5;
  const Stability stability =
      analyse_stability(set_up.cutter, set_up.material, set_up.at(GENERATE(200, 5000, 50000), 20));
  CHECK(stability.multiplier > 100);
  CHECK(std::isfinite(stability.multiplier));
}

TEST_CASE("a speed that cannot be analysed is refused") {
  SetUp set_up = classic(1);
  set_up.cutter.modes[0].frequency_hz = 1e5;
  CHECK_THROWS_WITH(set_up.multiplier(1, 1), Catch::Contains("1 rpm is too slow"));
  CHECK_THROWS_AS(set_up.multiplier(0, 1), InputError);
}
