#include "sim/toolpath/rewrite/rewrite.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "sim/base/text_file.hpp"
#include "tests/support/files.hpp"

using namespace swarf;
using namespace swarf::sim;

namespace {

const ReadOptions options{.tools = {typical_tool(ToolShape::flat, 6)}};

// The same pieces for every feed move.
std::string rewritten(const std::string& text, const std::vector<FeedPiece>& pieces = {{0.5, 2}, {1, 0.5}}) {
  const std::size_t moves = read_program(text, options).moves.size();
  return FeedEditor(text, options).rewrite({moves, pieces}).text;
}

}  // namespace

TEST_CASE("a split line keeps its comment, number, case and spacing") {
  CHECK(rewritten("N10 G0 X0. Y0. Z0.\nN20 G1 X10. Y.5 F100. (side)\nN30 M30\n") ==
        "N10 G0 X0. Y0. Z0.\nN20 G1 X5. Y.25 F200. (side)\nN21 G1 X10. Y.5 F50.\nN30 M30\n");
  CHECK(rewritten("n08 G0 X0 Y0 Z0\nn09 G1 X2 F10\n") == "n08 G0 X0 Y0 Z0\nn09 G1 X1 F20\nn10 G1 X2 F5\n");
  CHECK(rewritten("g20g0x0.0000y0.0000z0.0000\ng1f10\nx1.0000;cut") ==
        "g20g0x0.0000y0.0000z0.0000\ng1f10\nx0.5000f20;cut\nx1.0000f5");
  CHECK(rewritten("G0 X0 Y0 Z0\n/G1 X8 F100\nX9 M9\n") ==
        "G0 X0 Y0 Z0\n/G1 X4 F200\n/G1 X8 F50\nX9 M9 F50\n");
}

TEST_CASE("incremental pieces add up exactly") {
  CHECK(rewritten("G0 X0 Y0 Z0\nG91 G1 X1 F90\n", {{1.0 / 3, 2}, {2.0 / 3, 1}, {1, 2}}) ==
        "G0 X0 Y0 Z0\nG91 G1 X0.333 F180\nG1 X0.334 F90\nG1 X0.333 F180\n");
}

TEST_CASE("arcs stay arcs, in the form they were given") {
  const std::string start = "G0 X10 Y0 Z0\n";
  CHECK(rewritten(start + "G3 I-10 F100\n") == start + "G3 X-10 Y0 I-10 J0 F200\nG3 X10 Y0 I10 J0 F50\n");
  CHECK(rewritten(start + "G2 X-10 R10 F100\n") == start + "G2 X0 Y-10 R10 F200\nG2 X-10 Y0 R10 F50\n");
  CHECK(rewritten(start + "G90.1 G3 X-10 Z-2 I0 J0 F100\n") ==
        start + "G90.1 G3 X0 Y10 Z-1 I0 J0 F200\nG3 X-10 Y0 Z-2 I0 J0 F50\n");
}

TEST_CASE("feeds are written in the mode in force") {
  const std::string start = "S1000 M3\nG0 X0 Y0 Z0\n";
  CHECK(rewritten(start + "G93 G1 X10 F6\n") == start + "G93 G1 X5 F24\nG1 X10 F6\n");
  CHECK(rewritten(start + "G95 G1 X10 F0.1\n") == start + "G95 G1 X5 F0.2\nG1 X10 F0.05\n");
  // The machine ran this at 10000.
  CHECK(rewritten(start + "G1 X10 F40000\n", {{1, 0.5}}) == start + "G1 X10 F5000\n");
}

TEST_CASE("a tap keeps its feed, a drill goes no faster, and a compensated move is not split") {
  const std::string start = "S500 M3\nG0 X0 Y0 Z5\n";
  CHECK(rewritten(start + "G1 X1 F500\nG84 Z-5 R2\nX9\n", {{1, 0.5}}) ==
        start + "G1 X1 F250\nG84 Z-5 R2 F500\nX9\n");
  CHECK(rewritten(start + "G1 Z-5 F500\nM4\nZ5\n") == start + "G1 Z-5 F500\nM4\nZ5\n");
  CHECK(rewritten(start + "G81 Z-5 R2 F80\n", {{1, 2}}) == start + "G81 Z-5 R2 F80\n");
  CHECK(rewritten(start + "G41 G1 X20 F100\nY20\nG40 X0\n") == start + "G41 G1 X20 F50\nY20\nG40 X0\n");
}

TEST_CASE("loops, calls and variables are expanded with every comment") {
  const std::string loop =
      "#<w> = 4 (width)\nG0 X0 Y0 Z0\no1 repeat [2] ; twice\nG91 G1 X#<w> F100 (step)\nG4 P200\no1 "
      "endrepeat\n"
      "o2 if [0]\nG0 Z9 (never)\no2 endif\nM2\n";
  CHECK(FeedEditor(loop, options).expanded_line() == 1);
  CHECK(rewritten(loop, {{1, 2}}) ==
        "(width)\nG0 X0 Y0 Z0\n; twice\nG91 G1 X4 F200 (step)\nG4 P200.\nG91 G1 X4 F200 (step)\nG4 P200.\n"
        "(never)\nM2\n");
  CHECK(rewritten("%\nO12 (main)\nG0 X0. Y0. Z0.\nM98 P13 L2\nM30\nO13 (sub)\nG91 G1 X1. F9.\nM99\n%\n",
                  {}) == "%\nO12 (main)\nG0 X0. Y0. Z0.\n(sub)\nG91 G1 X1. F9.\nG91 G1 X1. F9.\nM30\n%\n");
}

TEST_CASE("corpus programs take random feeds on the same path") {
  const std::string name = GENERATE("fanuc_g83.nc", "fanuc_helix_bore.nc", "lcnc_cds.ngc", "lcnc_comp_g1.ngc",
                                    "lcnc_flowsnake.ngc", "lcnc_tort.ngc", "lcnc_3d_chips.ngc",
                                    "lcnc_impeller_xyzac.ngc", "mach3_circular_pocket.nc", "nist_plate1.nc",
                                    "thread_mill_r_arcs.gcode", "fusion_grbl_adaptive.nc");
  const auto path = test::corpus_path("gcode/" + name);
  if (!path) return;
  INFO(name);
  const std::string text = read_text_file(*path);
  const Program old = read_program(text, {});
  const FeedEditor editor(text, {});
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(0.3, 0.7);
  std::vector<std::vector<FeedPiece>> pieces(old.moves.size());
  double wanted_s = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const FeedFreedom freedom = editor.freedom(i);
    if (freedom != FeedFreedom::none) pieces[i] = {{1, 0.25}};
    if (freedom == FeedFreedom::split && length_mm(old.moves[i]) > 0.3)
      pieces[i] = {{any(random), any(random)}, {1, any(random)}};
    if (pieces[i].empty()) wanted_s += old.moves[i].duration_s;
    for (double from = 0; const FeedPiece& piece : pieces[i])
      wanted_s += old.moves[i].duration_s * (piece.to_fraction - std::exchange(from, piece.to_fraction)) /
                  piece.scale;
  }
  const Program fresh = read_program(editor.rewrite(pieces).text, {});
  CHECK(feed_length_mm(fresh) == Approx(feed_length_mm(old)).epsilon(1e-4));
  CHECK(cycle_time_s(fresh) == Approx(wanted_s).epsilon(0.01));
}
