// The chips and forces of all slices at one instant, for this folder only.
#pragma once

#include <vector>

#include "sim/milling/cut_plan.hpp"

namespace swarf::sim {

struct SliceLoad {
  glm::vec3 force_n{0};
  float torque_nm = 0;
  float chip_mm = 0;  // the thickest
};

SliceLoad slice_load(const CutPlan& plan, float spindle_rad);
std::vector<ChipSlice> slice_chips(const CutPlan& plan, float spindle_rad);

}  // namespace swarf::sim
