// Reads a tool's engagement from the stock.
#pragma once

#include "sim/cutter/engagement.hpp"
#include "sim/cutter/tool.hpp"
#include "sim/stock/stock.hpp"

namespace swarf::sim {

// The part of the flutes' surface that faces along `heading` and lies in material, with the tip at tip_mm.
// Read it before cutting the stretch that leads to tip_mm: no earlier point of a straight move touches the
// forward half of the tool, so this is the engagement on arrival. `heading` is a unit vector in part
// coordinates. Material thinner than a fiftieth of a voxel does not count, so a repeated pass is in air.
Engagement read_engagement(const Stock& stock, const Tool& tool, const Vec3& tip_mm, const ToolFrame& frame,
                           const Vec3& heading);

// The cut's cross-section as seen along the heading, which is here in the tool frame.
struct CutSection {
  double axial_depth_mm = 0;
  double radial_depth_mm = 0;
  double area_mm2 = 0;  // times the feed, this is the removal rate
};
CutSection measure_engagement(const Tool& tool, const Engagement& engagement, const Vec3& heading);

}  // namespace swarf::sim
