// Where a program's loops, branches, subroutines and labels are. Places are indices into its Source.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sim/toolpath/gcode/source.hpp"

namespace swarf::sim::gcode {

enum class Keyword {
  program,  // O1234
  sub,
  endsub,
  call,
  return_,
  if_,
  elseif,
  else_,
  endif,
  while_,
  endwhile,
  do_,
  do_while,
  repeat,
  endrepeat,
  break_,
  continue_,
  macro_while,  // WHILE [...] DO1, or DO1 alone
  macro_end,
};

struct Statement {
  Keyword keyword = Keyword::program;
  std::string_view label;  // "100", "<NAME>", or an expression in brackets
  std::string_view arguments;
  std::size_t opener = 0;  // for what ends, continues or leaves a construct: its first line
  std::size_t next = 0;    // for what opens a construct or a branch: the next branch, or the last line
};

class Outline {
 public:
  // Throws if the constructs do not nest.
  explicit Outline(const Source& source);

  // Null for an ordinary line.
  const Statement* statement(std::size_t index) const;
  std::optional<std::size_t> subprogram(std::string_view label) const;
  // The line with this N word in the same program as `from`, looking forwards first.
  std::optional<std::size_t> labelled(int label, std::size_t from);

 private:
  void link(std::size_t index, Statement& statement);
  std::size_t close(std::size_t index, const Statement& statement, std::initializer_list<Keyword> openers);

  const Source& source_;
  std::unordered_map<std::size_t, Statement> statements_;
  std::map<std::string_view, std::size_t> subprograms_;
  std::vector<std::size_t> program_starts_;
  std::vector<std::size_t> open_;
  std::vector<std::pair<int, std::size_t>> labels_;  // sorted; made at the first jump
};

}  // namespace swarf::sim::gcode
