#include "sim/stock/brick_cutter.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace swarf::sim {
namespace {

// A surface moves only by more than this many cells, so that a repeated pass changes nothing.
constexpr float least_cut = 1e-3F;

bool any_solid(const RayBits* row) {
  std::array<std::uint64_t, 4> words{};
  std::memcpy(words.data(), row, sizeof words);
  return (words[0] | words[1] | words[2] | words[3]) != 0;
}

}  // namespace

void BrickCutter::begin(const Brick& brick, const Index3& index) {
  original_ = &brick;
  first_node_ = index * brick_cells;
  solid_ = brick.solid;
  renewed_ = {};
  cuts_.clear();
}

bool BrickCutter::cut(const SweptVolume& volume, std::uint32_t move) {
  if (!sweep<true>(volume)) return false;
  cuts_.push_back({&volume, move});
  return true;
}

bool BrickCutter::probe(const SweptVolume& volume) { return sweep<false>(volume); }

bool BrickCutter::empty() const {
  for (int row = 0; row < brick_nodes; ++row) {
    if (any_solid(&solid_[2][row * brick_nodes])) return false;
  }
  return true;
}

template <bool Cutting>
bool BrickCutter::sweep(const SweptVolume& volume) {
  const Index3 brick_start = first_node_ - volume.anchor;
  const Index3 first = glm::max(volume.first_node - first_node_, 0);
  const Index3 last = glm::min(volume.last_node - first_node_, brick_cells);
  bool met = false;
  RowHits hits;
  for (int axis = 0; axis < 3; ++axis) {
    for (int row = first[row_axis[axis]]; row <= last[row_axis[axis]]; ++row) {
      const RayBits* solid = &solid_[axis][row * brick_nodes];
      if (!any_solid(solid)) continue;
      for (unsigned lanes = meet_row(volume, brick_start, axis, row, solid, hits); lanes != 0;
           lanes &= lanes - 1) {
        met |= sweep_ray<Cutting>(axis, row * brick_nodes + std::countr_zero(lanes), hits);
      }
      if (met && !Cutting) return true;
    }
  }
  return met;
}

// An edge keeps one crossing: the cut nearest to its solid node.
template <bool Cutting>
bool BrickCutter::sweep_ray(int axis, int ray, const RowHits& hits) {
  const int lane = ray % brick_nodes;
  const int entry = hits.entry.edge[lane];
  const int exit = hits.exit.edge[lane];
  const unsigned solid = solid_[axis][ray];
  const auto up_to = [](int node) { return (1U << std::clamp(node + 1, 0, brick_nodes)) - 1; };
  const unsigned removed = solid & up_to(exit) & ~up_to(entry);
  const auto ends = [&](int edge) { return edge >= 0 && edge < brick_cells ? (solid >> edge) & 3U : 0U; };

  const unsigned at_entry = ends(entry);
  const unsigned at_exit = ends(exit);
  const bool new_entry =
      at_entry == 3 ? exit > entry
                    : at_entry == 1 && hits.entry.at[lane] < crossing_at(axis, ray, entry) - least_cut;
  const bool new_exit = at_exit == 3
                            ? exit > entry
                            : at_exit == 2 && hits.exit.at[lane] > crossing_at(axis, ray, exit) + least_cut;
  if constexpr (Cutting) {
    const auto renew = [&](int edge, const RowHits::End& end) {
      overlay_[axis][edge][ray] = {end.at[lane], end.fraction[lane],
                                   static_cast<std::uint32_t>(cuts_.size())};
      renewed_[axis][ray] |= 1U << edge;
    };
    if (new_entry) renew(entry, hits.entry);
    if (new_exit) renew(exit, hits.exit);
    solid_[axis][ray] = solid & ~removed;
  }
  return removed != 0 || new_entry || new_exit;
}

float BrickCutter::crossing_at(int axis, int ray, int edge) const {
  if (((renewed_[axis][ray] >> edge) & 1) != 0) return overlay_[axis][edge][ray].at;
  return original_->crossing(axis, ray, edge).at;
}

inline Crossing BrickCutter::finish_crossing(int axis, int ray, int edge) const {
  if (((renewed_[axis][ray] >> edge) & 1) == 0) return original_->crossing(axis, ray, edge);
  const NewCrossing& fresh = overlay_[axis][edge][ray];
  const auto& [volume, move] = cuts_[fresh.cut];
  const int lane = ray % brick_nodes;
  const int row = ray / brick_nodes;
  const Index3 node = axis == 0   ? Index3(edge, lane, row)
                      : axis == 1 ? Index3(lane, edge, row)
                                  : Index3(lane, row, edge);
  const glm::vec3 point = glm::vec3(first_node_ - volume->anchor + node) + fresh.at * axis_vector(axis);
  return {fresh.at, PackedNormal(volume->material_normal(point, fresh.fraction)), move};
}

std::shared_ptr<const Brick> BrickCutter::finish() const {
  if (empty()) return nullptr;
  auto brick = std::make_shared<Brick>();
  brick->solid = solid_;
  thread_local std::vector<Crossing> crossings;
  crossings.clear();
  for (int axis = 0; axis < 3; ++axis) {
    for (int ray = 0; ray < brick_rays; ++ray) {
      brick->first[axis][ray] = crossings.size();
      for (unsigned edges = crossed_edges(solid_[axis][ray]); edges != 0; edges &= edges - 1) {
        crossings.push_back(finish_crossing(axis, ray, std::countr_zero(edges)));
      }
    }
  }
  brick->crossings = crossings;
  return brick;
}

}  // namespace swarf::sim
