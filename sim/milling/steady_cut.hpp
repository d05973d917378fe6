// A side cut that goes on until it has settled.
#pragma once

#include <vector>

#include "sim/milling/side_cut.hpp"
#include "sim/milling/teeth.hpp"

namespace swarf::sim {

// The engagement with a block whose top is axial_depth_mm above the tip, and whose face is radial_depth_mm
// inside the tool's full radius. With a clockwise spindle the block is at +y for up milling, and -y for down.
CutConditions side_cut_conditions(const Tool& tool, const SideCut& cut);

// The area of the cut's cross-section times the feed rate.
double removal_mm3_per_min(const Tool& tool, const SideCut& cut);

struct SteadyCut {
  Vec3 mean_force_n{0};
  double peak_force_n = 0;  // the largest resultant normal to the tool's axis
  double mean_torque_nm = 0;
  double mean_power_w = 0;
  double max_chip_mm = 0;
  double mrr_mm3_per_min = 0;
  std::vector<ToothSample> samples;  // whole revolutions, evenly spaced
};

SteadyCut simulate_side_cut(const CutterModel& cutter, const Material& material, const SideCut& cut);

}  // namespace swarf::sim
