// The textbook cut: straight along +x, at constant depths.
#pragma once

namespace swarf::sim {

enum class MillingDirection { down, up };

struct SideCut {
  double spindle_rpm = 3000;
  double feed_mm_per_tooth = 0.1;
  double axial_depth_mm = 2;
  double radial_depth_mm = 1.5;
  MillingDirection direction = MillingDirection::down;

  bool operator==(const SideCut&) const = default;
};

}  // namespace swarf::sim
