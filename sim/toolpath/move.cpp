#include "sim/toolpath/move.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::sim {
namespace {

// An arc in its plane's axes u and v. The radius changes evenly along it, so that both ends are exact
// although a program rounds its numbers.
struct Spiral {
  int u;
  int v;
  double start_rad;
  double start_radius_mm;
  double end_radius_mm;

  explicit Spiral(const Move& move) : u((move.arc->normal_axis + 1) % 3), v((move.arc->normal_axis + 2) % 3) {
    const Vec3 from = move.from_mm - move.arc->centre_mm;
    const Vec3 to = move.to_mm - move.arc->centre_mm;
    start_rad = std::atan2(from[v], from[u]);
    start_radius_mm = glm::length(Vec2(from[u], from[v]));
    end_radius_mm = glm::length(Vec2(to[u], to[v]));
  }
};

}  // namespace

double length_mm(const Move& move) {
  if (!move.arc) return glm::distance(move.from_mm, move.to_mm);
  const Spiral spiral(move);
  const int normal = move.arc->normal_axis;
  return glm::length(Vec3(move.arc->turn_rad * (spiral.start_radius_mm + spiral.end_radius_mm) / 2,
                          spiral.end_radius_mm - spiral.start_radius_mm,
                          move.to_mm[normal] - move.from_mm[normal]));
}

Vec3 point_at(const Move& move, double fraction) {
  if (fraction <= 0) return move.from_mm;
  if (fraction >= 1) return move.to_mm;
  Vec3 point = move.from_mm + fraction * (move.to_mm - move.from_mm);
  if (!move.arc) return point;
  const Spiral spiral(move);
  const double angle = spiral.start_rad + fraction * move.arc->turn_rad;
  const double radius = std::lerp(spiral.start_radius_mm, spiral.end_radius_mm, fraction);
  point[spiral.u] = move.arc->centre_mm[spiral.u] + radius * std::cos(angle);
  point[spiral.v] = move.arc->centre_mm[spiral.v] + radius * std::sin(angle);
  return point;
}

int chord_count(const Move& move, double tolerance_mm) {
  if (!move.arc) return 1;
  const Spiral spiral(move);
  // A chord over the angle a strays by r (1 - cos(a / 2)), which is under r a^2 / 8.
  const double radius = std::max({spiral.start_radius_mm, spiral.end_radius_mm, 1e-9});
  const double step_rad = std::min(std::sqrt(8 * std::max(tolerance_mm, 1e-9) / radius), pi / 2);
  return static_cast<int>(std::clamp(std::ceil(std::abs(move.arc->turn_rad) / step_rad), 1.0, 1e9));
}

Box bounds(const Move& move) {
  Box box;
  box.include(move.from_mm);
  box.include(move.to_mm);
  if (!move.arc) return box;
  const Spiral spiral(move);
  const double radius = std::max(spiral.start_radius_mm, spiral.end_radius_mm);
  const double low_rad = spiral.start_rad + std::min(move.arc->turn_rad, 0.0);
  const double high_rad = low_rad + std::abs(move.arc->turn_rad);
  for (int quarter = 0; quarter < 4; ++quarter) {
    const double angle = quarter * pi / 2;
    if (angle + two_pi * std::ceil((low_rad - angle) / two_pi) > high_rad) continue;
    const int axis = quarter % 2 == 0 ? spiral.u : spiral.v;
    Vec3 extreme = move.from_mm;
    extreme[axis] = move.arc->centre_mm[axis] + (quarter < 2 ? radius : -radius);
    box.include(extreme);
  }
  return box;
}

}  // namespace swarf::sim
