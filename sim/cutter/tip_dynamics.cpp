#include <algorithm>
#include <utility>

#include "sim/cutter/beam.hpp"

namespace swarf::sim {

TipDynamics tip_dynamics(const Tool& tool) {
  TipDynamics tip;
  if (!tool.modes) {
    const Beam beam = analyse_beam(tool);
    for (const BeamMode& mode : beam.modes) tip.modes.push_back(mode.mode);
    tip.stiffness_n_per_m = beam.tip_stiffness_n_per_m;
    return tip;
  }
  tip.modes = *tool.modes;
  std::ranges::sort(tip.modes, {}, [](const Mode& mode) { return std::pair{mode.frequency_hz, mode.axis}; });
  for (const Axis axis : {Axis::x, Axis::y}) {
    const double compliance_m_per_n = tip_response_m_per_n(tip.modes, axis, 0).real();
    tip.stiffness_n_per_m[static_cast<int>(axis)] =
        compliance_m_per_n > 0 ? 1 / compliance_m_per_n : infinity;
  }
  return tip;
}

std::complex<double> tip_response_m_per_n(std::span<const Mode> modes, Axis axis, double frequency_hz) {
  std::complex<double> sum = 0;
  for (const Mode& mode : modes) {
    if (mode.axis != axis) continue;
    const double r = frequency_hz / mode.frequency_hz;
    sum += 1.0 / (mode.stiffness_n_per_m * std::complex{1 - r * r, 2 * mode.damping_ratio * r});
  }
  return sum;
}

}  // namespace swarf::sim
