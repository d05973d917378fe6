#include "sim/stock/contour.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace swarf::sim {
namespace {

class Contourer {
 public:
  const Contour& run(const Stock& stock, const Index3& index, int stride) {
    contour_.vertices.clear();
    contour_.positions_mm.clear();
    contour_.faces.clear();
    for (int i = 0; i < 8; ++i) bricks_[i] = stock.brick(index - corner_offset(i));
    if (bricks_[0] == nullptr) return contour_;
    grid_ = &stock.grid();
    first_node_ = index * brick_cells;
    stride_ = stride;
    cells_.fill({});

    // The edges on the brick's upper faces belong to its neighbours.
    unsigned levels = 0;
    for (int z = 0; z < brick_cells; z += stride) levels |= 1U << z;
    const RayFamily& solid = bricks_[0]->solid[2];
    for (int y = 0; y < brick_cells; y += stride) {
      for (int x = 0; x < brick_cells; x += stride) {
        const int ray = y * brick_nodes + x;
        const std::array<unsigned, 3> next{solid[ray + stride], solid[ray + stride * brick_nodes],
                                           static_cast<unsigned>(solid[ray] >> stride)};
        for (int axis = 0; axis < 3; ++axis) {
          for (unsigned edges = (solid[ray] ^ next[axis]) & levels; edges != 0; edges &= edges - 1) {
            add_face(axis, {x, y, std::countr_zero(edges)});
          }
        }
      }
    }
    return contour_;
  }

 private:
  struct Cell {
    std::uint16_t first_vertex = 0;
    std::uint8_t corners = 0;  // zero until its vertices are made
  };

  std::uint16_t add_vertex(CellVertex vertex, const Index3& shift) {
    contour_.positions_mm.push_back(grid_->to_mm(Vec3(first_node_ - shift) + Vec3(vertex.position)));
    vertex.position -= glm::vec3(shift);
    contour_.vertices.push_back(vertex);
    return contour_.vertices.size() - 1;
  }

  // A cell below this brick is worked out in its own brick's coordinates, so that both round alike.
  struct Home {
    const Brick* brick;
    Index3 shift;
  };
  Home home_of(const Index3& cell) const {
    const Index3 below(cell.x < 0, cell.y < 0, cell.z < 0);
    return {bricks_[below.x + 2 * below.y + 4 * below.z], below * brick_cells};
  }

  const Cell& cell_at(const Index3& index) {
    const Index3 slot = glm::max(index + 1, 0);
    Cell& cell = cells_[(slot.z * brick_nodes + slot.y) * brick_nodes + slot.x];
    if (cell.corners != 0) return cell;
    const auto [brick, shift] = home_of(index);
    const Index3 local = index + shift;
    cell = {static_cast<std::uint16_t>(contour_.vertices.size()),
            static_cast<std::uint8_t>(brick->corners(local, stride_))};
    const CellLoops& loops = cell_loops(cell.corners);
    for (int loop = 0; loop < loops.count; ++loop) {
      std::size_t count = 0;
      for (int i = loops.start[loop]; i < loops.start[loop + 1]; ++i) {
        const int edge = loops.edges[i];
        points_[count++] =
            surface_point(*brick, edge / 4, local + stride_ * corner_offset(edge_corner[edge]), stride_);
      }
      add_vertex(place_vertex({points_.data(), count}, local, stride_), shift);
    }
    return cell;
  }

  // The vertex of the cell that lies this many cells (0 or 1 on each axis) behind the edge.
  std::uint16_t vertex_behind(int axis, const Index3& node, const Index3& behind, unsigned& corners) {
    const Cell& cell = cell_at(node - stride_ * behind);
    corners = cell.corners;
    const int edge = 4 * axis + behind[lane_axis[axis]] + 2 * behind[row_axis[axis]];
    return cell.first_vertex + cell_loops(cell.corners).loop_of_edge[edge];
  }

  // Two sheets pass through a cell face whose solid corners lie on a diagonal, and both may join the same
  // two vertices. A further vertex on each sheet keeps every mesh edge between exactly two triangles.
  void split_if_ambiguous(Contour::Face& face, const Index3& behind, unsigned corners, int side_axis) {
    const int near = behind.x + 2 * behind.y + 4 * behind.z;
    const auto solid = [&](int corner) { return (corners >> corner) & 1U; };
    const int along = 1 << face.axis;
    const int aside = 1 << side_axis;
    if (solid(near) == solid(near ^ aside) || solid(near) != solid(near ^ aside ^ along)) return;

    // The sheet cuts off the solid corner. The cell face's own brick is the one above it.
    Index3 corner = face.node;
    if (solid(near) == 0) corner[face.axis] += stride_;
    Index3 side_node = corner;
    side_node[side_axis] -= stride_ * behind[side_axis];
    const auto [brick, shift] = home_of(side_node);
    const SurfacePoint a = surface_point(*brick, face.axis, face.node + shift, stride_);
    const SurfacePoint b = surface_point(*brick, side_axis, side_node + shift, stride_);
    face.corners[face.corner_count++] =
        add_vertex({.position = (a.position + b.position) / 2.0F, .sharp = true}, shift);
  }

  void add_face(int axis, const Index3& node) {
    Contour::Face face{.axis = axis, .node = node, .point = surface_point(*bricks_[0], axis, node, stride_)};
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    constexpr std::array<int, 4> behind_u{1, 0, 0, 1};
    constexpr std::array<int, 4> behind_v{1, 1, 0, 0};
    for (int i = 0; i < 4; ++i) {
      Index3 behind{0};
      behind[u] = behind_u[i];
      behind[v] = behind_v[i];
      unsigned corners = 0;
      const std::uint16_t vertex = vertex_behind(axis, node, behind, corners);
      face.corners[face.corner_count++] = vertex;
      split_if_ambiguous(face, behind, corners, i % 2 == 0 ? v : u);
    }
    auto* const first = face.corners.begin();
    if (!bricks_[0]->is_solid(node)) std::reverse(first, first + face.corner_count);
    if (face.corner_count == 4) {
      // Fold along the diagonal that lies nearer to the true surface.
      const auto error = [&](int i) {
        const glm::vec3 sum = contour_.vertices[first[i]].position + contour_.vertices[first[i + 2]].position;
        return std::abs(glm::dot(face.point.normal, sum - 2.0F * face.point.position));
      };
      if (error(1) < error(0)) std::rotate(first, first + 1, first + 4);
    } else {
      // A fan about the crossing itself.
      face.corners[face.corner_count++] = first[0];
      face.corners[face.corner_count++] =
          add_vertex({.position = face.point.position, .sharp = true}, Index3(0));
      std::rotate(first, first + face.corner_count - 1, first + face.corner_count);
    }
    contour_.faces.push_back(face);
  }

  Contour contour_;
  const Grid* grid_ = nullptr;
  std::array<const Brick*, 8> bricks_{};  // this one and those below it
  Index3 first_node_{0};
  int stride_ = 1;
  std::array<Cell, static_cast<std::size_t>(brick_nodes) * brick_rays> cells_{};
  std::array<SurfacePoint, 12> points_{};
};

}  // namespace

const Contour& contour_brick(const Stock& stock, const Index3& index, int stride) {
  thread_local Contourer contourer;
  return contourer.run(stock, index, stride);
}

}  // namespace swarf::sim
