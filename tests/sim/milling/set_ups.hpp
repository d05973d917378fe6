// Tools and materials from the papers.
#pragma once

#include <vector>

#include "sim/milling/steady_cut.hpp"

namespace swarf::test {

inline sim::Tool rigid_tool(sim::ToolShape shape = sim::ToolShape::flat, int flutes = 2) {
  sim::Tool tool = sim::typical_tool(shape, 12);
  tool.flutes = flutes;
  tool.modes = std::vector<sim::Mode>{};
  return tool;
}

inline sim::Material material_of(const sim::Coefficients& coefficients) {
  return {.coefficients = coefficients};
}

inline std::vector<sim::ToothSample> run_turns(const sim::CutterModel& cutter, const sim::Material& material,
                                               const sim::CutConditions& conditions, int turns) {
  const auto plan = sim::plan_cut(cutter, material, conditions);
  sim::ToothState state;
  std::vector<sim::ToothSample> samples;
  sim::run_teeth(*plan, state, turns * 60 / std::abs(conditions.spindle_rpm) + 1e-9, samples);
  return samples;
}

inline sim::Vec3 mean_force_n(const std::vector<sim::ToothSample>& samples) {
  sim::Vec3 sum{0};
  for (const sim::ToothSample& sample : samples) sum += sample.force_n;
  return sum / static_cast<double>(samples.size());
}

}  // namespace swarf::test
