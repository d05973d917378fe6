#include <random>

#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

namespace {

ReadOptions on(const Kinematics& kinematics) { return {.machine = {.kinematics = kinematics}}; }
Move last(const std::string& body, const ReadOptions& options = {}) {
  return read(body, options).moves.back();
}
double last_angle_deg(const std::string& body, const ReadOptions& options = {}) {
  return degrees(last(body, options).swing->to_rad.x);
}

}  // namespace

TEST_CASE("a table carries the tip round its axis, and the frame with it") {
  const Program program = read("G0 Z20\nG1 X30 A90\n");
  const Move& move = program.moves.back();
  CHECK(warnings_about(program, "A is taken to turn the part about X") == 1);
  CHECK(near(move.to_mm, {30, -20, 0}));
  CHECK(near(point_at(move, 1.0 / 3), {10, -10, 10 * std::sqrt(3)}));
  CHECK(length_mm(move) == Approx(std::hypot(30, 10 * pi)));
  CHECK(near(frame_at(move, 1).z, {0, -1, 0}));
  CHECK(near(frame_at(move, 1).y, {0, 0, 1}));
  CHECK(bounds(last("G0 Z20\nG1 A360\n")).min_mm.z == Approx(-20).margin(0.02));

  Kinematics low{.table = "A", .reversed = "A"};
  low.pivots_mm[0] = {0, 0, -15};
  CHECK(ends_at("G1 A90\n", {0, 15, -15}, on(low)));
  CHECK(read("G1 A90\n", on(low)).warnings.empty());
  CHECK(ends_at("G0 Z10 A90 C90\n", {10, 0, 0}, on({.table = "AC"})));
  CHECK(ends_at("G0 Z10 B90 C90\n", {0, 10, 0}, on({.table = "BC"})));
  CHECK_FALSE(read("G0 A0 B0\nG1 X1\n").rotary);
}

TEST_CASE("a head swings the tip about its pivot, unless the tip is programmed") {
  ReadOptions options = on({.head = "B", .pivot_length_mm = 100});
  options.tools = {Tool{.overhang_mm = 30, .holder_length_mm = 20}};
  CHECK(ends_at("G1 B90\n", {-150, 0, 150}, options));
  CHECK(ends_at("G43.4 H1\nG1 B90\n", {0, 0, 0}, options));
  CHECK(ends_at("G43.4 H1\nG1 B90\nG49\nG91 G1 X1\n", {1, 0, 0}, options));
  CHECK(ends_at("G43.4 H1\nG1 B90\nG49\nG1 B0\n", {150, 0, -150}, options));
  CHECK(ends_at("M428\nG49\nG1 X5 B90\n", {5, 0, 0}, options));
  CHECK(near(frame_at(last("G1 C90 A90\n", on({.head = "CA"})), 1).z, {1, 0, 0}));
  CHECK(near(frame_at(last("G1 C90 B90\n", on({.table = "C", .head = "B"})), 1).z, {0, 1, 0}));
  CHECK(near(frame_at(last("M428\nG1 A90 C0.0000001\n"), 1).z, {0, 1, 0}));
}

TEST_CASE("rotary moves are timed by their feed mode and the machine") {
  CHECK(last("G1 A90 F180\n").duration_s == Approx(30));
  CHECK(last("G20 G1 A90 F180\n").duration_s == Approx(30));
  CHECK(last("G1 X30 A40 F60\n").duration_s == Approx(30));
  CHECK(read_program("O1\n" + at_origin + "G1 X30 A40 F60\n", {}).moves.back().duration_s == Approx(50));
  CHECK(last("G93 G1 A90 F4\n").duration_s == Approx(15));
  CHECK(last("G0 X1 A90\n", {.machine = {.rotary_rapid_deg_per_min = 1800}}).duration_s == Approx(3));
  CHECK(warnings_about(read("G93 G1 A90 F4000\n"), "slowed") == 1);
}

TEST_CASE("angles wrap, shift and go home") {
  CHECK(last_angle_deg("G0 A350\n") == Approx(350));
  CHECK(last_angle_deg("G0 A350\n", on({.table = "A", .shortest_way = "A"})) == Approx(-10));
  CHECK(last_angle_deg("G91 G0 A350\nA20\n", on({.table = "A", .shortest_way = "A"})) == Approx(370));
  CHECK(last_angle_deg("G0 A720\nG92 A0\nG0 A10\n") == Approx(730));
  CHECK(last_angle_deg("G10 L2 P1 A15\nG0 A10\n") == Approx(25));
  CHECK(last_angle_deg("G10 L2 P1 A15\nG53 G0 A10\n") == Approx(10));
  CHECK(last_angle_deg("G0 A50\nG91 G28 A0\n") == 0);
  CHECK(last_angle_deg("G0 A50\nG0 A[#<_a>+5]\n") == Approx(55));
  // Home is up the tool's axis on a table, and clear of the block's corners.
  ReadOptions options;
  options.stock_box = Box{{0, -30, -40}, {1, 30, 40}};
  const Move lift = last("G43.4\nG0 A90\nG91 G28 Z0\n", options);
  CHECK(near(glm::normalize(lift.to_mm), {0, -1, 0}));
  CHECK(lift.to_mm.y < -50);
}

TEST_CASE("arcs and cycles work on indexed and tilted planes") {
  const Move arc = last("G0 A90\nG2 X20 I10\n");
  CHECK(near(point_at(arc, 0.5), {10, 0, 10}));
  CHECK(length_mm(arc) == Approx(10 * pi));
  const Move hole = moves_of(read("G0 Z30\nG81 Z10 R25\nA90\n"), MoveKind::feed).back();
  CHECK((near(hole.from_mm, {0, -25, 0}) && near(hole.to_mm, {0, -10, 0})));
  for (const Kinematics& machine : {Kinematics{.table = "AC"}, Kinematics{.table = "C", .head = "B"}}) {
    const Program program = read("G68.2 X5 Y0 Z0 I90 J90 K0\nG53.1\nG0 X1 Y2 Z3\nG1 Z-4\n", on(machine));
    CHECK(is_continuous(program));
    CHECK(near(program.moves.back().to_mm, {1, 1, 2}));
    CHECK(near(frame_at(program.moves.back(), 0).z, {1, 0, 0}));
  }
  CHECK(near(frame_at(last("G43.5\nG1 X1 I3 J0 K4\n"), 1).z, {0.6, 0, 0.8}));
  CHECK_THROWS_WITH(read("G43.5\nG1 I1 K1\n", on({.table = "A"})), RefusedAt(3, "cannot point"));
  CHECK_THROWS_WITH(read("G1 B1\n", on({.table = "A"})), RefusedAt(2, "do not have"));
}

TEST_CASE("on any machine, chords keep to the path and angles are found again") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> any(-80, 80);
  for (Kinematics machine : {Kinematics{.table = "AC"}, Kinematics{.table = "BC", .reversed = "C"},
                             Kinematics{.head = "CA"}, Kinematics{.table = "A", .head = "B"}}) {
    for (int trial = 0; trial < 10; ++trial) {
      for (Vec3& pivot_mm : machine.pivots_mm) pivot_mm = {any(random), any(random), any(random)};
      machine.pivot_length_mm = 100 + any(random);
      std::string line = "G1";
      for (const char letter : "XYZ" + machine.table + machine.head)
        line += letter + std::to_string(any(random));
      const Move move = last(line, on(machine));
      const int chords = chord_count(move, 0.01);
      double walked_mm = 0;
      double stray_mm = 0;
      for (double i = 0; i < chords; ++i) {
        const Vec3 from = point_at(move, i / chords);
        const Vec3 to = point_at(move, (i + 1) / chords);
        walked_mm += glm::distance(from, to);
        stray_mm = std::max(stray_mm, glm::distance((from + to) / 2.0, point_at(move, (i + 0.5) / chords)));
      }
      CHECK(stray_mm <= 0.01);
      CHECK(length_mm(move) == Approx(walked_mm).epsilon(1e-3));
      const Vec3& angles_rad = move.swing->to_rad;
      CHECK(near(angles_for(machine, frame_at(move, 1).z, 0.9 * angles_rad).value(), angles_rad));
      CHECK(near(move.swing->coordinates->from_part(move.to_mm, angles_rad), move.swing->curve->to_mm));
    }
  }
}
