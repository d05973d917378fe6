// The laps that make up a spiral.
#pragma once

#include <vector>

#include "sim/blade/region.hpp"

namespace swarf::sim {

struct WallLap {
  std::vector<Vec3> descending_mm;  // from the height before to this one
  std::vector<Vec3> level_mm;       // at this height
  double step_mm = 0;               // how far the steps that it leaves on a leaning wall exceed the allowance
};

struct WallStyle {
  double corner_radius_mm = 0;  // of the tool
  double deepest_mm = 0;        // how far it may cut into the allowance, to centre its steps on it
  bool clockwise = false;
};

// One lap for each outline but the first, each starting where the last one ended. They run as the style says.
std::vector<WallLap> wall_laps(const std::vector<Polygon>& outlines, const std::vector<double>& heights_mm,
                               const WallStyle& style);

struct Stepover {
  double widest_mm = 0;
  double cleared_radius_mm = 0;  // of the tool, at the height that ridges between laps may have
};

// Offsets of the core, outermost first and counter-clockwise, that leave no stock except what a lap of the
// core itself removes. Throws InputError if that takes an absurd number.
Region outer_laps(const Region& core, const Region& stock, const Stepover& stepover);

}  // namespace swarf::sim
