// G-code becomes timed moves.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/cutter/tool.hpp"
#include "sim/toolpath/machine.hpp"
#include "sim/toolpath/move.hpp"

namespace swarf::sim {

struct Program {
  std::vector<Move> moves;  // each starts where the last one ended
  std::vector<Warning> warnings;
};

struct ReadOptions {
  std::string name = "program";  // the file, for messages
  Machine machine;
  // For G41/G42. A tool that is not listed has zero diameter. The first is in the spindle at the start.
  std::vector<Tool> tools;
  // The top of the stock. Home positions, and the approach to the first position, stay above it.
  std::optional<double> stock_top_mm;
};

// `text` is decoded already (text_file.hpp). Throws InputError naming the line.
Program read_program(std::string_view text, const ReadOptions& options);

double feed_length_mm(const Program& program);
double cycle_time_s(const Program& program);

}  // namespace swarf::sim
