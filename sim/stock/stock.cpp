#include "sim/stock/stock.hpp"

#include <algorithm>
#include <bit>

#include "sim/stock/brick.hpp"

namespace swarf::sim {

Stock::Stock(const Grid& grid)
    : grid_(grid),
      block_counts_((grid.bricks + 3) / 4),
      blocks_(static_cast<std::size_t>(block_counts_.x) * block_counts_.y * block_counts_.z) {}

void Stock::replace(std::vector<Change> changes) {
  // Another thread may be reading a copy, so a block is never edited once it has been in the table.
  std::vector<std::pair<std::size_t, Change*>> by_block;
  by_block.reserve(changes.size());
  for (Change& change : changes) by_block.emplace_back(block_of(grid_.brick_of(change.key)), &change);
  std::sort(by_block.begin(), by_block.end());
  for (auto next = by_block.begin(); next != by_block.end();) {
    const std::size_t index = next->first;
    auto block = blocks_[index] ? std::make_shared<Block>(*blocks_[index]) : std::make_shared<Block>();
    for (; next != by_block.end() && next->first == index; ++next) {
      (*block)[slot_of(grid_.brick_of(next->second->key))] = std::move(next->second->brick);
    }
    blocks_[index] = std::move(block);
  }
}

bool Stock::contains(const Vec3& point_mm) const {
  const Vec3 cells = grid_.to_cells(point_mm);
  const Vec3 end(grid_.bricks * brick_cells);
  if (!(cells.x >= 0 && cells.y >= 0 && cells.z >= 0 && cells.x < end.x && cells.y < end.y &&
        cells.z < end.z)) {
    return false;
  }
  const Index3 index = Index3(cells) / brick_cells;
  const Brick* found = brick(index);
  if (found == nullptr) return false;
  return found->crossings.empty() || found->contains(glm::vec3(cells - Vec3(index * brick_cells)));
}

std::vector<std::uint32_t> Stock::differences(const Stock& other) const {
  std::vector<std::uint32_t> keys;
  const Grid block_grid{.bricks = block_counts_};
  for (std::uint32_t b = 0; b < blocks_.size(); ++b) {
    if (blocks_[b] == other.blocks_[b]) continue;
    for (int slot = 0; slot < 64; ++slot) {
      const Index3 index = block_grid.brick_of(b) * 4 + Index3(slot & 3, (slot >> 2) & 3, slot >> 4);
      if (brick(index) != other.brick(index)) keys.push_back(grid_.key(index));
    }
  }
  std::sort(keys.begin(), keys.end());
  return keys;
}

std::vector<std::uint32_t> Stock::surface_bricks() const {
  std::vector<std::uint32_t> keys = differences(Stock(grid_));
  std::erase_if(keys, [&](std::uint32_t key) { return brick(grid_.brick_of(key))->crossings.empty(); });
  return keys;
}

std::uint64_t Stock::hash() const {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto mix = [&](std::uint32_t word) { hash = (hash ^ word) * 0x100000001b3; };  // FNV-1a, by words
  for (const std::uint32_t key : surface_bricks()) {
    const Brick& surface = *brick(grid_.brick_of(key));
    mix(key);
    for (const RayBits bits : surface.solid[2]) mix(bits);
    for (const Crossing& crossing : surface.crossings) {
      mix(std::bit_cast<std::uint32_t>(crossing.at));
      mix(std::bit_cast<std::uint32_t>(crossing.normal));
      mix(crossing.move);
    }
  }
  return hash;
}

}  // namespace swarf::sim
