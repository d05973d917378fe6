// Against direct integration of the delay equation.
#include "tests/sim/tfea/integration.hpp"

#include <catch2/catch.hpp>

using namespace swarf::sim;
using namespace swarf::test;
using enum MillingDirection;

namespace {

// The true limit must lie within 0.5% of the one found.
void check_limit(const SetUp& set_up, double rpm, int passes = 200) {
  CAPTURE(rpm);
  const StabilityLimit limit = set_up.limit(rpm, 25);
  REQUIRE(limit.depth_mm);
  CAPTURE(*limit.depth_mm);
  CHECK(integrate(set_up, rpm, *limit.depth_mm * 0.995, passes).multiplier < 1);
  CHECK(integrate(set_up, rpm, *limit.depth_mm * 1.005, passes).multiplier > 1);
}

}  // namespace

TEST_CASE("limits hold with hundreds of vibrations in a tooth pass") {
  SECTION("a slot") { check_limit(classic(1), 200); }
  SECTION("a light cut") { check_limit(classic(0.05), 150); }
  SECTION("two axes") { check_limit(al7075(down), 200); }
  SECTION("a vibration that dies away by twelve powers of ten between teeth") {
    SetUp set_up = al7075(up);
    set_up.cutter.tool.flutes = 2;
    check_limit(set_up, 180, 300);
  }
}

TEST_CASE("limits hold for helical and overlapping flutes") {
  SetUp set_up = al7075(down);
  set_up.cutter.tool.helix_deg = 45;
  SECTION("a light cut") { check_limit(set_up, 5381); }
  SECTION("a left-hand helix") {
    set_up.cutter.tool.helix_deg = -45;
    check_limit(set_up, 8000);
  }
  SECTION("three flutes in a slot") {
    set_up.cutter.tool.flutes = 3;
    set_up.cut.radial_depth_mm = 10;
    check_limit(set_up, 7000);
  }
  SECTION("straight flutes that overlap") {
    set_up.cutter.tool.helix_deg = 0;
    set_up.cut.radial_depth_mm = 7;
    check_limit(set_up, 4100);
  }
}

TEST_CASE("limits hold for every shape of tool") {
  SetUp set_up = al7075(up);
  Tool& tool = set_up.cutter.tool;
  tool.shape = GENERATE(ToolShape::ball, ToolShape::bull, ToolShape::cone);
  tool.corner_radius_mm = 2;
  tool.flutes = 2;
  tool.helix_deg = tool.shape == ToolShape::bull ? 0 : 30;
  set_up.material.coefficients.kac_n_per_mm2 = 200;
  set_up.cut.radial_depth_mm = 6;
  CAPTURE(shape_name(tool.shape));
  check_limit(set_up, 9000);
}

TEST_CASE("limits hold for several modes with their own shapes") { check_limit(beam_like(), 12500); }

TEST_CASE("limits hold where damping and coefficients change with speed and depth") {
  SetUp set_up = side_cut();
  set_up.material.laws[0] = PolynomialLaw{708, {272.345, -16.9}, {-0.222, 5.2e-5}, 2, 5, 1000, 3000};
  check_limit(set_up, 2600);
}

TEST_CASE("the multiplier holds where heavy damping makes rivals of two modes") {
  SetUp set_up = side_cut();
  set_up.cutter.tool.helix_deg = 0;
  for (const double depth_mm : {0.3, 1.0}) {
    CHECK(set_up.multiplier(500, depth_mm) ==
          Approx(integrate(set_up, 500, depth_mm, 120).multiplier).epsilon(0.01));
  }
}

TEST_CASE("the multiplier and the chatter frequency are those of the motion") {
  const auto [rpm, depth_mm] =
      GENERATE(table<double, double>({{5000, 0.2}, {7500, 0.4}, {12500, 2.8}, {24000, 5}}));
  const SetUp set_up = classic(1);
  const Stability stability = analyse_stability(set_up.cutter, set_up.material, set_up.at(rpm, depth_mm));
  const Integrated integrated = integrate(set_up, rpm, depth_mm);
  CAPTURE(rpm);
  CHECK(stability.multiplier == Approx(integrated.multiplier).epsilon(0.002));
  // Side bands, a tooth frequency apart, pull the rate of crossings a little off the strongest line.
  const double tooth_hz = 2 * rpm / 60;
  CHECK(*stability.chatter_hz == Approx(integrated.crossings_hz).margin(0.05 * tooth_hz));
}
