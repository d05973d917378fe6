#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

namespace {

// The height after each move of a cycle that starts from Z10, to a micrometre.
std::vector<double> heights(const std::string& cycle) {
  std::vector<double> all;
  for (const Move& move : read("Z10\n" + cycle).moves) {
    if (move.line > 2) all.push_back(std::round(move.to_mm.z * 1000) / 1000);
  }
  return all;
}

using Heights = std::vector<double>;

}  // namespace

TEST_CASE("drilling cycles pass through the right heights") {
  CHECK(heights("G98 G81 X1 Z-5 R2") == Heights{10, 2, -5, 10});
  CHECK(heights("G99 G81 X1 Z-5 R2\nG98 X2") == Heights{10, 2, -5, 2, 2, -5, 10});
  CHECK(heights("G81 X1 Z5 R12") == Heights{12, 12, 5, 12});
  CHECK(heights("G82 Z-5 R2 P.5") == Heights{2, -5, -5, 10});
  CHECK(heights("G83 Z-5 R2 Q3") == Heights{2, -1, 2, -0.746, -4, 2, -3.746, -5, 10});
  CHECK(heights("G73 Z-4 R2 Q3") == Heights{2, -1, -0.746, -4, 10});
  CHECK(heights("G73 Z-7 R0 I3 J1 K1.5") == Heights{0, -3, -2.746, -5, -4.746, -6.5, -6.246, -7, 10});
  CHECK(heights("G85 Z-5 R2") == Heights{2, -5, 2, 10});
  CHECK(heights("G87 Z-5 R-8") == Heights{-8, -5, 10});
  CHECK(heights("G81 Z-5 R2\nG80\nZ3") == Heights{2, -5, 10, 3});
}

TEST_CASE("incremental cycles repeat by L or K") {
  CHECK(ends_at("Z10\nG91 G99 G81 X5 Z-3 R-8 L4", {20, 0, 2}));
  CHECK(fed_mm("Z10\nG91 G99 G81 X5 Z-3 R-8 K4") == Approx(12));
  CHECK(fed_mm("Z10\nG81 Z-3 R1 L0\nX5") == Approx(4));
  CHECK(ends_at("G18 G0 Y9\nG99 G81 X1 Z2 Y-3 R4", {1, 4, 2}));
}

TEST_CASE("a tap reverses on its way out") {
  const std::string cycle =
      GENERATE("M5\nM29 S100\nG84 Z-10 R0 F150", "S100 G95 G84.2 Z-10 R0 F1.5", "S100 G33.1 Z-10 K1.5");
  const auto feeds = moves_of(read(cycle), MoveKind::feed);
  REQUIRE(feeds.size() == 2);
  CHECK(feeds[0].spindle_rpm == 100);
  CHECK(feeds[1].spindle_rpm == -100);
  CHECK(feeds[1].duration_s == Approx(4));
  CHECK(moves_of(read("M4 G74 Z-1 R0"), MoveKind::feed)[1].spindle_rpm == 1000);
  CHECK(fed_mm("G84 Z-4 R0 Q2") == Approx(12));
}

TEST_CASE("G86 comes out with the spindle stopped, then restarts it") {
  const auto moves = read("G86 Z-5 R0\nG1 X1").moves;
  CHECK(moves[moves.size() - 2].spindle_rpm == 0);
  CHECK(moves.back().spindle_rpm == 1000);
}

TEST_CASE("circular pockets") {
  CHECK(fed_mm("G12 I5") == Approx(10 + 10 * pi));
  CHECK(fed_mm("G13 I8 D1 Z-2", with_tool(6)) == Approx(2 + 15 * pi));
  CHECK(fed_mm("G13 I2 K5 Q2") == Approx(10 + 22 * pi));
}

TEST_CASE("a faulty cycle is refused") {
  CHECK_THROWS_WITH(read("G81 X1 R2"), RefusedAt(2, "needs Z"));
  CHECK_THROWS_WITH(read("G81 Z-1"), RefusedAt(2, "needs R"));
  CHECK_THROWS_WITH(read("G81 Z3 R2"), RefusedAt(2, "below the bottom"));
  CHECK_THROWS_WITH(read("G83 Z-3 R2 Q0"), RefusedAt(2, "needs Q"));
  CHECK_THROWS_WITH(read("G83 Z-3 R2 Q.0000001"), RefusedAt(2, "pecks"));
}
