// Runs a program to learn what each line means.
#pragma once

#include "sim/toolpath/gcode/control.hpp"
#include "sim/toolpath/rewrite/rewrite.hpp"

namespace swarf::sim::rewrite {

struct TracedLine {
  bool ran = false;
  gcode::Modes modes;  // in which it moved
  bool has_feed = false;
  FeedFreedom freedom = FeedFreedom::whole;
  double share_of_feed = 1;  // under 1 where the machine cannot reach it
  // Of a line that may be split, in the program's own coordinates.
  Vec3 from_mm{0};
  Vec3 to_mm{0};
  std::optional<Arc> arc;
};

// Line 1 is first. The program must run each line at most once.
std::vector<TracedLine> trace_lines(std::string_view text, const ReadOptions& options);

// The first line with a loop, branch, call or variable, or 0.
int first_indirect_line(std::string_view text);

// The lines in the order they run, with numbers for expressions, and with every comment.
std::string expand(std::string_view text, const ReadOptions& options);

}  // namespace swarf::sim::rewrite
