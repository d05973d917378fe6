// The machine that runs a program.
#pragma once

#include <array>

#include "sim/toolpath/kinematics.hpp"

namespace swarf::sim {

struct Machine {
  double rapid_mm_per_min = 10000;
  double max_feed_mm_per_min = 10000;
  // Assumed, with a warning, where a program never gives a speed.
  double default_spindle_rpm = 6000;
  // The origins of G54 to G59 in part coordinates, until the program sets its own.
  std::array<Vec3, 6> work_offsets_mm{};
  // With no axes, a program's own words choose them.
  Kinematics kinematics;
  double rotary_rapid_deg_per_min = 10800;  // also the limit of a feed

  bool operator==(const Machine&) const = default;
};

}  // namespace swarf::sim
