#include "sim/stock/blank.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "sim/stock/brick.hpp"

namespace swarf::sim {
namespace {

// `low` and `high` are the box's corners, in cells from the brick's first node.
std::shared_ptr<const Brick> block_brick(const Vec3& low, const Vec3& high) {
  std::array<unsigned, 3> inside{};
  for (int axis = 0; axis < 3; ++axis) {
    for (int node = 0; node < brick_nodes; ++node) {
      if (node > low[axis] && node < high[axis]) inside[axis] |= 1U << node;
    }
    if (inside[axis] == 0) return nullptr;
  }
  auto brick = std::make_shared<Brick>();
  for (int axis = 0; axis < 3; ++axis) {
    for (int ray = 0; ray < brick_rays; ++ray) {
      brick->first[axis][ray] = brick->crossings.size();
      const unsigned lane_inside = inside[lane_axis[axis]] >> (ray % brick_nodes);
      const unsigned row_inside = inside[row_axis[axis]] >> (ray / brick_nodes);
      if ((lane_inside & row_inside & 1U) == 0) continue;
      brick->solid[axis][ray] = inside[axis];
      for (unsigned edges = crossed_edges(inside[axis]); edges != 0; edges &= edges - 1) {
        const int edge = std::countr_zero(edges);
        const bool leaving = ((inside[axis] >> edge) & 1U) != 0;
        glm::vec3 normal{0};
        normal[axis] = leaving ? 1 : -1;
        brick->crossings.push_back(
            {static_cast<float>((leaving ? high : low)[axis] - edge), PackedNormal(normal)});
      }
    }
  }
  return brick;
}

}  // namespace

Stock block_stock(const Box& box, double voxel_mm) {
  const Grid grid = grid_around(box, voxel_mm);
  const Vec3 low = grid.to_cells(box.min_mm);
  const Vec3 high = grid.to_cells(box.max_mm);
  // A block has only a few kinds of brick: interior, and each face, edge and corner.
  std::map<std::array<double, 6>, std::shared_ptr<const Brick>> kinds;
  Stock stock(grid);
  for (int z = 0; z < grid.bricks.z; z += 4) {
    std::vector<Stock::Change> layer;
    const std::uint32_t end = grid.key({0, 0, std::min(z + 4, grid.bricks.z)});
    for (std::uint32_t key = grid.key({0, 0, z}); key < end; ++key) {
      const Vec3 first_node(grid.brick_of(key) * brick_cells);
      const Vec3 from = glm::max(low - first_node, -1.0);
      const Vec3 to = glm::min(high - first_node, double{brick_nodes});
      const auto [kind, is_new] = kinds.try_emplace({from.x, from.y, from.z, to.x, to.y, to.z});
      if (is_new) kind->second = block_brick(from, to);
      layer.push_back({key, kind->second});
    }
    stock.replace(std::move(layer));
  }
  return stock;
}

}  // namespace swarf::sim
