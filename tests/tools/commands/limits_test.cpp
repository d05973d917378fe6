// What docs/limits.md promises, as a user meets it.
#include <sys/resource.h>
#include <sys/stat.h>

#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

namespace {

const std::string start = "G21 G90 S6000 M3\nG0 X0 Y0 Z5\nG1 Z-2 F300\n";

// For the programs that are started meanwhile. The sanitizers need far more address space.
class MemoryCap {
 public:
  MemoryCap() {
    getrlimit(RLIMIT_AS, &old_);
#ifndef SWARF_SANITIZED
    const rlimit capped{std::min(rlim_t{2000} << 20U, old_.rlim_max), old_.rlim_max};
    setrlimit(RLIMIT_AS, &capped);
#endif
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &old_); }
  MemoryCap(const MemoryCap&) = delete;
  MemoryCap& operator=(const MemoryCap&) = delete;

 private:
  rlimit old_{};
};

void check_refused(std::vector<std::string> arguments, const std::string& cause) {
  const MemoryCap cap;
  arguments.insert(arguments.end(), {"--threads", "2"});
  const Outcome outcome = run_swarf(arguments);
  INFO(arguments[0] << " " << arguments[1]);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(cause));
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

}  // namespace

TEST_CASE("A runaway program is refused as it is read") {
  const auto [code, cause] = GENERATE(table<std::string, std::string>(
      {{"o1 while [1]\no1 endwhile", "the loop may be endless"},
       {"o1 while [1]\nG83 X1 Z-50 R1 Q0.01\no1 endwhile", "4000000 moves"},
       {"o1 sub\no1 call\no1 endsub\no1 call", "more than 200 deep"},
       {"X" + repeated("[", 1000) + "1" + repeated("]", 1000), "nested too deeply"},
       {"X[10**30]", "limit of 100 m"},
       {"G2 I10 P1000000", "from 1 to 10000"},
       {"G4 P9999999.", "dwell"},
       {repeated("\n", 8'000'000) + "M2", "8000000 lines"}}));
  const ScratchFolder folder;
  check_refused({"path", folder.write("a.nc", start + code)}, cause);
}

TEST_CASE("A program that would take days to simulate is refused, but its path can be listed") {
  const auto [code, cause] = GENERATE(table<std::string, std::string>(
      {{"o1 repeat [100]\nG2 I1 P10000\no1 endrepeat", "a.nc:5: by here helices"},
       {"X100 F0.001", "a.nc:4: the feed is 1.7e-07 mm a revolution"},
       {"F2\no1 repeat [2000]\nX100\nX0\no1 endrepeat", "100 million revolutions"},
       {"F9000 S100\no1 repeat [90000]\nX300\nX0\no1 endrepeat", "the path is over the limit"},
       {"X99999", "that the program implies"}}));
  const ScratchFolder folder;
  const std::string file = folder.write("a.nc", start + code);
  CHECK(run_swarf({"path", file}).status == 0);
  check_refused({"run", file}, cause);
}

TEST_CASE("A long dwell is simulated") {
  const ScratchFolder folder;
  const auto result = json_of({"run", folder.write("a.nc", start + "X5\nG4 P900000.\nX10")});
  CHECK(number(result.at("cycle_time_s")) == Approx(900000).margin(10));
}

TEST_CASE("Every command refuses too fine a grid") {
  const ScratchFolder folder;
  const std::vector<std::vector<std::string>> commands{{"run", "pocket"},
                                                       {"feeds", "pocket", "--output", folder.path("a.nc")},
                                                       {"shot", "pocket", "--output", folder.path("a.png")}};
  for (std::vector<std::string> arguments : commands) {
    arguments.insert(arguments.end(), {"--set", "stock.voxel_mm=0.0001"});
    check_refused(arguments, "stock.voxel_mm must be from 0.001");
    arguments.back() = "stock.voxel_mm=0.001";
    check_refused(arguments, "stock.voxel_mm: ");
  }
}

TEST_CASE("An endless file, or a pipe with no writer, is refused") {
  const ScratchFolder folder;
  check_refused({"path", "/dev/zero"}, "limit of 256 MB");
  REQUIRE(mkfifo(folder.path("pipe.stl").c_str(), 0600) == 0);
  check_refused({"run", folder.path("pipe.stl")}, "nothing is writing");
}

TEST_CASE("A scene or a table that would exhaust the stack or the memory is refused") {
  const ScratchFolder folder;
  const auto scene = [&](const std::string& text) { return folder.write("a.toml", text); };
  check_refused({"run", scene(repeated("a.", 200000) + "a = 1")}, "more than 16 parts");
  check_refused({"run", scene("a = " + repeated("[", 1000))}, "more than 16 deep");
  check_refused({"run", scene("a = [" + repeated("1,", 600000) + "]")}, "limit of 1 MB");
  check_refused({"run", scene(repeated("[[clamp]]\n", 1001))}, "at most 1000");
  check_refused({"run", "pocket", "--set", repeated("a.", 50000) + "a=1"}, "table.key=value");
  check_refused({"fit", "modes", folder.write("a.csv", repeated("1,\"", 50000))}, "limit of 100000 bytes");
}

TEST_CASE("A scene reads the same however it was saved, and a name is never misread in silence") {
  const ScratchFolder folder;
  folder.write("表.nc", start + "X\u30001\u20090 (\u00D86)\n");
  const auto cycle_s = [&](const std::string& text) {
    return number(json_of({"path", folder.write("a.toml", text)}).at("cycle_time_s"));
  };
  const double clean_s = cycle_s("[program]\nfile = \"表.nc\"\nblock_delete = true\n");
  CHECK(clean_s == Approx(1.4 + 2).margin(0.1));
  CHECK(cycle_s("[PROGRAM]\r\u00A0file\u00A0=\u3000\"表.nc\"\rblock_delete\t= TRUE\r\x1A") == clean_s);
  CHECK(cycle_s("[program]\r\nfile = \"\x95\x5C.nc\"\r\n") == clean_s);

  const std::string russian = "\"\xD4\xF0\xE5\xE7\xE0.nc\"\n";
  check_refused({"path", folder.write("a.toml", "[program]\nfile = " + russian)},
                "a.toml:2: program.file is in a code page");
  check_refused({"path", folder.write("a.toml", "[program]\nfile = “a.nc”")}, "straight quotes");
  check_refused({"path", folder.write("a.toml", R"(program.file = "C:\new\tap.nc")")}, "single quotes");
  const std::string named = folder.write("a.toml", "description = " + russian + "stock.voxel_mm = 1");
  CHECK_THAT(json_of({"run", named}).at("warnings").dump(), Contains("SWARF_ENCODING"));
}
