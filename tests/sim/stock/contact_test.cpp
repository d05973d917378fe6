#include "sim/stock/contact.hpp"

#include <catch2/catch.hpp>

#include "tests/sim/stock/machining.hpp"

using namespace swarf::sim;
using namespace swarf::test;

namespace {

// Cuts to just short of `to_mm` and reads the engagement there.
Engagement arrive(Stock& stock, const Tool& tool, const Vec3& from_mm, const Vec3& to_mm) {
  const Vec3 heading = glm::normalize(to_mm - from_mm);
  cut_along(stock, tool, {from_mm, to_mm - 0.5 * heading});
  return read_engagement(stock, tool, to_mm, {}, heading);
}

}  // namespace

TEST_CASE("a side cut has the angles and depth known on paper") {
  const double radial_mm = GENERATE(0.1, 1.3, 4.0, 7.0);
  const double axial_mm = GENERATE(0.13, 0.4, 5.07);
  const Tool tool = tool_of(ToolShape::flat);
  const double span_deg = degrees(std::acos(1 - radial_mm / 4));
  CAPTURE(radial_mm, axial_mm);
  for (const bool up : {true, false}) {
    Stock stock = block_stock(block, 0.25);
    const double y_mm = up ? radial_mm - 4 : 34 - radial_mm;
    const Engagement engagement = arrive(stock, tool, {-9, y_mm, -axial_mm}, {20, y_mm, -axial_mm});
    REQUIRE(engagement.size() == 1);
    const EngagedPatch& patch = engagement[0];
    CHECK(degrees(std::remainder(patch.entry_rad - (up ? 0 : pi - radians(span_deg)), two_pi)) ==
          Approx(0).margin(0.5));
    CHECK(degrees(patch.exit_rad - patch.entry_rad) == Approx(span_deg).margin(0.5));
    CHECK(patch.from_edge_mm == 4);
    const CutSection section = measure_engagement(tool, engagement, {1, 0, 0});
    CHECK(section.axial_depth_mm == Approx(axial_mm).epsilon(0.01));
    CHECK(section.radial_depth_mm == Approx(radial_mm).margin(0.02));
  }
}

TEST_CASE("the engaged area is the section that the move removes, in any direction") {
  const double angle_rad = GENERATE(0.0, 0.7, 2.0, 4.5);
  const Vec3 heading(std::sin(angle_rad), std::cos(angle_rad), 0);
  const auto area_mm2 = [&](ToolShape shape, const Vec3& along, double depth_mm) {
    Stock stock = block_stock(block, 0.25);
    const Vec3 tip_mm(20, 15, -depth_mm);
    return measure_engagement(tool_of(shape), arrive(stock, tool_of(shape), tip_mm - 8.0 * along, tip_mm),
                              along)
        .area_mm2;
  };
  CHECK(area_mm2(ToolShape::flat, heading, 3) == Approx(24).epsilon(0.01));
  CHECK(area_mm2(ToolShape::ball, heading, 2) == Approx(16 * (pi / 3 - std::sqrt(3) / 4)).epsilon(0.01));
  CHECK(area_mm2(ToolShape::bull, heading, 3) == Approx(24 - 8 * (1 - pi / 4)).epsilon(0.01));
  CHECK(area_mm2(ToolShape::cone, heading, 3) == Approx(9).epsilon(0.01));
  for (const ToolShape shape : {ToolShape::flat, ToolShape::ball, ToolShape::cone}) {
    CHECK(area_mm2(shape, {0, 0, -1}, 6) == Approx(pi * 16).epsilon(0.01));
  }
}

TEST_CASE("engagement changes with height over a step in the stock") {
  Stock stock = block_stock(block, 0.25);
  const Tool tool = tool_of(ToolShape::flat);
  cut_along(stock, tool, {{-9, 19, -2}, {49, 19, -2}});
  const Engagement engagement = arrive(stock, tool, {-9, 15, -5}, {20, 15, -5});
  REQUIRE(engagement.size() == 2);
  CHECK(engagement[0].to_edge_mm == Approx(4 + 3).margin(0.02));
  CHECK(degrees(engagement[0].exit_rad - engagement[0].entry_rad) == Approx(180).margin(0.5));
  CHECK(engagement[1].to_edge_mm == Approx(4 + 5).margin(0.02));
  CHECK(degrees(engagement[1].entry_rad) == Approx(90).margin(0.5));
}

TEST_CASE("a repeated pass, a retreat and a move outside the grid are in air") {
  const Tool tool = tool_of(GENERATE(ToolShape::flat, ToolShape::ball, ToolShape::bull, ToolShape::cone));
  Stock stock = block_stock(block, 0.25);
  const Vec3 from_mm(-9, 8, -5);
  const Vec3 to_mm(30, 20, -5);
  cut_along(stock, tool, {from_mm, to_mm});
  for (const double share : {0.5, 0.61, 0.72, 0.83}) {
    CHECK(read_engagement(stock, tool, glm::mix(from_mm, to_mm, share), {}, glm::normalize(to_mm - from_mm))
              .empty());
  }
  CHECK(read_engagement(stock, tool, to_mm + Vec3(0, 0, 1), {}, {0, 0, 1}).empty());
  CHECK(read_engagement(stock, tool, {1e6, 0, -5}, {}, {1, 0, 0}).empty());
}
