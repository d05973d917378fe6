#include "tests/sim/toolpath/reading.hpp"

using namespace swarf::test;

namespace {

// What #100 holds after these lines. `after` follows the program's end.
double result(const std::string& lines, const std::string& after = "") {
  return read_program(lines + "\nG0 X#100 Y0 Z0\nM30\n" + after, {}).moves.back().to_mm.x;
}

}  // namespace

TEST_CASE("expressions") {
  const auto [expression, value] = GENERATE(table<std::string, double>({{"1+2*3**2", 19},
                                                                        {"[1+2]*-3", -9},
                                                                        {"8/2/2-1-1", 0},
                                                                        {"-7 MOD 3", 2},
                                                                        {"SIN[30]+COS[60]", 1},
                                                                        {"ATAN[1]/[-1]", 135},
                                                                        {"FIX[-2.5]+FUP[2.1]", 0},
                                                                        {"ROUND[2.6]*ABS[-2]", 6},
                                                                        {"LN[EXP[2]]+SQRT[9]", 5},
                                                                        {"1 LT 2 AND 3 GE 3", 1},
                                                                        {"1 EQ 2 OR 0", 0},
                                                                        {"EXISTS[#<a>]+#<_metric>", 1}}));
  CHECK(result("#100=" + expression) == Approx(value).margin(1e-12));
}

TEST_CASE("Fanuc's arithmetic differs from LinuxCNC's") {
  CHECK(result("O1\n#100=FIX[-2.5]") == -2);
  CHECK(result("O1\n#100=ATAN[-1]/[1]") == Approx(315));
  CHECK(result("O1\n#100=12 AND 6") == 4);
}

TEST_CASE("parameters") {
  CHECK(result("#1=2\n#1=5 #100=#1") == 2);
  CHECK(result("#1=2\n#2=7\n#100=##1+#[#1-1]") == 9);
  CHECK(result("#<My Name>=4\n#100=#<myname>") == 4);
  CHECK(result("G0 X3 Y4\n#100=#5420+#<_y>") == 7);
  CHECK_THROWS_WITH(read("G1 X#<nope>"), RefusedAt(2, "before it is set"));
  CHECK_THROWS_WITH(read("#1=1/0"), RefusedAt(2, "division by zero"));
  CHECK_THROWS_WITH(read("#1=SQRT[-1]"), RefusedAt(2, "SQRT"));
  CHECK_THROWS_WITH(read("#1=[1+2"), RefusedAt(2, "']'"));
  CHECK_THROWS_WITH(read("#1=#5061"), RefusedAt(2, "machine data"));
}

TEST_CASE("o-word loops and branches") {
  CHECK(result("o1 while [#1 LT 4]\n#1=[#1+1]\n#100=[#100+#1]\no1 endwhile") == 10);
  CHECK(result("o1 do\n#100=[#100+1]\no1 while [0]") == 1);
  CHECK(result("o1 repeat [3]\no2 repeat [2]\n#100=[#100+1]\no2 endrepeat\no1 endrepeat") == 6);
  CHECK(
      result("o1 while [1]\n#1=[#1+1]\no2 if [#1 EQ 2]\no1 continue\no2 elseif [#1 GT 4]\no1 break\no2 else\n"
             "#100=[#100+#1]\no2 endif\no1 endwhile") == 8);
  CHECK_THROWS_WITH(read("o1 if [1]\no2 endif"), RefusedAt(3, "line 2"));
  CHECK_THROWS_WITH(read("o1 while [1]\nG1 X1"), RefusedAt(2, "never closed"));
}

TEST_CASE("o-word subroutines recurse, return values and keep their locals") {
  CHECK(result("o<f> sub\no1 if [#1 LE 1]\no<f> return [1]\no1 endif\n#<n>=#1\no<f> call [#1-1]\n"
               "o<f> endsub [#<n>*#<_value>]\n#1=3\no<f> call [5]\n#100=[#<_value>+#1]") == 123);
  CHECK(result("#1=6\no[#1+1] call", "o007 sub\n#100=2\no7 endsub") == 2);
  CHECK_THROWS_WITH(read("o<gone> call"), RefusedAt(2, "not in this file"));
}

TEST_CASE("macro B") {
  CHECK(result("#1=0\nWHILE [#1 LT 4] DO1\n#1=#1+1\n#100=#100+#1\nEND1") == 10);
  CHECK(result("N5 #100=#100+1\nIF [#100 LT 3] GOTO 5\nGOTO9\n#100=50\nN9") == 3);
  CHECK(result("#1=7\nG65 P9 A2 X3 M4 L2\n#100=#100+#1",
               "O9\nIF [#25 EQ #0] THEN #100=#100+#1*#24+#13\n#1=0\nM99") == 27);
  CHECK(ends_at("G0 X1 Y2\nG65 P9 X5\nM30\nO9\nX#24 Y#25\nM99", {5, 2, 0}));
  CHECK_THROWS_WITH(read("GOTO 7"), RefusedAt(2, "N7"));
  CHECK_THROWS_WITH(read("IF [1] THEN #3000=4 (TOO DEEP)"), RefusedAt(2, "alarm 4"));
}

TEST_CASE("subprograms") {
  const std::string sub = "\nM30\nO0100\nN70 G91 G1 X2\nM99";
  CHECK(fed_mm("M98 P100 L3" + sub) == 6);
  CHECK(fed_mm("M98 P40100" + sub) == 8);
  CHECK(fed_mm("G1 Y1 M98 P100" + sub) == 3);
  CHECK(fed_mm("M97 P70 L2\nM30\nN70 G91 G1 X2\nM99") == 4);
  CHECK(fed_mm("M98 P1\nG1 X50\nN8 G1 Y1\nM30\nO1\nM99 P8") == 1);
  CHECK(read("M98 P100" + sub).moves.back().line == 5);
  CHECK(warnings_about(read("G1 X1\nM99"), "run once") == 1);
  CHECK_THROWS_WITH(read("M98 P5" + sub), RefusedAt(2, "O5"));
  CHECK_THROWS_WITH(read("M98 P1\nM30\nO1\nG1 X1"), RefusedAt(5, "without M99"));
}

TEST_CASE("a program that runs away is stopped") {
  CHECK_THROWS_WITH(read("N1 GOTO 1"), RefusedAt(2, "endless"));
  CHECK_THROWS_WITH(read("o1 sub\no1 call\no1 endsub\no1 call"), RefusedAt(3, "nest"));
  CHECK_THROWS_WITH(read("#1=" + std::string(1000, '[')), RefusedAt(2, "nested"));
  CHECK_THROWS_WITH(read("G81 Z0 R0 L999999999"), RefusedAt(2, "go nowhere"));
  CHECK_THROWS_WITH(read(std::string(5000, 'X')), RefusedAt(2, "limit"));
}
