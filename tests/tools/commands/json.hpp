#pragma once

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace swarf::test {

// Runs a command with --json, which must succeed.
inline nlohmann::json json_of(std::vector<std::string> arguments) {
  arguments.emplace_back("--json");
  const Outcome outcome = run_swarf(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  nlohmann::json result = nlohmann::json::parse(outcome.out);
  CHECK(result.at("warnings").is_array());
  return result;
}

inline double number(const nlohmann::json& value) { return value.get<double>(); }

}  // namespace swarf::test
