#include "sim/turning/chip.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "sim/base/geometry.hpp"

using namespace swarf::sim;
using namespace swarf::sim::chip;

TEST_CASE("The paper's equation gives its known lengths") {
  CHECK(paper_contact_mm({80, 0.07, 1.5}) == Approx(0.5496).margin(1e-4));
  CHECK(paper_contact_mm({160, 0.07, 1.5}) == Approx(0.5378).margin(1e-4));
  CHECK(paper_contact_mm({160, 0.19, 2.7}) == Approx(0.9515).margin(1e-4));
  CHECK(outside_paper({160, 0.19, 2.7}).empty());
  CHECK(outside_paper({70, 0.1, 3}) == std::vector<std::string>{"speed", "depth"});
  CHECK_THROWS_WITH(section_of({120, 0, 2}), Catch::Contains("feed"));
}

TEST_CASE("The classical models at a shear angle of 45° and no rake") {
  const Section section{.conditions = {100, 0.1, 2, 0}, .shear_rad = pi / 4, .ratio = 1};
  const double expected_mm[] = {0.2, 0.1, 0.4, 0.15, 0.133};
  for (std::size_t i = 0; i < classical_models.size(); ++i)
    CHECK(classical_models[i].contact_mm(section) == Approx(expected_mm[i]));
}

TEST_CASE("At every corner of the range, power balances and the stresses carry the forces") {
  const int corner = GENERATE(range(0, 16));
  const auto end = [&](int bit) { return (corner & bit) != 0 ? most_conditions : least_conditions; };
  const Conditions at{end(1).speed_m_per_min, end(2).feed_mm, end(4).depth_mm, end(8).rake_deg};
  const Section section = section_of(at);
  // For each unit of volume, cutting work is shear work plus friction work.
  const double area_mm2 = at.feed_mm * at.depth_mm;
  CHECK(section.cutting_n / area_mm2 ==
        Approx(shear_strength_mpa * section.shear_strain + section.friction_n / section.ratio / area_mm2));
  CHECK(std::hypot(section.cutting_n, section.thrust_n) ==
        Approx(std::hypot(section.shear_n, section.shear_normal_n)));
  CHECK(section.ratio > 1);
  for (const ClassicalModel& model : classical_models) CHECK(model.contact_mm(section) > 0);

  const double contact_mm = paper_contact_mm(at);
  constexpr int strips = 1000;
  Stress mean;
  for (int i = 0; i < strips; ++i) {
    const Stress stress = stress_at(section, contact_mm, contact_mm * (i + 0.5) / strips);
    mean.normal_mpa += stress.normal_mpa / strips;
    mean.shear_mpa += stress.shear_mpa / strips;
  }
  CHECK(mean.normal_mpa * contact_mm * at.depth_mm == Approx(section.normal_n).epsilon(1e-5));
  CHECK(mean.shear_mpa * contact_mm * at.depth_mm == Approx(section.friction_n).epsilon(1e-5));
}
