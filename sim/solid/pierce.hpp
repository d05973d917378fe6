// Where a line along an axis passes through a triangle, with no gap or overlap between neighbours.
#pragma once

#include <cmath>
#include <optional>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

// A point's coordinates across the axis, in order, and then along it.
inline Vec3 seen_along(int axis, const Vec3& p) {
  return axis == 0 ? Vec3(p.y, p.z, p.x) : axis == 1 ? Vec3(p.x, p.z, p.y) : p;
}

// The exact sign of a × b in the xy plane. An origin on the edge is taken to lie at (ε, ε²), which puts it
// in just one of the triangles that meet there.
inline int turn_about_origin(const Vec3& a, const Vec3& b) {
  const auto sign = [](double p, double q) { return p > q ? 1 : p < q ? -1 : 0; };
  const double left = a.x * b.y;
  const double right = a.y * b.x;
  if (left != right) return sign(left, right);
  if (const int rest = sign(std::fma(a.x, b.y, -left), std::fma(a.y, b.x, -right))) return rest;
  return a.y != b.y ? sign(a.y, b.y) : sign(b.x, a.x);
}

struct Piercing {
  double along = 0;
  int winding = 0;  // 1 where the line, going up its axis, enters the solid, and -1 where it leaves
};

// The corners are seen_along() the axis, from a point of the line.
inline std::optional<Piercing> pierce(int axis, const Vec3& a, const Vec3& b, const Vec3& c) {
  const int turn = turn_about_origin(a, b);
  if (turn == 0 || turn_about_origin(b, c) != turn || turn_about_origin(c, a) != turn) return std::nullopt;
  const auto weight = [](const Vec3& p, const Vec3& q) { return std::abs(p.x * q.y - p.y * q.x); };
  const Vec3 weights(weight(b, c), weight(c, a), weight(a, b));
  const double sum = weights.x + weights.y + weights.z;
  const double rise = sum > 0 ? (weights.y * (b.z - a.z) + weights.z * (c.z - a.z)) / sum : 0;
  return Piercing{a.z + rise, axis == 1 ? turn : -turn};  // (x, z, y) is left-handed
}

}  // namespace swarf::sim
