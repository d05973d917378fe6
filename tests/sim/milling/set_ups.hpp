// Tools and materials from the papers.
#pragma once

#include <cmath>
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

// The usual one-mode benchmark, with straight flutes.
inline sim::Tool classic_tool() {
  return {.helix_deg = 0, .modes = std::vector<sim::Mode>{{sim::Axis::x, 922, 0.011, 1.34005e6}}};
}

// The damping paper's tool, with straight flutes and no runout.
inline sim::Tool tapped_tool() {
  return {
      .flutes = 4,
      .helix_deg = 0,
      .modes = std::vector<sim::Mode>{{sim::Axis::x, 1044, 0.035, 7.23e6}, {sim::Axis::y, 1138, 0.042, 4e6}}};
}

inline sim::Material plain_7075() { return material_of({987, 397}); }

// The same cut with everything turned clockwise about the tool's axis.
inline sim::Vec3 turned(const sim::Vec3& v, double rad) {
  return {v.x * std::cos(rad) + v.y * std::sin(rad), v.y * std::cos(rad) - v.x * std::sin(rad), v.z};
}
inline sim::CutConditions turned(sim::CutConditions conditions, double rad) {
  conditions.feed_mm_per_tooth = turned(conditions.feed_mm_per_tooth, rad);
  for (sim::EngagedPatch& patch : conditions.engagement) {
    const double arc_rad = patch.exit_rad - patch.entry_rad;
    patch.entry_rad = std::fmod(patch.entry_rad + rad, sim::two_pi);
    patch.exit_rad = patch.entry_rad + arc_rad;
  }
  return conditions;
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
