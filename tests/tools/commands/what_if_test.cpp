#include "tests/tools/commands/json.hpp"

using namespace swarf::test;

namespace {

void check_agree(const nlohmann::json& found, const nlohmann::json& reference,
                 const std::vector<std::string>& keys) {
  for (const std::string& key : keys) {
    INFO(key);
    CHECK(found.at(key) == reference.at(key));
  }
}

}  // namespace

TEST_CASE("compare agrees with cut") {
  const auto result =
      json_of({"compare", "side-cut", "--set", "cut.spindle_rpm=3200", "--set-b", "cut.axial_depth_mm=6"});
  const auto a = json_of({"cut", "side-cut", "--set", "cut.spindle_rpm=3200"});
  const auto b =
      json_of({"cut", "side-cut", "--set", "cut.spindle_rpm=3200", "--set", "cut.axial_depth_mm=6"});
  const std::vector<std::string> keys{"peak_force_n",      "mean_torque_nm", "mean_power_w", "max_chip_mm",
                                      "multiplier",        "chatter",        "chatter_hz",   "ra_um",
                                      "location_error_um", "mrr_mm3_per_min"};
  check_agree(result["a"], a, keys);
  check_agree(result["b"], b, keys);
  CHECK(result["b"]["mean_force_y_n"] == b["mean_force_n"][1]);
  CHECK(number(result["change"]["mrr_mm3_per_min"]) == Approx(4 * 1.5 * 0.1 * 4 * 3200));
  CHECK(result["settings"] == nlohmann::json::parse(R"([{"key": "cut.axial_depth_mm", "a": 2, "b": 6}])"));
}

TEST_CASE("compare agrees with run and turn, across two kinds of scene") {
  const ScratchFolder folder;
  const std::string program = folder.write("slot.nc", "T1 M6\nS3000 M3\nG0 X-8 Y0 Z-1\nG1 X20 F900\nM30\n");
  const auto result =
      json_of({"compare", program, "hard-turning", "--set-b", "turning.sensor_noise=0.02", "--seed", "7"});
  check_agree(result["a"], json_of({"run", program}),
              {"cycle_time_s", "removed_volume_mm3", "stock_volume_mm3", "peak_force_n", "chatter_time_s",
               "peak_deflection_um"});
  check_agree(
      result["b"], json_of({"turn", "hard-turning", "--set", "turning.sensor_noise=0.02", "--seed", "7"}),
      {"life_s", "volume_cm3", "performance_area", "max_temperature_c", "max_ra_um", "max_true_ra_um"});
  CHECK(result["a"]["life_s"].is_null());
}

TEST_CASE("sweep gives a row for each value, on any number of threads") {
  const ScratchFolder folder;
  std::vector<std::string> arguments{"sweep",     "side-cut",
                                     "--vary",    "cut.radial_depth_mm=4:12:3",
                                     "--results", "mrr_mm3_per_min,peak_force_n",
                                     "--csv",     folder.path("sweep.csv")};
  const auto result = json_of(arguments);
  REQUIRE(result["points"].size() == 3);
  CHECK(number(result["points"][1]["mrr_mm3_per_min"]) == Approx(2 * 8 * 1200));
  CHECK(result["points"][1]["error"].is_null());
  CHECK_THAT(result["points"][2]["error"].get<std::string>(), Catch::Contains("radial_depth_mm"));
  CHECK_THAT(read_bytes(folder.path("sweep.csv")),
             Catch::StartsWith("cut.radial_depth_mm,mrr_mm3_per_min,peak_force_n\n4,") &&
                 Catch::EndsWith("\n12,,\n"));
  arguments.insert(arguments.end(), {"--threads", "1"});
  CHECK(json_of(arguments) == result);
}

TEST_CASE("sweep says what is wrong with its options") {
  for (const auto& [vary, results, cause] :
       std::vector<std::array<std::string, 3>>{{"cut.spindle_rmp=1000,2000", "ra_um", "spindle_rpm"},
                                               {"cut.spindle_rpm=3000", "ra_mu", "ra_um"},
                                               {"cut.spindle_rpm", "ra_um", "KEY=FROM:TO:COUNT"},
                                               {"cut.spindle_rpm=1:2", "ra_um", "FROM:TO:COUNT"},
                                               {"cut.spindle_rpm=1:nan:3", "ra_um", "not a number"},
                                               {"cut.spindle_rpm=1:2:99999", "ra_um", "2 to 1000 points"}}) {
    const Outcome outcome = run_swarf({"sweep", "side-cut", "--vary", vary, "--results", results});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains(cause));
  }
}

TEST_CASE("a bare lathe program differs only by what was set") {
  const ScratchFolder folder;
  const std::string program =
      folder.write("bar.nc", "G18 G21 G7 G90 G95 G97\nT1\nS1500 M3\nG0 X18 Z2\nG1 Z-20 F0.1\nG0 X24\nM2\n");
  const auto result = json_of({"compare", program, "--set-b", "turning.hardness_hrc=60"});
  REQUIRE(result["settings"].size() == 1);
  CHECK(result["settings"][0]["key"] == "turning.hardness_hrc");
  CHECK(number(result["change"]["peak_force_n"]) > 0);
  CHECK(number(result["change"]["removed_volume_mm3"]) == 0);
}
