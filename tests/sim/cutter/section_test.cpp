#include "sim/cutter/section.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace swarf::sim;

TEST_CASE("a rectangle off the origin has its textbook integrals") {
  const SectionProperties box = section_properties({{1, 1}, {5, 1}, {5, 3}, {1, 3}});
  CHECK(box.area_mm2 == Approx(8));
  CHECK(box.xx_mm4 == Approx(2 * 64 / 12.0));
  CHECK(box.yy_mm4 == Approx(4 * 8 / 12.0));
  CHECK(box.xy_mm4 == Approx(0).margin(1e-12));
}

TEST_CASE("a fluted section lies between its core and its diameter") {
  const Tool tool{.flutes = GENERATE(1, 2, 3, 4, 6, 12)};
  const std::vector<Vec2> outline = section_outline(tool, 60);
  REQUIRE(outline.size() == 60U * tool.flutes);
  CHECK(glm::distance(outline[0], Vec2{0, 5}) < 1e-12);
  const auto [inner, outer] = std::ranges::minmax(outline, {}, [](const Vec2& p) { return glm::length(p); });
  CHECK(glm::length(inner) == Approx(3));
  CHECK(glm::length(outer) == Approx(5));
  // The rake face, just before the first edge, is behind it in a clockwise turn.
  CHECK(outline.back().x < 0);

  const SectionProperties section = section_properties(outline);
  CHECK(section.area_mm2 > 0);
  CHECK(section.equivalent_diameter_mm() > 7.5);
  CHECK(section.equivalent_diameter_mm() < 9);
  const double unevenness = std::hypot(section.xx_mm4 - section.yy_mm4, 2 * section.xy_mm4) / section.xx_mm4;
  CHECK((unevenness > 0.05) == (tool.flutes <= 2));
}

TEST_CASE("a solid section is a round bar") {
  const Tool tool{.section = ToolSection::solid};
  CHECK(section_properties(section_outline(tool, 200)).equivalent_diameter_mm() == Approx(10).epsilon(1e-4));
}
