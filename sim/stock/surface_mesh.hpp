// The stock's surface, for drawing.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

// The move of a surface that no move has cut.
inline constexpr std::uint32_t uncut = 0xffffffff;

struct SurfaceVertex {
  glm::vec3 position_mm{0};
  glm::vec3 normal{0};         // outward; vertices are doubled along sharp edges
  std::uint32_t move = uncut;  // the index of the move that cut it

  bool operator==(const SurfaceVertex&) const = default;
};

struct SurfacePatch {
  std::vector<SurfaceVertex> vertices;
  std::vector<std::uint32_t> indices;  // triangles, counter-clockwise from outside

  bool operator==(const SurfacePatch&) const = default;
};

// Levels of detail take every voxel, every third and every fifth. Chunks join up only at the same level.
inline constexpr std::array<int, 3> detail_strides{1, 3, 5};

// The surface inside one brick of the grid, with flat regions merged.
struct SurfaceChunk {
  std::uint32_t key = 0;  // the brick
  Box bounds;
  std::array<SurfacePatch, detail_strides.size()> levels;
};

// In order of key. A chunk is immutable, and is the same object for as long as its surface is unchanged.
using SurfaceMesh = std::vector<std::shared_ptr<const SurfaceChunk>>;

}  // namespace swarf::sim
