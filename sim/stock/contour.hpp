// Dual contouring, for one brick: a polygon around each edge that the surface crosses.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/stock/cell_vertex.hpp"
#include "sim/stock/stock.hpp"

namespace swarf::sim {

struct Contour {
  struct Face {
    int axis = 0;
    Index3 node{0};  // the lower end of the crossed edge
    SurfacePoint point;
    // Counter-clockwise from outside, and a fan from the first. Usually four; see contour.cpp.
    int corner_count = 0;
    std::array<std::uint16_t, 12> corners{};
  };
  std::vector<CellVertex> vertices;  // in cells from the brick's first node
  std::vector<Vec3> positions_mm;    // the same to the bit in every brick that uses the vertex
  std::vector<Face> faces;
};

// The faces of all bricks together close up into a manifold. `stride` is one of detail_strides. The result
// depends on this brick and its lower neighbours, and lasts until the thread's next call.
const Contour& contour_brick(const Stock& stock, const Index3& index, int stride);

}  // namespace swarf::sim
