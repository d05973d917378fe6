#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

TEST_CASE("offsets move the origin") {
  CHECK(ends_at("G10 L2 P2 X50 Z-1\nG55 G0 X1 Z0", {51, 0, -1}));
  CHECK(ends_at("G10 L2 P9 Y7\nG59.3 G0 Y1", {0, 8, 0}));
  CHECK(ends_at("G0 X5\nG10 L20 P1 X1\nX2", {6, 0, 0}));
  CHECK(ends_at("G0 X5\nG92 X0\nX2", {7, 0, 0}));
  CHECK(ends_at("G0 X5\nG92 X0\nG92.1\nX2", {2, 0, 0}));
  CHECK(ends_at("G0 X5\nG92 X0\nG92.2\nX1\nG92.3\nX2", {7, 0, 0}));
  CHECK(ends_at("G20 G52 X1\nG0 X1", {50.8, 0, 0}));
  CHECK(ends_at("#5241=4\nG55 G0 X1", {5, 0, 0}));
  CHECK(ends_at("G43 H1 Z3\nG43.1 Z40\nG49", {0, 0, 3}));
  ReadOptions options;
  options.machine.work_offsets_mm[2] = {10, 20, 30};
  CHECK(ends_at("G56 G0 X1 Y1 Z1", {11, 21, 31}, options));
  CHECK(near(read_program("O1\nG10 L20 P3 X9.\nG54.1 P3\nG0 X1. Y0 Z0", {}).moves.back().to_mm, {10, 0, 0}));
}

TEST_CASE("G92 before any move says where the tool is") {
  const Program program = read_program("G92 X10 Y10 Z5\nG1 X13 Y14 Z5 F100", {});
  CHECK(near(program.moves.back().from_mm, {10, 10, 5}));
  CHECK(feed_length_mm(program) == Approx(5));
}

TEST_CASE("rotation, scaling, mirroring and polar coordinates") {
  CHECK(ends_at("G68 X5 Y0 R90\nG0 X10 Y0", {5, 5, 0}));
  CHECK(ends_at("G68 X0 Y0 R90\nG91 G0 X2\nG69\nX1", {1, 2, 0}));
  CHECK(ends_at("G10 L2 P1 X1 R90\nG0 X2 Y0", {1, 2, 0}));
  CHECK(ends_at("G51 X1 Y0 Z0 P2000\nG0 X3", {5, 0, 0}));
  CHECK(ends_at("G51 X2 Y3\nG0 X1 Y1\nG50\nX7", {7, 3, 0}));
  CHECK(ends_at("G16 G0 X10 Y30\nG91 Y60", {0, 10, 0}));
  CHECK(near(point_at(read("G51.1 X0\nG2 X10 I5").moves.back(), 0.5), {-5, 5, 0}));
  CHECK(fed_mm("G68 X0 Y0 R30\nG18 G2 X10 I5") == Approx(5 * pi).epsilon(1e-4));
  CHECK_THROWS_WITH(read("G51 X2\nG2 I1"), RefusedAt(3, "scaled differently"));
}

TEST_CASE("the tool comes to its first position from above") {
  const std::string start = GENERATE("G0 X-9 Y3 Z-2", "G0 Z-2\nX-9 Y3", "G1 X-9 Y3 Z-2 F100");
  const Program program = read_program(start, {.stock_top_mm = 20});
  CHECK(program.moves.front().from_mm.z > 20);
  CHECK(near(program.moves.back().to_mm, {-9, 3, -2}));
  for (const Move& move : program.moves) CHECK(Vec2(move.from_mm) == Vec2(-9, 3));
}

TEST_CASE("a feed from an unknown position is as long as from the origin") {
  CHECK(feed_length_mm(read_program("G1 X3 Y4 F100\nZ-1", {})) == Approx(6));
  CHECK(feed_length_mm(read_program("G91 G1 Z-2 F100\nX3", {})) == Approx(5));
  const Program program = read_program("G1 Z5 F100", {});
  CHECK(feed_length_mm(program) == Approx(5));
  CHECK(bounds(program.moves.back()).min_mm.z == 5);
}

TEST_CASE("homing and tool changes go straight up and travel above everything") {
  const std::string away = GENERATE("G91 G28 Z0\nG28 X0 Y0\nG90", "G53 G0 Z0\nG53 X-400 Y0", "G28", "G30",
                                    "T2 M6", "G91 G28 X0\nG90", "G53 Z-5\nG53 X0\nG0 Z25");
  const Program program = read("G0 Z25\nG1 X5 Z-3\n" + away + "\nG0 X40 Y9\nZ2", {.stock_top_mm = 30});
  CHECK(program.home_z_mm > 30);
  CHECK(is_continuous(program));
  for (const Move& move : moves_of(program, MoveKind::rapid)) {
    if (Vec2(move.from_mm) != Vec2(move.to_mm)) CHECK(bounds(move).min_mm.z == program.home_z_mm);
    CHECK(move.duration_s == Approx(length_mm(move) * 60 / 10000));
  }
  CHECK(near(program.moves.back().to_mm, {40, 9, 2}));
}

TEST_CASE("G28 passes through its point, and goes where G28.1 stored") {
  const Program program = read("G0 Z9\nG28 Z-4");
  CHECK(program.moves.back().from_mm.z == -4);
  CHECK(ends_at("G0 X3 Y4 Z5\nG28.1\nX0 Z9\nG28", {3, 4, 5}));
}
