// The lowest unstable depth at one speed. For this folder only.
#pragma once

#include "sim/milling/tfea/lobes.hpp"

namespace swarf::sim::tfea {

// About the depth at which the cut could first feed a vibration as fast as damping drains it, were every
// phase the worst. The true limit is several times more. It is at most the flute length.
double safe_depth_mm(const CutterModel& cutter, const Material& material, SideCut cut);

// At the cut's own speed. Throws Stopped.
StabilityLimit find_limit(const CutterModel& cutter, const Material& material, const SideCut& cut,
                          double max_depth_mm, const std::stop_token& stop);

}  // namespace swarf::sim::tfea
