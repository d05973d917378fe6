// The material that is left: a sparse grid of immutable bricks.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/stock/grid.hpp"

namespace swarf::sim {

struct Brick;

// A copy shares all its bricks with the original, so snapshots and checkpoints are cheap.
class Stock {
 public:
  // No material at all.
  explicit Stock(const Grid& grid = {});

  const Grid& grid() const { return grid_; }

  // Null in air, and outside the grid.
  const Brick* brick(const Index3& index) const {
    if (!grid_.holds(index)) return nullptr;
    const auto& block = blocks_[block_of(index)];
    return block ? (*block)[slot_of(index)].get() : nullptr;
  }

  struct Change {
    std::uint32_t key = 0;
    std::shared_ptr<const Brick> brick;
  };
  void replace(std::vector<Change> changes);

  // Accurate to a small fraction of a voxel.
  bool contains(const Vec3& point_mm) const;

  // Keys, in order, of the bricks that are not shared with another stock on the same grid.
  std::vector<std::uint32_t> differences(const Stock& other) const;
  // Keys, in order, of the bricks that the surface passes through.
  std::vector<std::uint32_t> surface_bricks() const;

  // Equal stocks have equal hashes, on the same build and processor.
  std::uint64_t hash() const;

 private:
  // Bricks are shared in blocks of 4 x 4 x 4, so that a copy is 64 times smaller than the grid.
  using Block = std::array<std::shared_ptr<const Brick>, 64>;

  std::size_t block_of(const Index3& i) const {
    return ((i.z >> 2) * block_counts_.y + (i.y >> 2)) * block_counts_.x + (i.x >> 2);
  }
  static std::size_t slot_of(const Index3& i) { return (i.z & 3) << 4 | (i.y & 3) << 2 | (i.x & 3); }

  Grid grid_;
  Index3 block_counts_;
  std::vector<std::shared_ptr<const Block>> blocks_;
};

}  // namespace swarf::sim
