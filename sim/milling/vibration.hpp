// The stages of a flexible tool's time step, for this folder only.
#pragma once

#include <cmath>

#include "sim/milling/slices.hpp"

namespace swarf::sim {

// Whether the state's history is on this plan's grid of angles.
bool fits(const CutPlan& plan, const VibrationState& vibration);
// Moves it there, waking the tool if the plan cuts.
void fit_vibration(const CutPlan& plan, VibrationState& vibration);

inline void swing(const FreeStep& step, ModeMotion& motion) {
  motion = {step.qq * motion.q_mm + step.qv * motion.v_mm_per_s,
            step.vq * motion.q_mm + step.vv * motion.v_mm_per_s};
  // Denormal numbers are slow.
  if (std::abs(motion.q_mm) + std::abs(motion.v_mm_per_s) < 1e-15) motion = {};
}

// Lets every mode swing freely for one step, and records where the tool then is.
void swing(const CutPlan& plan, VibrationState& vibration);
// Adds the tool's own motion since each earlier pass.
void add_vibration(const CutPlan& plan, const VibrationState& vibration, Instant& instant);
// Gives the modes this step's impulse, and returns the tip's displacement in mm.
Vec2 push_tool(const CutPlan& plan, const SliceLoad& load, ToothState& state);

}  // namespace swarf::sim
