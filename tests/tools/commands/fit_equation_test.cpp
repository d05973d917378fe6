#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("fit equation predicts the synthetic test table, and its text gives its error") {
  std::vector<std::string> arguments = {
      "fit",   "equation", "builtin:tables/synthetic-contact-length.csv",     "--target", "lc", "--inputs",
      "v,f,d", "--test",   "builtin:tables/synthetic-contact-length-test.csv"};
  const nlohmann::json found = json_of(arguments);
  CHECK(number(found["test_r2"]) >= 0.98);
  CHECK(found["rows"] == 37);
  CHECK(found["front"].size() > 3);
  arguments.insert(arguments.end(), {"--formula", found["equation"].get<std::string>()});
  CHECK(json_of(arguments)["rmse"] == found["rmse"]);
}

TEST_CASE("fit equation names its inputs, and refuses bad input") {
  const ScratchFolder folder;
  const std::string file =
      folder.write("t.csv", "Feed rate [mm];Ra;one\n0,5;0,5;1\n1;2;1\n2;8;1\n3;18;1\n4;;1\n5;50;1\n6;72;1\n");
  const nlohmann::json found = json_of({"fit", "equation", file, "--target", "2", "--inputs", "feed rate"});
  CHECK(found["equation"] == "2*Feed_rate^2");
  CHECK(found["inputs"][0]["column"] == "Feed rate");
  CHECK(found["test_r2"].is_null());
  CHECK(found["warnings"][0]["line"] == 6);
  for (const auto& [target, cause] :
       {std::pair("Rz", "no column 'Rz'"), std::pair("1", "twice"), std::pair("one", "every row")}) {
    const Outcome outcome = run_swarf({"fit", "equation", file, "--target", target, "--inputs", "1"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("t.csv") && Contains(cause));
  }
}
