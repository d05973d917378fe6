#include <fmt/core.h>

#include <random>

#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

TEST_CASE("clockwise is seen from each plane's positive normal") {
  CHECK(near(point_at(read("G17 G2 X10 I5").moves.back(), 0.5), {5, 5, 0}));
  CHECK(near(point_at(read("G18 G2 X10 I5").moves.back(), 0.5), {5, 0, -5}));
  CHECK(near(point_at(read("G19 G2 Y10 J5").moves.back(), 0.5), {0, 5, 5}));
}

TEST_CASE("arcs have the lengths known on paper") {
  CHECK(fed_mm("G2 X5 Y5 R5") == Approx(2.5 * pi));
  CHECK(fed_mm("G2 X5 Y5 R-5") == Approx(7.5 * pi));
  CHECK(fed_mm("G3 X10 R4.995") == Approx(5 * pi));
  CHECK(fed_mm("G2 I5\nJ5") == Approx(20 * pi));
  CHECK(fed_mm("G3 Z-6 I5 P3") == Approx(std::hypot(30 * pi, 6)));
  CHECK(fed_mm("G20 G2 X1 I.5 K0") == Approx(12.7 * pi));
  CHECK(fed_mm("G0 X20\nG90.1 G3 X10 Y10 I10 J0") == Approx(5 * pi));
}

TEST_CASE("absolute centres are found where only they close the arcs") {
  const std::string arcs = "G0 X20 Y5\nG3 X10 Y15 I10 J5\nX0 Y5 I10 J5";
  CHECK(fed_mm(arcs) == Approx(10 * pi));
  CHECK(warnings_about(read(arcs), "absolute") == 1);
  CHECK_THROWS_WITH(read("G91.1\n" + arcs), RefusedAt(4, "does not close"));
  CHECK_THROWS_WITH(read(arcs + "\nX20 Y9 I10 J5"), RefusedAt(5, "does not close"));
}

TEST_CASE("rounding is blended away, and a real mismatch is refused") {
  const Move move = read("G2 X10.02 I5").moves.back();
  CHECK(glm::distance(point_at(move, 1 - 1e-9), Vec3(10.02, 0, 0)) < 1e-6);
  CHECK(point_at(move, 0.5).y == Approx(5.01));
  CHECK_THROWS_WITH(read("G2 X10.2 I5"), RefusedAt(2, "does not close"));
  CHECK_THROWS_WITH(read("G2 X10 R4"), RefusedAt(2, "cannot span"));
  CHECK_THROWS_WITH(read("G2 X0 R4"), RefusedAt(2, "cannot end where it starts"));
  CHECK_THROWS_WITH(read("G2 X10 K5"), RefusedAt(2, "needs I, J or R"));
  CHECK_THROWS_WITH(read("G2 I0 J0"), RefusedAt(2, "no radius"));
}

TEST_CASE("length, bounds and chords agree with dense sampling") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(-9, 9);
  for (int trial = 0; trial < 60; ++trial) {
    const Vec3 end{coordinate(random), coordinate(random), coordinate(random)};
    const Move move = read(fmt::format("G{} G{} X{:f} Y{:f} Z{:f} R{}", 17 + trial % 3, 2 + trial % 2, end.x,
                                       end.y, end.z, trial % 5 < 2 ? -8 : 8))
                          .moves.back();
    Box sampled;
    sampled.include(move.from_mm);
    double length = 0;
    for (int i = 1; i <= 2000; ++i) {
      sampled.include(point_at(move, i / 2000.0));
      length += glm::distance(point_at(move, (i - 1) / 2000.0), point_at(move, i / 2000.0));
    }
    CHECK(length_mm(move) == Approx(length));
    CHECK(glm::distance(bounds(move).min_mm, sampled.min_mm) < 1e-4);
    CHECK(glm::distance(bounds(move).max_mm, sampled.max_mm) < 1e-4);
    const double step = 1.0 / chord_count(move, 0.01);
    const double sag = glm::distance(point_at(move, step / 2), (move.from_mm + point_at(move, step)) / 2.0);
    CHECK((sag <= 0.01 && sag > 0.002));
  }
}
