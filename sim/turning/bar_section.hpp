// A bar's half section as trapezoids: slabs along z, each holding spans of material between two lines.
#pragma once

#include "sim/turning/bar.hpp"

namespace swarf::sim {

struct Bar::Section {
  struct Line {
    Vec2 point_mm{0};
    double slope = 0;
    FeedMarks marks;

    double at(double z_mm) const { return point_mm.y + slope * (z_mm - point_mm.x); }
  };
  struct Span {
    Line inner;
    Line outer;
  };
  struct Slab {
    double back_mm = 0;
    double front_mm = 0;
    std::vector<Span> spans;  // outwards
    FeedMarks back_marks;     // of any face at back_mm
  };

  const Slab* slab_at(double z_mm) const;

  std::vector<Slab> slabs;  // towards +z, with no gaps
};

}  // namespace swarf::sim
