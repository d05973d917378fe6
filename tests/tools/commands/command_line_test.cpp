#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("a mistyped command line says which word is wrong, and what was meant") {
  const auto refusal = [](const std::vector<std::string>& arguments) {
    const Outcome outcome = run_swarf(arguments);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK_THAT(refusal({"runn", "steps"}), Contains("'runn' is not a command; did you mean run?"));
  CHECK_THAT(refusal({"cut", "side-cut", "--cvs", "a"}),
             Contains("--cvs is not an option of swarf cut") && Contains("--csv"));
  CHECK_THAT(refusal({"cut", "side-cut", "more"}), Contains("'more' is one argument too many"));
  CHECK_THAT(refusal({"a.nc", "b.nc"}), Contains("'b.nc' is one argument too many"));
}
