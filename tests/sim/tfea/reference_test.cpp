// Against figures found by other methods.
#include <catch2/catch.hpp>

#include "tests/sim/tfea/set_ups.hpp"

using namespace swarf::sim;
using namespace swarf::test;
using enum Instability;
using enum MillingDirection;

namespace {

struct Known {
  double rpm;
  double depth_mm;
  Instability kind;
};

void check_limits(const SetUp& set_up, const std::vector<Known>& limits) {
  for (const Known& known : limits) {
    CAPTURE(known.rpm);
    const StabilityLimit limit = set_up.limit(known.rpm);
    CHECK(limit.depth_mm.value_or(0) == Approx(known.depth_mm).epsilon(0.002));
    CHECK(limit.kind == known.kind);
  }
}

}  // namespace

TEST_CASE("limits match those by Chebyshev collocation") {
  SetUp damped = al7075(down);
  damped.material.process_damping = FixedDamping{0.054};
  SECTION("classic-slot") {
    check_limits(classic(1), {{5000, 0.4086, hopf},
                              {7500, 0.3206, hopf},
                              {10000, 0.3224, hopf},
                              {12500, 2.7073, flip},
                              {15000, 0.3866, hopf},
                              {18000, 0.6895, hopf},
                              {20000, 1.4175, flip},
                              {25000, 3.9399, hopf}});
  }
  SECTION("classic-5pc-down") {
    check_limits(classic(0.05), {{5000, 2.2069, hopf},
                                 {7500, 2.6226, flip},
                                 {10000, 4.0907, flip},
                                 {12500, 1.7846, hopf},
                                 {15000, 8.2125, flip},
                                 {18000, 1.2951, flip},
                                 {20000, 2.2987, hopf},
                                 {25000, 2.9117, hopf}});
  }
  SECTION("al7075-down") {
    check_limits(al7075(down), {{2000, 1.0442, hopf},
                                {3000, 1.4233, hopf},
                                {4000, 1.9424, hopf},
                                {4500, 1.7339, hopf},
                                {5000, 1.7948, hopf},
                                {5200, 2.4485, hopf},
                                {5381, 3.5554, hopf},
                                {5500, 3.9350, hopf}});
  }
  SECTION("al7075-up") {
    check_limits(al7075(up), {{2000, 2.3159, hopf},
                              {3000, 2.0554, hopf},
                              {4000, 3.7953, hopf},
                              {4500, 1.8162, hopf},
                              {5000, 2.7263, hopf},
                              {5200, 3.8655, hopf},
                              {5381, 4.4857, hopf},
                              {5500, 2.8911, hopf}});
  }
  SECTION("al7075-down-damped") {
    check_limits(damped, {{2000, 1.2767, hopf},
                          {3000, 1.7128, hopf},
                          {4000, 2.0296, hopf},
                          {4500, 2.1330, hopf},
                          {5000, 2.0040, hopf},
                          {5200, 2.6339, hopf},
                          {5381, 3.5542, hopf},
                          {5500, 3.9146, hopf}});
  }
}

TEST_CASE("location errors match the known ones") {
  const auto [direction, rpm, error_um] =
      GENERATE(table<MillingDirection, double, double>({{down, 5000, -0.87},
                                                        {down, 5381, 4.50},
                                                        {down, 5600, 16.56},
                                                        {up, 5000, 1.83},
                                                        {up, 5381, 4.53},
                                                        {up, 5600, 8.32}}));
  const SetUp set_up = al7075(direction);
  CHECK(steady_motion(set_up.cutter, set_up.material, set_up.at(rpm, 1)).location_error_um ==
        Approx(error_um).margin(0.02));
}
