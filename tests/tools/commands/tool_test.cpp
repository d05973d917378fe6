#include "tests/tools/commands/json.hpp"

using namespace swarf::test;

TEST_CASE("tool gives a solid bar its textbook frequencies and stiffness") {
  const ScratchFolder folder;
  const std::string scene = folder.write("bar.toml",
                                         "[[tool]]\ndiameter_mm = 12\noverhang_mm = 78\nsection = "
                                         "\"solid\"\nyoungs_modulus_gpa = 200\ndensity_kg_per_m3 = 8600\n");
  const auto result = json_of({"tool", scene});
  for (const int axis : {0, 1}) {
    CHECK(number(result.at("modes").at(axis).at("frequency_hz")) == Approx(1330.7).epsilon(1e-3));
    CHECK(number(result.at("modes").at(2 + axis).at("frequency_hz")) == Approx(8339.1).epsilon(1e-3));
    CHECK(number(result.at("tip_stiffness_n_per_m").at(axis)) == Approx(1.2870e6).epsilon(1e-3));
  }
  CHECK(number(result.at("section").at("area_mm2")) == Approx(113.097).epsilon(1e-3));
}

TEST_CASE("tool gives measured modes in ascending order, and null along a rigid axis") {
  const ScratchFolder folder;
  const auto result = json_of({"tool", folder.write("tap.toml", R"([[tool]]
diameter_mm = 10
modes = [{ axis = "x", frequency_hz = 2000, damping_ratio = 0.02, stiffness_n_per_m = 6e6 },
         { axis = "x", frequency_hz = 900, damping_ratio = 0.01, stiffness_n_per_m = 3e6 }]
)")});
  REQUIRE(result.at("modes").size() == 2);
  CHECK(result["modes"][0] ==
        nlohmann::json{
            {"axis", "x"}, {"frequency_hz", 900}, {"damping_ratio", 0.01}, {"stiffness_n_per_m", 3e6}});
  CHECK(number(result.at("tip_stiffness_n_per_m").at(0)) == Approx(2e6));
  CHECK(result.at("tip_stiffness_n_per_m").at(1).is_null());
  CHECK(result.at("beam").at("modes").size() == 6);
}

TEST_CASE("tool guesses a bare program's tool") {
  const ScratchFolder folder;
  const std::string program = folder.write(
      "slot.nc", "(T1 D=6 flat end mill)\nT1 M6\nS8000 M3\nG0 X0 Y0 Z2\nG1 Z-2 F600\nG1 X20\nM30\n");
  CHECK_THAT(run_swarf({"tool", program}).out, Catch::Contains("6 mm flat") && Catch::Contains("mode 6"));
}
