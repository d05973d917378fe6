// Works out the tools and stock of a bare program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/toolpath/program.hpp"

namespace swarf::sim {

struct GuessedTool {
  Tool tool;
  int line = 0;       // the comment that describes it; 0 if there is none
  std::string basis;  // one sentence for the user: what was read and what was assumed
  // Its G41/G42 must shift nothing: read the program with ReadOptions::wear_compensation.
  bool wear_compensation = false;
};

// One tool for each number that the moves use, in order of first use, long enough for the program's depth.
// `program` was read with no tools.
std::vector<GuessedTool> guess_tools(std::string_view text, const Program& program);

struct GuessedStock {
  Box box;
  std::string basis;
};

// A block around the cutting moves, with a top that the program's rapids clear where that is possible.
GuessedStock guess_stock(const Program& program, const std::vector<Tool>& tools);

}  // namespace swarf::sim
