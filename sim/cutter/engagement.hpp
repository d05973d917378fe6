// Where a tool's surface is in the material.
#pragma once

#include <vector>

namespace swarf::sim {

// A rectangle of the tool's unrolled surface. Lengths run along the Profile from the centre of the tip.
// Angles run clockwise from the tool frame's +y, seen from the spindle: the point at θ is r·(sin θ, cos θ).
struct EngagedPatch {
  double from_edge_mm = 0;
  double to_edge_mm = 0;
  double entry_rad = 0;  // in [0, 2π)
  double exit_rad = 0;   // in (entry, entry + 2π]

  bool operator==(const EngagedPatch&) const = default;
};

// Patches that do not overlap, from the tip upwards. Empty in air.
using Engagement = std::vector<EngagedPatch>;

}  // namespace swarf::sim
