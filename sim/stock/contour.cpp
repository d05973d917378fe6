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
    list_edges();

    for (const Edge& edge : edges_) {
      if (edge.axis == 0) add_face<0>(edge);
      if (edge.axis == 1) add_face<1>(edge);
      if (edge.axis == 2) add_face<2>(edge);
    }
    return contour_;
  }

 private:
  struct Cell {
    std::uint16_t first_vertex = 0;
    std::uint8_t corners = 0;  // zero until its vertices are made
  };

  struct Edge {
    int axis;
    Index3 node;
    SurfacePoint point;
  };

  static int edge_slot(int axis, const Index3& node) {
    return ((node.z * brick_nodes + node.y) * brick_nodes + node.x) * 3 + axis;
  }

  // Each crossed edge serves a face and four cells. Those on the brick's upper faces belong to its
  // neighbours.
  void list_edges() {
    edges_.clear();
    unsigned levels = 0;
    for (int z = 0; z < brick_cells; z += stride_) levels |= 1U << z;
    const RayFamily& solid = bricks_[0]->solid[2];
    for (int y = 0; y < brick_cells; y += stride_) {
      for (int x = 0; x < brick_cells; x += stride_) {
        const int ray = y * brick_nodes + x;
        const auto changes = [&](unsigned next) -> std::uint64_t { return (solid[ray] ^ next) & levels; };
        // Bit 16·axis + z.
        std::uint64_t crossed = changes(solid[ray + stride_]) |
                                changes(solid[ray + stride_ * brick_nodes]) << 16U |
                                changes(solid[ray] >> stride_) << 32U;
        for (; crossed != 0; crossed &= crossed - 1) {
          const int axis = std::countr_zero(crossed) / brick_nodes;
          const Index3 node(x, y, std::countr_zero(crossed) % brick_nodes);
          edge_numbers_[edge_slot(axis, node)] = edges_.size();
          edges_.push_back({axis, node, surface_point(*bricks_[0], axis, node, stride_)});
        }
      }
    }
  }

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
    if (cell.corners == 0) add_cell(index, cell);
    return cell;
  }

  void add_cell(const Index3& index, Cell& cell) {
    const auto [brick, shift] = home_of(index);
    const Index3 local = index + shift;
    cell = {static_cast<std::uint16_t>(contour_.vertices.size()),
            static_cast<std::uint8_t>(brick->corners(local, stride_))};
    const CellLoops& loops = cell_loops(cell.corners);
    for (int loop = 0; loop < loops.count; ++loop) {
      std::size_t count = 0;
      for (int i = loops.start[loop]; i < loops.start[loop + 1]; ++i) {
        const int edge = loops.edges[i];
        const Index3 node = local + stride_ * corner_offset(edge_corner[edge]);
        const bool listed = shift == Index3(0) && std::max({node.x, node.y, node.z}) < brick_cells;
        points_[count++] = listed ? edges_[edge_numbers_[edge_slot(edge / 4, node)]].point
                                  : surface_point(*brick, edge / 4, node, stride_);
      }
      add_vertex(place_vertex({points_.data(), count}, local, stride_), shift);
    }
  }

  // The vertex of the cell that lies this many cells (0 or 1 on each axis) behind the edge.
  std::uint16_t vertex_behind(int axis, const Index3& node, const Index3& behind, unsigned& corners) {
    const Cell& cell = cell_at(node - stride_ * behind);
    corners = cell.corners;
    const int edge = 4 * axis + (axis == 0 ? behind.y : behind.x) + 2 * (axis == 2 ? behind.y : behind.z);
    return cell.first_vertex + cell_loops(corners).loop_of_edge[edge];
  }

  // Two sheets pass through a cell face whose solid corners lie on a diagonal, and both may join the same
  // two vertices. A further vertex on each sheet keeps every mesh edge between exactly two triangles.
  void split_if_ambiguous(Contour::Face& face, const Index3& behind, unsigned corners, int side_axis) {
    const int near = behind.x + 2 * behind.y + 4 * behind.z;
    const auto solid = [&](int corner) { return (corners >> corner) & 1U; };
    const int along = 1 << face.axis;
    const int aside = 1 << side_axis;
    if (solid(near) == solid(near ^ aside) || solid(near) != solid(near ^ aside ^ along)) return;
    split(face, solid(near) != 0, behind[side_axis], side_axis);
  }

  void split(Contour::Face& face, bool lower_solid, int behind, int side_axis) {
    // The sheet cuts off the solid corner. The cell face's own brick is the one above it.
    Index3 corner = face.node;
    if (!lower_solid) corner[face.axis] += stride_;
    Index3 side_node = corner;
    side_node[side_axis] -= stride_ * behind;
    const auto [brick, shift] = home_of(side_node);
    const SurfacePoint a = surface_point(*brick, face.axis, face.node + shift, stride_);
    const SurfacePoint b = surface_point(*brick, side_axis, side_node + shift, stride_);
    face.corners[face.corner_count++] =
        add_vertex({.position = (a.position + b.position) / 2.0F, .sharp = true}, shift);
  }

  // The axis is a constant, since indexing a vector by a variable is slow.
  template <int axis>
  void add_face(const Edge& edge) {
    const Index3& node = edge.node;
    Contour::Face& face = contour_.faces.emplace_back();
    face.axis = axis;
    face.node = node;
    face.point = edge.point;
    constexpr int u = (axis + 1) % 3;
    constexpr int v = (axis + 2) % 3;
    constexpr std::array<int, 4> behind_u{1, 0, 0, 1};
    constexpr std::array<int, 4> behind_v{1, 1, 0, 0};
#pragma GCC unroll 4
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
  }

  Contour contour_;
  const Grid* grid_ = nullptr;
  std::array<const Brick*, 8> bricks_{};  // this one and those below it
  Index3 first_node_{0};
  int stride_ = 1;
  std::array<Cell, static_cast<std::size_t>(brick_nodes) * brick_rays> cells_{};
  std::vector<Edge> edges_;
  std::array<std::uint16_t, std::size_t{3} * brick_nodes * brick_rays> edge_numbers_{};  // by edge_slot()
  std::array<SurfacePoint, 12> points_{};
};

}  // namespace

const Contour& contour_brick(const Stock& stock, const Index3& index, int stride) {
  thread_local Contourer contourer;
  return contourer.run(stock, index, stride);
}

}  // namespace swarf::sim
