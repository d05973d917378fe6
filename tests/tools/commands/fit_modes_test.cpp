#include "tests/sim/modal/tap.hpp"
#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("fit modes prints modes that a scene accepts, and refuses bad options") {
  const ScratchFolder folder;
  const std::string file = folder.write("tap.txt", tap_text(7));
  const nlohmann::json found = json_of({"fit", "modes", file, "--axis", "y", "--columns", "1,2,3"});
  REQUIRE(found["modes"].size() == 5);
  CHECK(found["modes"][2]["axis"] == "y");
  CHECK(number(found["modes"][2]["frequency_hz"]) == Approx(1100).epsilon(0.005));

  const Outcome text =
      run_swarf({"fit", "modes", file, "--from-hz", "800", "--to-hz", "1500", "--modes", "2"});
  const std::string scene = folder.write("s.toml", "[[tool]]\ndiameter_mm = 10\n" + text.out);
  CHECK(number(json_of({"tool", scene})["modes"][1]["stiffness_n_per_m"]) == Approx(1.2e7).epsilon(0.05));

  for (const auto& [option, cause] : {std::pair("--axis", "x or y"), std::pair("--modes", "1 to 16"),
                                      std::pair("--unit", "g/N"), std::pair("--from-hz", "0 points")}) {
    const Outcome outcome = run_swarf({"fit", "modes", file, option, "9999"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
  }
}
