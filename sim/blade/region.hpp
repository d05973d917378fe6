// Areas of the plane, and their offsets and Booleans. The Clipper library does the work.
#pragma once

#include <vector>

#include "sim/solid/mesh.hpp"

namespace swarf::sim {

// Outlines run counter-clockwise, and holes clockwise.
using Region = std::vector<Polygon>;

inline double cross(const Vec2& a, const Vec2& b) { return a.x * b.y - a.y * b.x; }

// The area that the polygons, which may overlap, enclose. Its holes are filled.
Region outline_of(const Region& polygons);
Region difference(const Region& region, const Region& removed);
Region intersection(const Region& a, const Region& b);
// Shrinks the region if the distance is negative. The result is within twice the tolerance of the truth.
Region grown(const Region& region, double distance_mm, double tolerance_mm);

// Without the points that lie within the tolerance of the line between those that stay.
Region simplified(Region region, double tolerance_mm);
std::vector<Vec3> simplified_path(const std::vector<Vec3>& path_mm, double tolerance_mm);

// The same outline with no side longer than this.
Polygon subdivided(const Polygon& polygon, double longest_mm);

struct OutlinePoint {
  Vec2 point_mm{0};
  std::size_t side = 0;  // it lies between this corner and the next
  double distance_mm = infinity;
};
OutlinePoint nearest_on(const Polygon& polygon, const Vec2& point_mm);
// The same outline, starting at its nearest point to this one.
Polygon started_near(const Polygon& polygon, const Vec2& point_mm);

bool contains(const Region& region, const Vec2& point_mm);
// Whether the straight line between the points crosses the outline.
bool crosses(const Polygon& polygon, const Vec2& from_mm, const Vec2& to_mm);

}  // namespace swarf::sim
