#include "sim/stock/brick.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::sim {
namespace {

constexpr float normal_scale = 32767;

void fold(float& u, float& v) {
  const float folded_u = std::copysign(1 - std::abs(v), u);
  v = std::copysign(1 - std::abs(u), v);
  u = folded_u;
}

std::int16_t quantise(float value) {
  return static_cast<std::int16_t>(value * normal_scale + std::copysign(0.5F, value));
}

struct TangentPlane {
  glm::vec3 point{0};
  glm::vec3 normal{0};
  float height = 0;  // of the query point above it
};

}  // namespace

PackedNormal::PackedNormal(const glm::vec3& normal) {
  const float scale = 1 / (std::abs(normal.x) + std::abs(normal.y) + std::abs(normal.z));
  float u = normal.x * scale;
  float v = normal.y * scale;
  if (normal.z < 0) fold(u, v);
  u_ = quantise(u);
  v_ = quantise(v);
}

glm::vec3 PackedNormal::unpack() const {
  float u = u_ / normal_scale;
  float v = v_ / normal_scale;
  const float w = 1 - std::abs(u) - std::abs(v);
  if (w < 0) fold(u, v);
  return glm::normalize(glm::vec3(u, v, w));
}

Crossing Brick::surface_on_edge(int axis, const Index3& node) const {
  const int ray = ray_through(axis, node);
  const int edge = node[axis];
  const unsigned own = (solid[axis][ray] >> edge) & 3U;
  const bool lower_solid = is_solid(node);
  if (own == (lower_solid ? 1U : 2U)) return crossing(axis, ray, edge);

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
  for (int e = 0; e < 12; ++e) {
    const int axis = e / 4;
    const int corner = edge_corner[e];
    if ((((inside >> corner) ^ (inside >> (corner + (1 << axis)))) & 1U) == 0) continue;
    const Index3 node = cell + corner_offset(corner);
    const Crossing surface = surface_on_edge(axis, node);
    TangentPlane plane{glm::vec3(node), surface.normal.unpack()};
    plane.point[axis] += surface.at;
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
