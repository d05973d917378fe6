// The outline that a spinning tool's cutting edges trace.
#pragma once

#include "sim/cutter/tool.hpp"

namespace swarf::sim {

// A point of the outline, with its outward unit normal: (0, -1) on a flat end and (1, 0) on the side.
struct ProfilePoint {
  double radius_mm = 0;
  double height_mm = 0;
  double normal_radial = 1;
  double normal_axial = 0;
};

// Every shape is a straight end (flat, or a cone's flank), a round corner and a straight side, of which the
// first two may have no length. "edge_mm" is the distance along this outline from the centre of the tip.
class Profile {
 public:
  explicit Profile(const Tool& tool);

  double corner_start_mm() const { return corner_start_mm_; }
  double side_start_mm() const { return side_start_mm_; }
  double length_mm() const { return length_mm_; }  // to the top of the flutes
  double corner_radius_mm() const { return corner_radius_mm_; }

  ProfilePoint at(double edge_mm) const;
  // The furthest point along the outline that is no higher than this.
  double edge_at_height_mm(double height_mm) const;

 private:
  double radius_mm_ = 0;
  double corner_radius_mm_ = 0;
  double end_cos_ = 1;  // of the end's rise above the horizontal
  double end_sin_ = 0;
  double side_height_mm_ = 0;
  double corner_start_mm_ = 0;
  double side_start_mm_ = 0;
  double length_mm_ = 0;
};

}  // namespace swarf::sim
