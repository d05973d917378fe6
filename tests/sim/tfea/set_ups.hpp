// Cuts whose stability is known.
#pragma once

#include "sim/milling/tfea/lobes.hpp"

namespace swarf::test {

struct SetUp {
  sim::CutterModel cutter;
  sim::Material material;
  sim::SideCut cut;

  sim::SideCut at(double rpm, double depth_mm) const {
    sim::SideCut result = cut;
    result.spindle_rpm = rpm;
    result.axial_depth_mm = depth_mm;
    return result;
  }
  double multiplier(double rpm, double depth_mm) const {
    return largest_multiplier(cutter, material, at(rpm, depth_mm));
  }
  sim::StabilityLimit limit(double rpm, double max_depth_mm = 10) const {
    return stability_limits(cutter, material, cut, {{rpm}, max_depth_mm})->front();
  }
};

// The one-mode case that the literature compares its methods on.
inline SetUp classic(double immersion) {
  return {{.tool = {.flutes = 2, .helix_deg = 0}, .modes = {{sim::Axis::x, 922, 0.011, 1.34005e6}}},
          {.coefficients = {600, 200}},
          {.radial_depth_mm = 10 * immersion}};
}

inline SetUp al7075(sim::MillingDirection direction) {
  return {{.tool = {.flutes = 4, .helix_deg = 0},
           .modes = {{sim::Axis::x, 1044, 0.035, 7.23e6}, {sim::Axis::y, 1138, 0.042, 4e6}}},
          {.coefficients = {987, 397}},
          {.direction = direction}};
}

// The paper's side cut, with its helix and process damping.
inline SetUp side_cut() {
  SetUp set_up = al7075(sim::MillingDirection::up);
  set_up.cutter.tool.helix_deg = 30;
  set_up.material.process_damping = sim::DampingLaw{2, 600, 0.16, 3000, 0.054};
  return set_up;
}

// Two bending modes an axis, whose shapes change along the flutes.
inline SetUp beam_like() {
  SetUp set_up = al7075(sim::MillingDirection::down);
  set_up.cutter.tool.helix_deg = 30;
  set_up.cutter.modes = {{sim::Axis::x, 1600, 0.03, 3e6},
                         {sim::Axis::y, 1700, 0.03, 3.3e6},
                         {sim::Axis::x, 9000, 0.03, 6e7},
                         {sim::Axis::y, 9800, 0.03, 7e7}};
  const std::vector<double> first{1, 0.66, 0.34, 0.1, 0}, second{1, -0.13, -0.71, -0.42, 0};
  set_up.cutter.shapes = {first, first, second, second};
  return set_up;
}

}  // namespace swarf::test
