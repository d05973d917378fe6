// The machine that runs a program.
#pragma once

#include <array>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

struct Machine {
  double rapid_mm_per_min = 10000;
  double max_feed_mm_per_min = 10000;
  // Assumed, with a warning, where a program never gives a speed.
  double default_spindle_rpm = 6000;
  // The origins of G54 to G59 in part coordinates, until the program sets its own.
  std::array<Vec3, 6> work_offsets_mm{};

  bool operator==(const Machine&) const = default;
};

}  // namespace swarf::sim
