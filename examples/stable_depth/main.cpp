// Deepens a side cut until it chatters, using swarf's sim library.
#include <cstdio>

#include "sim/milling/steady_cut.hpp"
#include "sim/milling/tfea/stability.hpp"

int main() {
  namespace sim = swarf::sim;
  sim::Tool tool;  // with no measured modes, it bends as a finite-element beam
  tool.diameter_mm = 12;
  tool.shank_diameter_mm = 12;
  tool.flutes = 2;
  tool.overhang_mm = 70;
  const sim::CutterModel cutter = sim::make_cutter_model(tool);
  const sim::Material aluminium{.coefficients = {.ktc_n_per_mm2 = 700, .krc_n_per_mm2 = 200}};

  for (const double depth_mm : {0.25, 0.5, 1.0, 2.0, 4.0, 8.0}) {
    const sim::SideCut cut{.spindle_rpm = 9000, .axial_depth_mm = depth_mm, .radial_depth_mm = 3};
    const sim::Stability stability = sim::analyse_stability(cutter, aluminium, cut);
    if (!stability.stable()) {
      std::printf("%.2f mm: chatters at %.0f Hz\n", depth_mm, stability.chatter_hz.value_or(0));
      break;
    }
    const sim::SteadyCut steady = sim::simulate_side_cut(cutter, aluminium, cut);
    std::printf("%.2f mm: stable, with a peak force of %.1f N\n", depth_mm, steady.peak_force_n);
  }
}
