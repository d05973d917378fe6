#include "tests/sim/damping/records.hpp"
#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("fit dimension reads a bare column, and refuses a short one") {
  const ScratchFolder folder;
  std::string text;
  for (const double value : henon(5000)) text += std::to_string(value) + "\n";
  const nlohmann::json found = json_of({"fit", "dimension", folder.write("henon.txt", text)});
  CHECK(found["delay"] == 1);
  CHECK(found["embedding"] == 2);
  CHECK(number(found["correlation_dimension"]) == Approx(1.21).margin(0.06));
  const Outcome outcome = run_swarf({"fit", "dimension", folder.write("short.txt", "1\n3\n2\n")});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("short.txt") && Contains("200 points"));
}

TEST_CASE("fit damping makes a table that a scene accepts") {
  const ScratchFolder folder;
  const std::string fast = folder.write("fast.csv", csv_of({.turns = 8}));
  const std::string slow = folder.write("slow.csv", csv_of({.rpm = 2000, .ratio = 0.09, .turns = 8}));
  const nlohmann::json found = json_of({"fit", "damping", "side-cut", fast, slow, "--rpm", "3000,2000"});
  const nlohmann::json& ratios = found["damping_ratio_in_cut"]["ratios"];
  CHECK(number(ratios[0][0]) == Approx(0.09).epsilon(0.15));
  CHECK(number(ratios[1][0]) == Approx(0.054).epsilon(0.15));
  const std::string scene = "format = 1\n[[tool]]\ndiameter_mm = 10\n[material]\npreset = \"al7075-t6\"\n";
  json_of({"cut", folder.write("scene.toml", scene + found["toml"].get<std::string>())});
  CHECK_THAT(run_swarf({"fit", "damping", "side-cut", fast, "--rpm", "1,2"}).err,
             Contains("one for each file"));
}
