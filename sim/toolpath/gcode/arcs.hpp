// An arc from its ends and its centre or radius.
#pragma once

#include "sim/toolpath/move.hpp"

namespace swarf::sim::gcode {

struct ArcEnds {
  Vec3 from_mm{0};
  Vec3 to_mm{0};
  int normal_axis = 2;
  bool clockwise = false;
  double tolerance_mm = 0;  // what rounding the program's numbers can explain
};

// A full circle if the ends meet. Throws OpenArc if they are not on one circle.
Arc arc_from_centre(const ArcEnds& ends, Vec3 centre_mm);
// A negative radius takes the longer way round.
Arc arc_from_radius(const ArcEnds& ends, double radius_mm);

inline double cross(const Vec2& a, const Vec2& b) { return a.x * b.y - a.y * b.x; }
inline Vec2 left_of(const Vec2& direction) { return {-direction.y, direction.x}; }
// From a to b, counter-clockwise, between -pi and pi.
double angle_between(const Vec2& a, const Vec2& b);

}  // namespace swarf::sim::gcode
