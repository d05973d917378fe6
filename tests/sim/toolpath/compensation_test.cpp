#include <fmt/core.h>

#include <random>

#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

namespace {

// A counter-clockwise 20 mm square, entered along its first side.
const std::string square = "\nG1 X10\nX20\nY20\nX0\nY0\nX10\nG40";

double length_after_entry_mm(const Program& program) {
  const auto feeds = moves_of(program, MoveKind::feed);
  return feed_length_mm(program) - length_mm(feeds.front());
}

double distance_mm(const Vec3& point, const std::vector<Move>& contour) {
  double least = infinity;
  for (const Move& move : contour) {
    if (move.arc) {
      const Vec3 radial = point - move.arc->centre_mm;
      const Vec3 start = move.from_mm - move.arc->centre_mm;
      const double angle = std::atan2(glm::cross(start, radial).z, glm::dot(start, radial));
      least = std::min(least, glm::distance(point, point_at(move, angle / move.arc->turn_rad)));
    } else {
      const Vec3 along = move.to_mm - move.from_mm;
      least = std::min(least, glm::distance(point, point_at(move, glm::dot(point - move.from_mm, along) /
                                                                      glm::dot(along, along))));
    }
  }
  return least;
}

}  // namespace

TEST_CASE("the tool rolls round outside corners and stops short in inside ones") {
  CHECK(length_after_entry_mm(read("G42" + square, with_tool(6))) == Approx(80 + 6 * pi));
  CHECK(length_after_entry_mm(read("G41" + square, with_tool(6))) == Approx(56));
  CHECK(length_after_entry_mm(read("G41" + square)) == Approx(80));
  CHECK(length_after_entry_mm(read("G51.1 X0\nG41" + square, with_tool(6))) == Approx(56));
  CHECK(length_after_entry_mm(read("G41 G1 X5\nX10\nX5", with_tool(2))) == Approx(10 + pi));
  CHECK(length_after_entry_mm(read("G41 G1 X5\nG3 J10", with_tool(6))) == Approx(14 * pi));
}

TEST_CASE("the radius comes from D, G10, or the tool in the spindle") {
  ReadOptions options = with_tool(6);
  options.tools.push_back({.number = 2, .diameter_mm = 4});
  CHECK(ends_at("G41 D2 G1 X9", {9, 2, 0}, options));
  CHECK(ends_at("G41 D51 G1 X9", {9, 3, 0}, options));
  CHECK(ends_at("G41 D0 G1 X9", {9, 0, 0}, options));
  CHECK(ends_at("G42.1 D5 G1 X9", {9, -2.5, 0}, options));
  CHECK(ends_at("G10 L1 P1 R1.5\nG41 G1 X9", {9, 1.5, 0}, options));
  options.wear_compensation = true;
  CHECK(ends_at("G41 D1 G1 X9", {9, 0, 0}, options));
}

TEST_CASE("plunges and retracts happen beside the contour") {
  const auto moves = read("G41 G1 X10\nZ-2\nY10\nG40 G0 Z5\nX0", with_tool(4)).moves;
  CHECK(near(moves[moves.size() - 4].to_mm, {8, 0, -2}));
  CHECK(near(moves[moves.size() - 2].to_mm, {8, 10, 5}));
  CHECK(near(moves.back().to_mm, {0, 10, 5}));
  CHECK(near(read_program("G41 G0 X10 Y0 Z0\nG1 X20 F100", with_tool(4)).moves.back().from_mm, {10, 2, 0}));
}

TEST_CASE("a tool that does not fit is refused") {
  CHECK_THROWS_WITH(read("G41 G1 X10\nX20\nY4\nX0", with_tool(6)), RefusedAt(4, "gouge"));
  CHECK_THROWS_WITH(read("G41 G1 X10\nG3 X12 Y2 J2", with_tool(6)), RefusedAt(3, "gouge"));
  CHECK_THROWS_WITH(read("G41 G1 X10\nG40 G2 X20 I5", with_tool(6)), RefusedAt(3, "straight"));
  CHECK_THROWS_WITH(read("G18 G41 G1 X10", with_tool(6)), RefusedAt(2, "XY plane"));
  std::string bend = "G41 G1 X10\n";
  for (double a = 0.005; a < 1.5; a += 0.005)
    bend += fmt::format("X{:f} Y{:f}\n", 10 + 2 * std::sin(a), 2 - 2 * std::cos(a));
  CHECK_THROWS_WITH(read(bend, with_tool(6)), Catch::Contains("gouge"));
  CHECK_NOTHROW(read(bend, with_tool(3)));
  CHECK(length_after_entry_mm(read("G41 G1 X5\nX10\nG3 X13 Y3 J3\nG1 Y9", with_tool(6))) == Approx(11));
}

TEST_CASE("the tool stays one radius from a random contour of lines and arcs") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> height(-6, 6);
  for (int trial = 0; trial < 40; ++trial) {
    std::string text = trial % 2 ? "G41 G1 X5\nX10\n" : "G42 G1 X5\nX10\n";
    for (int i = 2; i < 9; ++i) {
      const auto kind = 1 + random() % 3;
      text += fmt::format("G{} X{} Y{:f} {}\n", kind, 12 * i, height(random), kind > 1 ? "R25" : "");
    }
    const auto contour = moves_of(read(text), MoveKind::feed);
    double worst = 0;
    for (const Move& move : read(text, with_tool(3)).moves) {
      for (double at = 0; at <= 1 && move.line > 2; at += 0.125) {
        worst = std::max(worst, std::abs(distance_mm(point_at(move, at), contour) - 1.5));
      }
    }
    CHECK(worst < 1e-4);
  }
}
