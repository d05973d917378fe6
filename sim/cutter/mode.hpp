// One way in which a tool vibrates.
#pragma once

namespace swarf::sim {

// Of the tool frame, which does not turn with the spindle.
enum class Axis { x, y };

// Seen at the tip: q'' + 2ζω·q' + ω²·q = ω²·F/k.
struct Mode {
  Axis axis = Axis::x;
  double frequency_hz = 1000;
  double damping_ratio = 0.03;
  double stiffness_n_per_m = 1e7;

  bool operator==(const Mode&) const = default;
};

}  // namespace swarf::sim
