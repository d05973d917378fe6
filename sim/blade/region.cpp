#include "sim/blade/region.hpp"

#include <algorithm>
#include <cmath>
#include <polyclipping/clipper.hpp>

namespace swarf::sim {
namespace {

namespace clipper = ClipperLib;

constexpr double units_per_mm = 1e4;

clipper::Paths to_paths(const Region& region) {
  clipper::Paths paths;
  for (const Polygon& polygon : region) {
    clipper::Path& path = paths.emplace_back();
    path.reserve(polygon.size());
    for (const Vec2& p : polygon)
      path.emplace_back(std::llrint(p.x * units_per_mm), std::llrint(p.y * units_per_mm));
  }
  return paths;
}

Region to_region(const clipper::Paths& paths) {
  Region region;
  for (const clipper::Path& path : paths) {
    Polygon& polygon = region.emplace_back();
    polygon.reserve(path.size());
    for (const clipper::IntPoint& p : path) polygon.push_back(Vec2(p.X, p.Y) / units_per_mm);
  }
  return region;
}

Region combined(clipper::ClipType operation, const Region& a, const Region& b) {
  clipper::Clipper engine;
  engine.AddPaths(to_paths(a), clipper::ptSubject, true);
  engine.AddPaths(to_paths(b), clipper::ptClip, true);
  clipper::Paths paths;
  engine.Execute(operation, paths, clipper::pftPositive, clipper::pftPositive);
  return to_region(paths);
}

template <typename Vec>
Vec nearest_between(const Vec& a, const Vec& b, const Vec& point) {
  const double along = glm::dot(point - a, b - a);
  if (along <= 0) return a;
  const double whole = glm::dot(b - a, b - a);
  return along >= whole ? b : a + (b - a) * (along / whole);
}

// Douglas and Peucker's method. Both ends stay.
template <typename Vec>
std::vector<Vec> thinned(const std::vector<Vec>& points, double tolerance_mm) {
  if (points.size() < 3) return points;
  std::vector<Vec> kept{points.front()};
  std::vector<std::size_t> ends{points.size() - 1};
  for (std::size_t from = 0; !ends.empty();) {
    std::size_t furthest = from;
    double most_mm2 = tolerance_mm * tolerance_mm;
    for (std::size_t i = from + 1; i < ends.back(); ++i) {
      const Vec gap = points[i] - nearest_between(points[from], points[ends.back()], points[i]);
      if (glm::dot(gap, gap) <= most_mm2) continue;
      most_mm2 = glm::dot(gap, gap);
      furthest = i;
    }
    if (furthest != from) {
      ends.push_back(furthest);
      continue;
    }
    from = ends.back();
    ends.pop_back();
    kept.push_back(points[from]);
  }
  return kept;
}

}  // namespace

Region outline_of(const Region& polygons) {
  Region region = combined(clipper::ctUnion, polygons, {});
  const bool had_holes = std::erase_if(region, [](const Polygon& p) { return area_mm2(p) <= 0; }) > 0;
  // An island in a hole is now inside another outline.
  return had_holes && region.size() > 1 ? combined(clipper::ctUnion, region, {}) : region;
}

Region difference(const Region& region, const Region& removed) {
  return combined(clipper::ctDifference, region, removed);
}

Region intersection(const Region& a, const Region& b) { return combined(clipper::ctIntersection, a, b); }

Region grown(const Region& region, double distance_mm, double tolerance_mm) {
  if (distance_mm == 0) return region;
  // Clipper rounds its count of steps to the nearest, so a step can be half as long again as it was asked to
  // be.
  clipper::ClipperOffset offset(2, tolerance_mm * units_per_mm / 2);
  offset.AddPaths(to_paths(region), clipper::jtRound, clipper::etClosedPolygon);
  clipper::Paths paths;
  offset.Execute(paths, distance_mm * units_per_mm);
  return simplified(to_region(paths), tolerance_mm);
}

Region simplified(Region region, double tolerance_mm) {
  for (Polygon& polygon : region) {
    polygon.push_back(polygon.front());
    Polygon fewer = thinned(polygon, tolerance_mm);
    if (fewer.size() > 3) polygon = std::move(fewer);
    polygon.pop_back();
  }
  return region;
}

std::vector<Vec3> simplified_path(const std::vector<Vec3>& path_mm, double tolerance_mm) {
  return thinned(path_mm, tolerance_mm);
}

Polygon subdivided(const Polygon& polygon, double longest_mm) {
  Polygon points;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec2& next = polygon[(i + 1) % polygon.size()];
    const int steps = static_cast<int>(std::ceil(glm::distance(polygon[i], next) / longest_mm));
    for (int step = 0; step < steps; ++step) points.push_back(glm::mix(polygon[i], next, 1.0 * step / steps));
  }
  return points;
}

OutlinePoint nearest_on(const Polygon& polygon, const Vec2& point_mm) {
  OutlinePoint best;
  double least_mm2 = infinity;
  for (std::size_t i = 0, side = polygon.size() - 1; i < polygon.size(); side = i++) {
    const Vec2 near = nearest_between(polygon[side], polygon[i], point_mm);
    const double gap_mm2 = glm::dot(near - point_mm, near - point_mm);
    if (gap_mm2 >= least_mm2) continue;
    least_mm2 = gap_mm2;
    best = {.point_mm = near, .side = side};
  }
  best.distance_mm = std::sqrt(least_mm2);
  return best;
}

Polygon started_near(const Polygon& polygon, const Vec2& point_mm) {
  const OutlinePoint start = nearest_on(polygon, point_mm);
  Polygon points{start.point_mm};
  for (std::size_t i = 1; i <= polygon.size(); ++i)
    points.push_back(polygon[(start.side + i) % polygon.size()]);
  return points;
}

bool contains(const Region& region, const Vec2& point_mm) {
  bool inside = false;
  for (const Polygon& polygon : region) {
    for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
      const Vec2 a = polygon[before] - point_mm;
      const Vec2 b = polygon[i] - point_mm;
      if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > 0)) inside = !inside;
    }
  }
  return inside;
}

bool crosses(const Polygon& polygon, const Vec2& from_mm, const Vec2& to_mm) {
  const auto left = [](const Vec2& a, const Vec2& b, const Vec2& p) { return cross(b - a, p - a) > 0; };
  for (std::size_t i = 0, before = polygon.size() - 1; i < polygon.size(); before = i++) {
    const Vec2& a = polygon[before];
    const Vec2& b = polygon[i];
    if (left(from_mm, to_mm, a) != left(from_mm, to_mm, b) && left(a, b, from_mm) != left(a, b, to_mm))
      return true;
  }
  return false;
}

}  // namespace swarf::sim
