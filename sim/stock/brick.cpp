#include "sim/stock/brick.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace swarf::sim {
namespace {

struct TangentPlane {
  glm::vec3 point{0};
  glm::vec3 normal{0};
  float height = 0;  // of the query point above it
};

}  // namespace

Crossing Brick::surface_at_disputed_node(int axis, const Index3& node) const {
  const unsigned own = solid[axis][ray_through(axis, node)] >> node[axis];
  const bool lower_solid = is_solid(node);
  // This ray disputes one of the two nodes, so the surface passes through that node. Borrow its normal.
  const bool lower_disputed = ((own & 1U) != 0) != lower_solid;
  Index3 disputed = node;
  if (!lower_disputed) ++disputed[axis];
  glm::vec3 outward{0};
  outward[axis] = lower_solid ? 1 : -1;
  Crossing found{.normal = PackedNormal(outward)};
  float nearest = 0.05F;
  for (int along = 0; along < 3; ++along) {
    const int other = ray_through(along, disputed);
    for (int e = std::max(disputed[along] - 1, 0); e <= disputed[along]; ++e) {
      if (((crossed_edges(solid[along][other]) >> e) & 1U) == 0) continue;
      const Crossing& candidate = crossing(along, other, e);
      const float distance = std::abs(e + candidate.at - disputed[along]);
      if (distance >= nearest) continue;
      nearest = distance;
      found = candidate;
    }
  }
  found.at = lower_disputed ? 0 : 1;
  return found;
}

bool Brick::contains(const glm::vec3& point) const {
  const Index3 cell = glm::min(Index3(point), brick_cells - 1);
  const unsigned inside = corners(cell);
  if (inside == 0 || inside == 0xff) return inside != 0;

  TangentPlane highest{.height = -brick_nodes};
  TangentPlane lowest{.height = brick_nodes};
  float nearest_squared = brick_nodes;
  float nearest_height = 0;
  // Bit 8·axis + corner is set where the edge from that corner is crossed.
  unsigned crossed = ((inside ^ inside >> 1U) & 0x55U) | ((inside ^ inside >> 2U) & 0x33U) << 8U |
                     ((inside ^ inside >> 4U) & 0x0fU) << 16U;
  for (; crossed != 0; crossed &= crossed - 1) {
    const int axis = std::countr_zero(crossed) / 8;
    const Index3 node = cell + corner_offset(std::countr_zero(crossed) % 8);
    const Crossing surface = surface_on_edge(axis, node);
    TangentPlane plane{glm::vec3(node) + surface.at * axis_vector(axis), surface.normal.direction()};
    const glm::vec3 offset = point - plane.point;
    plane.height = glm::dot(plane.normal, offset);
    if (plane.height > highest.height) highest = plane;
    if (plane.height < lowest.height) lowest = plane;
    if (const float squared = glm::dot(offset, offset); squared < nearest_squared) {
      nearest_squared = squared;
      nearest_height = plane.height;
    }
  }
  if (highest.height < 0 || lowest.height >= 0) return highest.height < 0;

  // Two planes disagree. At a ridge the material lies under both, and in a valley under either. At a step
  // lower than a voxel, neither plane holds beyond its own side.
  const glm::vec3 between = lowest.point - highest.point;
  const float lowest_above = glm::dot(highest.normal, between);
  const float highest_above = -glm::dot(lowest.normal, between);
  if (lowest_above * highest_above <= 0) return nearest_height < 0;
  return lowest_above > 0;
}

}  // namespace swarf::sim
