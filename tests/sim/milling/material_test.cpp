#include "sim/milling/material.hpp"

#include <catch2/catch.hpp>

using namespace swarf::sim;

TEST_CASE("coefficients follow their laws, held at the edges") {
  Material material{.coefficients = {.kte_n_per_mm = 7}};
  material.laws[0] = PolynomialLaw{708, {272.345, -16.9}, {-0.222, 5.2e-5}, 2, 5, 1000, 3000};
  material.laws[1] = SpeedTable{{3500, 7000}, {180, 110}};
  CHECK(coefficients_at(material, 3000, 2).ktc_n_per_mm2 == Approx(987.09));
  CHECK(coefficients_at(material, -9000, 0.5).ktc_n_per_mm2 == Approx(987.09));
  CHECK(coefficients_at(material, 100, 1).krc_n_per_mm2 == 180);
  CHECK(coefficients_at(material, 5250, 1).krc_n_per_mm2 == Approx(145));
  CHECK(coefficients_at(material, 9000, 1).krc_n_per_mm2 == 110);

  set_coefficient(material, 0, 600);
  CHECK(coefficients_at(material, 7000, 3) == Coefficients{600, 110, 0, 7});
}

TEST_CASE("the damping law passes through both points and tends to the free ratio") {
  const Material material{.process_damping = DampingLaw{2, 600, 0.16, 3000, 0.054}};
  const double free = GENERATE(0.011, 0.035, 0.042);
  CHECK(damping_ratio_in_cut(material, free, 600, 2) == Approx(0.16));
  CHECK(damping_ratio_in_cut(material, free, 3000, 2) == Approx(0.054));
  CHECK(damping_ratio_in_cut(material, free, 3000, 3) > 0.055);
  CHECK(damping_ratio_in_cut(material, free, 3000, 0) == free);
  CHECK(damping_ratio_in_cut(material, free, 1e8, 2) == Approx(free).margin(1e-4));
  CHECK(damping_ratio_in_cut(material, free, 0, 2) < 1);
  CHECK(damping_ratio_in_cut(material, 0.2, 3000, 2) > 0.2);
}

TEST_CASE("damping in the cut may be absent, fixed or tabled") {
  CHECK(damping_ratio_in_cut({}, 0.03, 1000, 2) == 0.03);
  CHECK(damping_ratio_in_cut({.process_damping = FixedDamping{0.054}}, 0.03, 1000, 2) == 0.054);
  const Material tabled{.process_damping = DampingTable{{1000, 3000}, {1, 3}, {{0.1, 0.2}, {0.04, 0.06}}}};
  CHECK(damping_ratio_in_cut(tabled, 0.03, 2000, 2) == Approx(0.1));
  CHECK(damping_ratio_in_cut(tabled, 0.03, 500, 9) == 0.2);
}
