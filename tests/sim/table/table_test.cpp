#include "sim/table/table.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <random>

#include "tests/support/files.hpp"

using namespace swarf::sim;
using Catch::Contains;
using Numbers = std::vector<double>;

namespace {

Table table_of(const std::string& text, const TableOptions& options = {}) {
  return parse_table(text, "t.csv", options);
}

Numbers column(const Table& table, const char* name) { return table.numbers(table.index_of(name)); }

}  // namespace

TEST_CASE("A table reads the same however it was saved") {
  const std::string text = GENERATE(
      "t,Fx\n0,-1.5\n0.5,1200\n1,2.125\n", "T;FX\n0;-1,5\n0,5;1200\n1;2,125",
      "t\tfx\n0\t−1,5\n0,5\t1 200\n1\t2,125", "  t   Fx\n  0  -1.5\n 5e-001  +1200\n 1 2.125\n",
      "Time [s] Fx [N]\nt Fx\n0 -1,5\n0,5 1200\n1 2,125",
      "\"t\",\"Fx\"\n\"0\",\"-1,5\"\n\"0,5\",\"1200\"\n\"1\",\"2,125\"\n",
      "Slot test 3,\n,\nRate:,100\nt,Fx\ns,N\n\n0,-1.5\n,\n0.5,\"1,200.0\"\n1,2.125\nTotal,1200.625\n",
      "# made by numpy\n# t Fx\n0 -1.5\n0.5 1.2D+03\n1 2.125\n",
      "sep=;\nt;Fx;\n0;-1.5;\n0.5;1200;\n1;2.125;\n", "t,Fx\n0,0,-1,5\n0,5,1200,0\n1,0,2,125\n",
      ",t,Fx\n0,0,-1.5\n1,0.5,1200\n2,1,2.125\n",
      "Run,t (s),Fx (N),Remark\nrun 1,0,-1.5,\"a, \"\"b\"\"\nc\"\nrun 2,0.5,1200,1/2\" tool\nrun 3,1,2.125\n",
      "1;2\nt;Fx\n0;-1,5\n0,5;1.200,0\nt;Fx\n1;2,125\n");
  INFO(text);
  const Table table = table_of(text);
  CHECK(column(table, "t") == Numbers{0, 0.5, 1});
  CHECK(column(table, "Fx") == Numbers{-1.5, 1200, 2.125});
}

TEST_CASE("A DynoWare export keeps its keys and units") {
  const Table table = table_of(
      "DynoWare,Version 2.5.1.2\nPath:,C:\\data\nTime:,\nSampling rate [Hz]:,10000\nSamples per channel:,9\n"
      "Cycle No:,1\nTime,Fx,Fy,Fz\ns,N,N,kN\n2.5,1,2,3\n2.5001,4,5,6\n");
  CHECK(table.note("sampling rate") == "10000");
  CHECK(table.note("Time") == "");
  CHECK(table.columns[3].unit == "kN");
  CHECK(column(table, "fy") == Numbers{2, 5});
  CHECK(table.lines == std::vector{9, 10});
  CHECK(table.warnings.empty());
}

TEST_CASE("With no header, columns go by number") {
  const Table table = table_of("-0.002\t0.5\n-0.001\t7.7e-001\n");
  CHECK_FALSE(table.has_header());
  CHECK(column(table, "2") == Numbers{0.5, 0.77});
  CHECK_THROWS_WITH(table.index_of("Fx"), Contains("a number from 1 to 2"));
  CHECK(column(table_of("Force\nN\n1,5\n2,25\n"), "force") == Numbers{1.5, 2.25});
}

TEST_CASE("An ambiguous table names the option that settles it") {
  CHECK_THROWS_WITH(table_of("a;b\n1,234;2\n5,678;3\n"), Contains("t.csv:2") && Contains("--decimal"));
  CHECK(column(table_of("a;b\n1,234;2\n5,678;3\n", {.decimal = "point"}), "a") == Numbers{1234, 5678});
  CHECK(column(table_of("a;b\n1,234;2\n5,678;3\n", {.decimal = "comma"}), "a") == Numbers{1.234, 5.678});
  CHECK_THROWS_WITH(table_of("0,5,1,25\n1,5,2,75\n"), Contains("--decimal comma"));
  CHECK(column(table_of("0,5,1,25\n1,5,2,75\n", {.decimal = "comma"}), "2") == Numbers{1.25, 2.75});
  CHECK(column(table_of("0,5,1,25\n1,5,2,75\n", {.decimal = "point"}), "2") == Numbers{5, 5});
  CHECK_THROWS_WITH(table_of("t,Fx,Fy\n0,1,5,2,5\n0,1,3,2,5\n0,2,1,5,2,5\n"), Contains("semicolons or tabs"));
  CHECK(column(table_of("10,20\n1.5,2\n3.5,4\n", {.data_line = 2}), "20") == Numbers{2, 4});
}

TEST_CASE("Gaps, slips and wrong names are told apart") {
  const Table table = table_of("f,F,x,x\n1.5,,3,4\n2,5,n/a,4\n3,6,1,4x\n4,7,1,4\n");
  CHECK(table.index_of("F") == 1);
  CHECK(table.complete_rows({0, 1, 2}) == std::vector<std::size_t>{2, 3});
  CHECK_THROWS_WITH(table.numbers(1), Contains("t.csv:2") && Contains("no value"));
  CHECK_THROWS_WITH(table.complete_rows({3}), Contains("t.csv:4") && Contains("'4x'"));
  CHECK_THROWS_WITH(table.index_of("x"), Contains("several columns"));
  CHECK_THROWS_WITH(table.index_of("y"), Contains("1 'f', 2 'F'"));
  CHECK_THROWS_WITH(table_of("a,b\n1.5,2\n1.5,2\n1.5,2,3\n"), Contains("t.csv:4") && Contains("3 cells"));
  CHECK_THROWS_WITH(table_of("a,b\n"), Contains("no row of numbers"));
  CHECK_THROWS_WITH(table_of("\n"), Contains("empty"));
}

TEST_CASE("Any text gives a whole table or an InputError") {
  std::mt19937 random(1);
  const std::string alphabet = "0112,,;;\t  \n\n\n.\"-e#:a[]";
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text(random() % 40, ' ');
    for (char& c : text) c = alphabet[random() % alphabet.size()];
    try {
      const Table table = table_of(text);
      for (const Column& each : table.columns) {
        if (each.values.size() != table.rows()) FAIL(text);
      }
    } catch (const InputError& error) {
      if (!std::string(error.what()).starts_with("t.csv")) FAIL(text);
    }
  }
}

TEST_CASE("The corpus's tables are read") {
  const auto folder = swarf::test::corpus_path("measurements");
  if (!folder) return;
  const Table turning = read_table(*folder / "51CrV4_hardness_roughness_hard_turning.csv");
  CHECK(turning.rows() == 81);
  CHECK(turning.index_of("cutting speed") == turning.index_of("v_c"));
  CHECK(turning.columns[turning.index_of("Ra")].unit == "μm");
  CHECK(column(turning, "Ra")[6] == 2.119);
  CHECK_FALSE(turning.columns[0].numeric());
  const Table tap = read_table(*folder / "testlab_01_FRF3y3y.txt");
  CHECK(tap.rows() == 1025);
  CHECK_FALSE(tap.has_header());
  CHECK(tap.note("Y axis quantity") == "AccelerationOverForce");
  CHECK(tap.numbers(0).back() == 1600);
}

TEST_CASE("A spreadsheet's error is a cell of its row, wherever it stands") {
  const std::string error = GENERATE("#DIV/0!", "#WERT!", "#NAME?", "#####", "Err:502");
  for (const std::string& first : {error + ",5", "1," + error, fmt::format("{0},{0},7", error)}) {
    const Table table = table_of(fmt::format("t,Fx,Fy\n{}\n2,6,8\n{},7,9\n4,8,9\n", first, error));
    REQUIRE(table.lines == std::vector{2, 3, 4, 5});
    CHECK(table.columns[1].name == "Fx");
    CHECK_THROWS_WITH(column(table, "t"), Contains(error));
  }
  CHECK(column(table_of("### Run 3\n#t,Fx\n1,2\n#skip,9\n3,4\n"), "Fx") == Numbers{2, 4});
}

TEST_CASE("Typeset spaces part and pad cells, or group thousands") {
  CHECK(column(table_of("t\u00A0Fx\n0.5\u00A0100\n1.5\u3000200\n"), "Fx") == Numbers{100, 200});
  CHECK(column(table_of("t,\u202FFx\n1,\u2009\"2.5\"\n2,3\u3000\n"), "Fx") == Numbers{2.5, 3});
  CHECK(column(table_of("Fx\n1\u00A0200\n2\u00A0400\n"), "Fx") == Numbers{1200, 2400});
}

TEST_CASE("A header in an unknown code page is pointed out") {
  const Table table = table_of("t,\uFFFD\uFFFD\n1,2\n3,4\n");
  REQUIRE(table.warnings.size() == 1);
  CHECK_THAT(table.warnings[0].message, Contains("UTF-8"));
}
