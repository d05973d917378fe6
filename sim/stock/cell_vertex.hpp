// Dual contouring, for one cell: where each sheet of surface inside it has its vertex.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "sim/stock/brick.hpp"

namespace swarf::sim {

// The closed loops in which the surface meets a cell's faces. Where a face has two solid corners on a
// diagonal, the loops keep them apart; both cells of a face then agree.
struct CellLoops {
  int count = 0;
  std::array<std::int8_t, 12> loop_of_edge{};
  std::array<std::uint8_t, 12> edges{};  // loop after loop, in order around each
  std::array<std::uint8_t, 5> start{};   // into edges
};
const CellLoops& cell_loops(unsigned solid_corners);

// A crossing, in cells from the brick's first node.
struct SurfacePoint {
  glm::vec3 position{0};
  glm::vec3 normal{0};
  std::uint32_t move = uncut;
};

// The surface between a node and the one `stride` further along the axis. Exactly one must be solid.
SurfacePoint surface_point(const Brick& brick, int axis, Index3 node, int stride);

struct CellVertex {
  glm::vec3 position{0};
  glm::vec3 normal{0};  // the mean over the cell, which hides scallops that are too fine for the grid
  bool sharp = false;   // on an edge or corner, where no one normal will do
  bool flat = false;    // at the centre of a square that is normal to an axis
};

CellVertex place_vertex(std::span<const SurfacePoint> loop, const Index3& cell, int stride);

}  // namespace swarf::sim
