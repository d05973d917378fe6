// Where an upright tool may not go, height by height.
#pragma once

#include <vector>

#include "sim/blade/region.hpp"
#include "sim/cutter/tool.hpp"

namespace swarf::sim {

// For each of the descending heights, the outline of all that lies above it.
std::vector<Region> silhouettes(const TriangleMesh& mesh, const std::vector<double>& heights_mm);

struct KeepOut {
  std::vector<Polygon> outlines;  // one for each height, around the places that the tool's axis must avoid
  bool widened = false;           // for a shank or holder that is wider than the flutes
};

// With its tip at each of the descending heights and its axis on the outline, the tool just leaves the
// allowance on the part. Its shank and holder clear what laps that are `lap_mm` apart leave above.
// Throws InputError unless the part is one piece at every height.
KeepOut keep_out(const TriangleMesh& part, const Tool& tool, double allowance_mm,
                 const std::vector<double>& heights_mm, double lap_mm);

}  // namespace swarf::sim
