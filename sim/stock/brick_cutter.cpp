#include "sim/stock/brick_cutter.hpp"

#include <algorithm>
#include <bit>

namespace swarf::sim {
namespace {

// Counted by halves, which the compiler does for many rays at once.
RayFamily crossing_counts(const RayFamily& solid) {
  RayFamily counts;
  for (int ray = 0; ray < brick_rays; ++ray) {
    RayBits bits = crossed_edges(solid[ray]);
    bits -= (bits >> 1U) & 0x5555U;
    bits = (bits & 0x3333U) + ((bits >> 2U) & 0x3333U);
    bits += bits >> 4U;
    counts[ray] = (bits & 0xfU) + ((bits >> 8U) & 0xfU);
  }
  return counts;
}

}  // namespace

void BrickCutter::begin(const Brick& brick, const Index3& index) {
  original_ = &brick;
  first_node_ = index * brick_cells;
  for (int axis = 0; axis < 3; ++axis) rays_[axis].begin(brick, axis);
  cuts_.clear();
}

bool BrickCutter::cut(const SweptVolume& volume, std::uint32_t move) {
  bool met = false;
  for (CutRays& rays : rays_) met |= sweep_rays(rays, volume, first_node_, cuts_.size());
  if (met) cuts_.push_back({&volume, move});
  return met;
}

bool BrickCutter::probe(const SweptVolume& volume) {
  return std::ranges::any_of(rays_, [&](CutRays& rays) { return sweep_rays(rays, volume, first_node_, {}); });
}

bool BrickCutter::empty() const {
  RayBits any = 0;
  for (const RayBits bits : rays_[2].solid) any |= bits;
  return any == 0;
}

inline Crossing BrickCutter::finish_crossing(int axis, int ray, int edge) const {
  if (((rays_[axis].renewed[ray] >> edge) & 1) == 0) return original_->crossing(axis, ray, edge);
  const NewCrossing fresh = rays_[axis].renewal(ray, edge);
  const auto& [volume, move] = cuts_[fresh.cut];
  const int lane = ray % brick_nodes;
  const int row = ray / brick_nodes;
  const Index3 node = axis == 0   ? Index3(edge, lane, row)
                      : axis == 1 ? Index3(lane, edge, row)
                                  : Index3(lane, row, edge);
  const glm::vec3 point = glm::vec3(first_node_ - volume->anchor + node) + fresh.at * axis_vector(axis);
  return {fresh.at, PackedNormal(volume->material_normal(point, fresh.fraction)), move};
}

// Between the rays that changed, the original's crossings are copied in runs.
void BrickCutter::finish_family(int axis, std::vector<Crossing>& crossings) const {
  const std::vector<Crossing>& old = original_->crossings;
  const auto old_first = [&](int ray) {
    if (ray < brick_rays) return old.begin() + original_->first[axis][ray];
    return axis < 2 ? old.begin() + original_->first[axis + 1][0] : old.end();
  };
  int next = 0;
  for (int row = 0; row < brick_nodes; ++row) {
    for (unsigned lanes = rays_[axis].changed[row]; lanes != 0; lanes &= lanes - 1) {
      const int ray = row * brick_nodes + std::countr_zero(lanes);
      if (ray > next) crossings.insert(crossings.end(), old_first(next), old_first(ray));
      for (unsigned edges = crossed_edges(rays_[axis].solid[ray]); edges != 0; edges &= edges - 1)
        crossings.push_back(finish_crossing(axis, ray, std::countr_zero(edges)));
      next = ray + 1;
    }
  }
  crossings.insert(crossings.end(), old_first(next), old_first(brick_rays));
}

std::shared_ptr<const Brick> BrickCutter::finish() const {
  if (empty()) return nullptr;
  auto brick = std::make_shared<Brick>();
  unsigned total = 0;
  for (int axis = 0; axis < 3; ++axis) {
    brick->solid[axis] = rays_[axis].solid;
    const RayFamily counts = crossing_counts(rays_[axis].solid);
#pragma GCC unroll 8
    for (int ray = 0; ray < brick_rays; ++ray) {
      brick->first[axis][ray] = total;
      total += counts[ray];
    }
  }
  brick->crossings.reserve(total);
  for (int axis = 0; axis < 3; ++axis) finish_family(axis, brick->crossings);
  return brick;
}

}  // namespace swarf::sim
