#include <cmath>

#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

namespace {

nlohmann::json optimise(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"optimise", "side-cut", "--set", "optimise.population=8", "--set",
                                       "optimise.generations=3", "--set", "optimise.grid_points=25"});
  return json_of(arguments);
}

}  // namespace

TEST_CASE("the optimiser's best cut is what swarf cut finds there") {
  const nlohmann::json result = optimise({"--algorithm", "pso", "--seed", "4"});
  const nlohmann::json& best = result.at("best");
  CHECK(result.at("evaluations") == 32);
  CHECK(result.at("convergence").back().at("objective") == best.at("objective"));
  CHECK_FALSE(result.at("front").empty());
  const nlohmann::json cut =
      json_of({"cut", "side-cut", "--set", "cut.spindle_rpm=" + best.at("spindle_rpm").dump(), "--set",
               "cut.axial_depth_mm=" + best.at("axial_depth_mm").dump()});
  CHECK(cut.at("chatter") == false);
  CHECK(number(best.at("ra_um")) == Approx(number(cut.at("ra_um"))).epsilon(0.005));
  CHECK(number(best.at("multiplier")) == Approx(number(cut.at("multiplier"))).epsilon(0.005));
}

TEST_CASE("a comparison tabulates the runs that each seed gives alone") {
  const nlohmann::json result = optimise({"--compare", "2", "--set", "optimise.axial_depth_mm=[2.5,2.5]"});
  const nlohmann::json& row = result.at("comparison").at(1);
  const double first = number(row.at("runs").at(0).at("objective"));
  const nlohmann::json second =
      optimise({"--algorithm", "pso", "--seed", "2", "--set", "optimise.axial_depth_mm=[2.5,2.5]"})
          .at("best");
  const double other = number(second.at("objective"));
  CHECK(number(row.at("best").at("objective")) == std::min(first, other));
  CHECK(number(row.at("mean")) == Approx((first + other) / 2));
  CHECK(number(row.at("deviation")) == Approx(std::abs(first - other) / std::sqrt(2)));
  const double target = 1.01 * number(result.at("best").at("objective"));
  CHECK(row.at("converged_runs") == (first <= target) + (other <= target));
}

TEST_CASE("optimise says why nothing is feasible, and refuses bad options") {
  const nlohmann::json result = optimise({"--set", "optimise.axial_depth_mm=[7,9]"});
  CHECK(result.at("best").is_null());
  CHECK_THAT(result.at("reason").get<std::string>(), Contains("Stability binds"));
  for (const std::string option : {"--algorithm", "--compare"}) {
    const Outcome outcome = run_swarf({"optimise", "side-cut", option, "0"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(option));
  }
}
