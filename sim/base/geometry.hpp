// Small vectors, boxes and angles.
#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <limits>
#include <numbers>

namespace swarf::sim {

using Vec2 = glm::dvec2;
using Vec3 = glm::dvec3;

inline constexpr double pi = std::numbers::pi;
inline constexpr double two_pi = 2 * pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double radians(double deg) { return deg * pi / 180; }
constexpr double degrees(double rad) { return rad * 180 / pi; }

// An axis-aligned box, empty until it is given a point.
struct Box {
  Vec3 min_mm{infinity};
  Vec3 max_mm{-infinity};

  bool empty() const { return min_mm.x > max_mm.x || min_mm.y > max_mm.y || min_mm.z > max_mm.z; }
  Vec3 size_mm() const { return max_mm - min_mm; }
  Vec3 centre_mm() const { return (min_mm + max_mm) / 2.0; }
  void include(const Vec3& point_mm) {
    min_mm = glm::min(min_mm, point_mm);
    max_mm = glm::max(max_mm, point_mm);
  }
  bool operator==(const Box&) const = default;
};

// The tool's own axes in part coordinates. z runs from the tip towards the spindle.
struct ToolFrame {
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 z{0, 0, 1};

  Vec3 to_part(const Vec3& v) const { return v.x * x + v.y * y + v.z * z; }
  Vec3 to_tool(const Vec3& v) const { return {glm::dot(v, x), glm::dot(v, y), glm::dot(v, z)}; }
  bool operator==(const ToolFrame&) const = default;
};

}  // namespace swarf::sim
