// The convex solids of revolution that a tool sweeps through the stock.
#pragma once

#include "sim/base/geometry.hpp"
#include "sim/cutter/tool.hpp"

namespace swarf::sim {

// A cylinder on the tool's axis whose lower end is flat, rounded or pointed. Heights run from the tip.
struct Body {
  double bottom_mm = 0;
  double top_mm = 0;
  double radius_mm = 0;
  double corner_radius_mm = 0;
  double point_height_mm = 0;  // of a cone

  bool empty() const { return top_mm <= bottom_mm || radius_mm <= 0; }
  bool operator==(const Body&) const = default;
};

Body flute_body(const Tool& tool);
Body shank_body(const Tool& tool);
Body holder_body(const Tool& tool);

// The body with this much taken off all round.
Body inset(const Body& body, double margin_mm);

// The box around the body with the tool's tip at the origin.
Box bounds(const Body& body, const Vec3& axis);

}  // namespace swarf::sim
