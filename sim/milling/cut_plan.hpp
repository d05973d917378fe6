// The inside of a CutPlan, for this folder only.
#pragma once

#include <vector>

#include "sim/milling/teeth.hpp"

namespace swarf::sim {

// Four floats that every operator works on at once.
using Lanes = float __attribute__((vector_size(16)));
inline constexpr int lane_count = 4;

// Four slices of the engagement. A flute's phase is its angle at the tip. Phases and angles are mirrored for
// a left-hand tool, so that they always grow with time. A spare lane has no length and is never covered.
struct SliceBlock {
  Lanes mid_phase_rad{};  // when the flute is in the middle of the slice's arc; in [0, 2π)
  Lanes half_arc_rad{};
  Lanes half_span_rad{};  // of the angles that the slice's edge covers: its helix lag, or one step if more
  Lanes per_span{};
  Lanes sin_lag{};
  Lanes cos_lag{};
  Lanes from_edge_mm{};
  Lanes length_mm{};
  Lanes radius_mm{};
  Lanes height_mm{};
  Lanes normal_radial{};
  Lanes normal_axial{};
  Lanes entry_rad{};
  // No lane is covered while the phase is further than reach_rad from centre_rad.
  float centre_rad = 0;
  float reach_rad = 0;
};

struct CutPlan {
  int flutes = 1;
  int turn = 1;  // 1 clockwise, -1 counter-clockwise, 0 stopped
  int steps_per_tooth = 1;
  double step_rad = 0;
  double step_s = 0;
  float spindle_rad_per_s = 0;  // never negative
  float sin_pitch = 0;
  float cos_pitch = 1;
  glm::vec3 feed_mm{0};  // for each tooth
  Coefficients coefficients;
  std::vector<SliceBlock> blocks;

  int steps_per_turn() const { return flutes * steps_per_tooth; }
};

}  // namespace swarf::sim
