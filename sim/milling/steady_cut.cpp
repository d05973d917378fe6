#include "sim/milling/steady_cut.hpp"

#include <algorithm>
#include <cmath>

#include "sim/milling/cut_plan.hpp"

namespace swarf::sim {
namespace {

constexpr int recorded_turns = 4;

void summarise(SteadyCut& result) {
  const double share = 1.0 / result.samples.size();
  for (const ToothSample& sample : result.samples) {
    result.mean_force_n += share * Vec3(sample.force_n);
    result.mean_torque_nm += share * sample.torque_nm;
    result.mean_power_w += share * sample.power_w;
    result.peak_force_n = std::max(result.peak_force_n, glm::length(Vec2(sample.force_n)));
    result.max_chip_mm = std::max<double>(result.max_chip_mm, sample.chip_mm);
  }
}

}  // namespace

SteadyCut simulate_side_cut(const CutterModel& cutter, const Material& material, const SideCut& cut) {
  const auto plan = plan_cut(cutter, material, side_cut_conditions(cutter.tool, cut), Resolution::fine);
  SteadyCut result{.mrr_mm3_per_min = removal_mm3_per_min(cutter.tool, cut)};
  ToothState state;
  run_teeth(*plan, state, (recorded_turns * plan->steps_per_turn() + 0.5) * plan->step_s, result.samples);
  summarise(result);
  return result;
}

}  // namespace swarf::sim
