#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

namespace {

constexpr const char* classic_slot = R"(
[[tool]]
diameter_mm = 10
flutes = 2
helix_deg = 0
flute_length_mm = 20
modes = [{ axis = "x", frequency_hz = 922, damping_ratio = 0.011, stiffness_n_per_m = 1.34005e6 }]
[material]
ktc_n_per_mm2 = 600
krc_n_per_mm2 = 200
[cut]
radial_depth_mm = 10
)";

}  // namespace

TEST_CASE("lobes gives the limit and its kind at each speed") {
  const ScratchFolder folder;
  const std::string scene = folder.write("slot.toml", classic_slot);
  const auto limits =
      json_of({"lobes", scene, "--rpm", "5000,12500,25000", "--max-depth-mm", "3"}).at("limits");
  REQUIRE(limits.size() == 3);
  CHECK(number(limits[0]["depth_mm"]) == Approx(0.4086).epsilon(0.005));
  CHECK(limits[0]["kind"] == "hopf");
  CHECK(number(limits[1]["rpm"]) == 12500);
  CHECK(limits[1]["kind"] == "flip");
  CHECK(limits[2]["depth_mm"].is_null());

  const Outcome text =
      run_swarf({"lobes", scene, "--rpm", "12500,25000", "--max-depth-mm", "3", "--map", "2"});
  CHECK_THAT(text.out, Contains("flip") && Contains("> 3  stable") && Contains("3.0000  #.\n"));
}

TEST_CASE("lobes maps the largest multiplier") {
  const ScratchFolder folder;
  const std::string scene = folder.write("slot.toml", classic_slot);
  const auto map =
      json_of({"lobes", scene, "--rpm", "5000:25000:3", "--max-depth-mm", "4", "--map", "4"}).at("map");
  CHECK(map["rpm"] == nlohmann::json{5000, 15000, 25000});
  CHECK(map["depth_mm"] == nlohmann::json{1, 2, 3, 4});
  CHECK(number(map["multiplier"][2][2]) < 1);
  CHECK(number(map["multiplier"][3][2]) > 1);
}

TEST_CASE("lobes chooses its own range, and stops at the flute length") {
  const ScratchFolder folder;
  const std::string scene = folder.write("slot.toml", classic_slot);
  CHECK(json_of({"lobes", scene})["limits"].size() > 20);
  CHECK(number(json_of({"lobes", scene, "--rpm", "25000"})["limits"][0]["depth_mm"]) ==
        Approx(3.94).epsilon(0.005));
  const auto deep = json_of({"lobes", scene, "--rpm", "25000", "--max-depth-mm", "50"});
  CHECK(number(deep["max_depth_mm"]) == 20);
  CHECK(json_of({"lobes", scene, "--rpm", "25000"})["limits"] == deep["limits"]);
  CHECK(deep["warnings"].size() == 1);
}

TEST_CASE("lobes refuses bad options") {
  const ScratchFolder folder;
  const auto [option, value, message] = GENERATE(
      table<std::string, std::string, std::string>({{"--rpm", "fast", "'fast' is not a speed"},
                                                    {"--rpm", "1000,,2000", "'' is not a speed"},
                                                    {"--rpm", "nan", "'nan' is not a speed"},
                                                    {"--rpm", "0:1000:5", "'0' is not a speed"},
                                                    {"--rpm", "1000:2000", "FROM:TO:COUNT"},
                                                    {"--rpm", "1000:2000:2.5", "not a count"},
                                                    {"--rpm", "1000:2000:0", "speeds, not 0"},
                                                    {"--rpm", "1000:2000:1000000", "speeds, not 1000000"},
                                                    {"--rpm", "1", "too slow"},
                                                    {"--max-depth-mm", "0", "--max-depth-mm"},
                                                    {"--map", "0", "--map"},
                                                    {"--map", "100000000", "cells"}}));
  const Outcome outcome = run_swarf({"lobes", folder.write("slot.toml", classic_slot), option, value});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(message));
}
