// What a look over the whole program tells about the control it was written for.
#pragma once

#include "sim/toolpath/gcode/source.hpp"

namespace swarf::sim::gcode {

struct Dialect {
  bool linuxcnc = false;         // has o-word statements or named parameters
  bool fanuc = false;            // has a program number, macro B or the like, and nothing of LinuxCNC's
  bool macro_b = false;          // has G65, GOTO or WHILE, so variables can be vacant
  bool trailing_points = false;  // writes "X10."
  bool has_m6 = false;
  bool mentions_spindle = false;  // has S, M3 or M4
  bool has_z = false;
  int lathe_line = 0;  // the first line that marks it as a lathe program, or 0
};

Dialect survey(const Source& source);

}  // namespace swarf::sim::gcode
