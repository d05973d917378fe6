// Lines and arcs in a lathe's half section, where a Vec2 is (z, radius).
#pragma once

#include <optional>
#include <vector>

#include "sim/base/geometry.hpp"

namespace swarf::sim::lathe {

struct Piece {
  Vec2 from{0};
  Vec2 to{0};
  Vec2 centre{0};
  double turn_rad = 0;    // counter-clockwise; 0 for a line
  std::size_t owner = 0;  // the caller's; what is made from a piece keeps it

  bool is_arc() const { return turn_rad != 0; }
  double radius() const { return glm::distance(from, centre); }
  double length() const;
  Vec2 at(double fraction) const;
  Vec2 heading(double fraction) const;
  Piece part(double from_fraction, double to_fraction) const;
};
using Contour = std::vector<Piece>;

// To the left. Outside corners are rounded, and what is too tight to enter is bridged.
Contour offset(const Contour& contour, double distance_mm);

// Trims two pieces that meet, and returns the fillet or chamfer between them. Nothing if it does not fit.
std::optional<Piece> round_corner(Piece& before, Piece& after, double radius_mm);
std::optional<Piece> chamfer_corner(Piece& before, Piece& after, double length_mm);

// Splits arcs so that each piece runs one way in z and one way in radius.
Contour split_at_extremes(const Contour& contour);
// Where such a piece reaches this radius, or its nearer end.
double fraction_at_height(const Piece& piece, double height_mm);

}  // namespace swarf::sim::lathe
