// Runs the swarf program as a user would.
#pragma once

#include <string>
#include <vector>

namespace swarf::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

// With no display. The program is $SWARF_PROGRAM, or else the one beside the test.
Outcome run_swarf(const std::vector<std::string>& arguments);

}  // namespace swarf::test
