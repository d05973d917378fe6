#include "sim/stock/cell_planes.hpp"

#include <algorithm>
#include <bit>

namespace swarf::sim {
namespace {

// Planes are tested this many at a time.
constexpr int group = 4;

}  // namespace

void CellPlanes::load(const Brick& brick, const Index3& cell, unsigned corners) {
  int count = 0;
  const auto add = [&](int axis, unsigned crossed) {
    for (; crossed != 0; crossed &= crossed - 1) {
      const Index3 node = cell + corner_offset(std::countr_zero(crossed));
      const Crossing surface = brick.surface_on_edge(axis, node);
      points_.set(count, glm::vec3(node) + surface.at * axis_vector(axis));
      normals_.set(count++, surface.normal.direction());
    }
  };
  // A bit is set where the edge from that corner is crossed.
  add(0, (corners ^ corners >> 1U) & 0x55U);
  add(1, (corners ^ corners >> 2U) & 0x33U);
  add(2, (corners ^ corners >> 4U) & 0x0fU);
  for (count_ = count; count % group != 0; ++count) {
    points_.set(count, points_[0]);
    normals_.set(count, normals_[0]);
  }
}

bool CellPlanes::contains(const glm::vec3& point) const {
  int tested = 0;
  int below = 0;
  for (; tested < count_; tested += group) {
    for (int i = 0; i < group; ++i)
      below += glm::dot(normals_[tested + i], point - points_[tested + i]) < 0 ? 1 : 0;
  }
  return below == 0 || below == tested ? below != 0 : contains_where_disputed(point);
}

// At a ridge the material lies under both planes, and in a valley under either. At a step lower than a voxel,
// neither plane holds beyond its own side.
bool CellPlanes::contains_where_disputed(const glm::vec3& point) const {
  std::array<float, most> heights{};
  int highest = 0;
  int lowest = 0;
  int nearest = 0;
  float nearest_squared = brick_nodes;
  for (int i = 0; i < count_; ++i) {
    const glm::vec3 offset = point - points_[i];
    const float squared = glm::dot(offset, offset);
    heights[i] = glm::dot(normals_[i], offset);
    highest = heights[i] > heights[highest] ? i : highest;
    lowest = heights[i] < heights[lowest] ? i : lowest;
    nearest = squared < nearest_squared ? i : nearest;
    nearest_squared = std::min(nearest_squared, squared);
  }
  const glm::vec3 between = points_[lowest] - points_[highest];
  const float lowest_above = glm::dot(normals_[highest], between);
  const float highest_above = -glm::dot(normals_[lowest], between);
  if (lowest_above * highest_above <= 0) return heights[nearest] < 0;
  return lowest_above > 0;
}

}  // namespace swarf::sim
