// The cross-section of a tool's fluted part.
#pragma once

#include <vector>

#include "sim/base/geometry.hpp"
#include "sim/cutter/tool.hpp"

namespace swarf::sim {

// The outline in mm, counter-clockwise seen from +z, with points_per_flute (at least 4) points for each
// flute. Each flute's run starts at its cutting edge, crosses its relieved land, falls into the gullet and
// climbs the next rake face. The first edge is at +y and faces a clockwise turn. A solid section is a circle.
std::vector<Vec2> section_outline(const Tool& tool, int points_per_flute);

// Integrals over a section, about its centroid.
struct SectionProperties {
  double area_mm2 = 0;
  double xx_mm4 = 0;  // ∫x² dA, which resists bending along x
  double yy_mm4 = 0;  // ∫y² dA
  double xy_mm4 = 0;  // ∫xy dA

  // Of the round bar with the same mean second moment.
  double equivalent_diameter_mm() const;
};
SectionProperties section_properties(const std::vector<Vec2>& outline_mm);

}  // namespace swarf::sim
