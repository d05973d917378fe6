#include "sim/milling/teeth.hpp"

#include <cmath>

#include "sim/milling/cut_plan.hpp"
#include "sim/milling/slices.hpp"

namespace swarf::sim {
namespace {

// The spindle's place on a plan's grid of angles. Counting steps keeps every tooth pass exactly alike.
class Spindle {
 public:
  Spindle(const CutPlan& plan, const ToothState& state) : plan_(plan) {
    if (plan.turn == 0) return;
    step_ = static_cast<int>(std::lround(state.spindle_rad / plan.step_rad) % plan.steps_per_turn());
    in_tooth_ = (plan.steps_per_turn() + plan.turn * step_) % plan.steps_per_tooth;
  }

  void advance(ToothState& state) {
    state.time_s += plan_.step_s;
    if (plan_.turn == 0) return;
    step_ += plan_.turn;
    if (step_ == plan_.steps_per_turn()) step_ = 0;
    if (step_ < 0) step_ += plan_.steps_per_turn();
    state.spindle_rad = step_ * plan_.step_rad;
    if (++in_tooth_ < plan_.steps_per_tooth) return;
    in_tooth_ = 0;
    ++state.tooth_passes;
  }

 private:
  const CutPlan& plan_;
  int step_ = 0;
  int in_tooth_ = 0;
};

}  // namespace

void run_teeth(const CutPlan& plan, ToothState& state, double until_s, std::vector<ToothSample>& samples) {
  Spindle spindle(plan, state);
  while (state.time_s + plan.step_s <= until_s) {
    spindle.advance(state);
    ToothSample& sample = samples.emplace_back();
    sample.time_s = state.time_s;
    sample.spindle_rad = static_cast<float>(state.spindle_rad);
    if (plan.blocks.empty()) continue;
    const SliceLoad load = slice_load(plan, sample.spindle_rad);
    sample.force_n = load.force_n;
    sample.torque_nm = load.torque_nm;
    sample.power_w = load.torque_nm * plan.spindle_rad_per_s;
    sample.chip_mm = load.chip_mm;
  }
}

std::vector<ChipSlice> chips_now(const CutPlan& plan, const ToothState& state) {
  return slice_chips(plan, static_cast<float>(state.spindle_rad));
}

}  // namespace swarf::sim
