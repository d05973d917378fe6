#include "sim/stock/surface_mesher.hpp"

#include <algorithm>
#include <tuple>

#include "sim/base/parallel.hpp"
#include "sim/stock/contour.hpp"

namespace swarf::sim {
namespace {

// Flat faces, by the nodes of their first and last edges.
struct Rectangle {
  const Contour::Face* face = nullptr;
  int last_u = 0;
  int last_v = 0;

  int u() const { return face->node[(face->axis + 1) % 3]; }
  int v() const { return face->node[(face->axis + 2) % 3]; }
  auto plane() const { return std::tuple(face->axis, face->point.position[face->axis], face->point.move); }
};

// Joins neighbours along u, and then equal runs along v.
void merge(std::vector<Rectangle>& rectangles, int stride) {
  const auto join = [&](auto line, auto start, int Rectangle::*last) {
    std::sort(rectangles.begin(), rectangles.end(), [&](const Rectangle& a, const Rectangle& b) {
      return std::pair(line(a), start(a)) < std::pair(line(b), start(b));
    });
    std::size_t kept = 0;
    for (const Rectangle& next : rectangles) {
      if (kept > 0 && line(rectangles[kept - 1]) == line(next) &&
          rectangles[kept - 1].*last + stride == start(next)) {
        rectangles[kept - 1].*last = next.*last;
      } else {
        rectangles[kept++] = next;
      }
    }
    rectangles.resize(kept);
  };
  join([](const Rectangle& r) { return std::pair(r.plane(), r.v()); },
       [](const Rectangle& r) { return r.u(); }, &Rectangle::last_u);
  join([](const Rectangle& r) { return std::tuple(r.plane(), r.u(), r.last_u); },
       [](const Rectangle& r) { return r.v(); }, &Rectangle::last_v);
}

void add_rectangle(const Rectangle& rectangle, const Grid& grid, const Index3& brick, int stride,
                   SurfacePatch& patch) {
  // A slight overlap hides the pinholes where a long side meets many short ones.
  const double half_cells = stride * 0.51;
  const Contour::Face& face = *rectangle.face;
  const std::uint32_t first = patch.vertices.size();
  for (int corner = 0; corner < 4; ++corner) {
    Vec3 cells(face.point.position);
    cells[(face.axis + 1) % 3] =
        (corner & 1) != 0 ? rectangle.last_u + half_cells : rectangle.u() - half_cells;
    cells[(face.axis + 2) % 3] =
        (corner & 2) != 0 ? rectangle.last_v + half_cells : rectangle.v() - half_cells;
    patch.vertices.push_back(
        {grid.to_mm(Vec3(brick * brick_cells) + cells), face.point.normal, face.point.move});
  }
  const std::uint32_t right = face.point.normal[face.axis] > 0 ? 1 : 2;
  for (const std::uint32_t corner : {0U, right, 3U, 0U, 3U, 3 - right})
    patch.indices.push_back(first + corner);
}

SurfacePatch make_patch(const Stock& stock, const Index3& brick, int stride) {
  const Contour& contour = contour_brick(stock, brick, stride);
  SurfacePatch patch;
  std::vector<Rectangle> rectangles;
  constexpr std::uint32_t unused = 0xffffffff;
  std::vector<std::uint32_t> latest_copy(contour.vertices.size(), unused);
  const auto index_of = [&](std::uint16_t corner, const Contour::Face& face) {
    const CellVertex& vertex = contour.vertices[corner];
    const glm::vec3 normal = vertex.sharp ? face.point.normal : vertex.normal;
    std::uint32_t& copy = latest_copy[corner];
    if (copy == unused || patch.vertices[copy].normal != normal) {
      copy = patch.vertices.size();
      patch.vertices.push_back({contour.positions_mm[corner], normal, face.point.move});
    }
    return copy;
  };
  for (const Contour::Face& face : contour.faces) {
    const auto corners = std::span(face.corners).first(face.corner_count);
    if (std::all_of(corners.begin(), corners.end(),
                    [&](std::uint16_t i) { return contour.vertices[i].flat; })) {
      Rectangle square{&face};
      rectangles.push_back({&face, square.u(), square.v()});
      continue;
    }
    for (std::size_t i = 2; i < corners.size(); ++i) {
      for (const std::uint16_t corner : {corners[0], corners[i - 1], corners[i]}) {
        patch.indices.push_back(index_of(corner, face));
      }
    }
  }
  merge(rectangles, stride);
  for (const Rectangle& rectangle : rectangles) add_rectangle(rectangle, stock.grid(), brick, stride, patch);
  patch.vertices.shrink_to_fit();
  patch.indices.shrink_to_fit();
  return patch;
}

std::shared_ptr<const SurfaceChunk> make_chunk(const Stock& stock, std::uint32_t key) {
  const Index3 index = stock.grid().brick_of(key);
  const Brick* brick = stock.brick(index);
  if (brick == nullptr || brick->crossings.empty()) return nullptr;
  auto chunk = std::make_shared<SurfaceChunk>();
  chunk->key = key;
  for (std::size_t level = 0; level < detail_strides.size(); ++level) {
    chunk->levels[level] = make_patch(stock, index, detail_strides[level]);
    for (const SurfaceVertex& vertex : chunk->levels[level].vertices)
      chunk->bounds.include(vertex.position_mm);
  }
  return chunk->bounds.empty() ? nullptr : chunk;
}

// A brick's faces use the cells of its lower neighbours.
std::vector<std::uint32_t> with_upper_neighbours(const Grid& grid,
                                                 const std::vector<std::uint32_t>& changed) {
  std::vector<std::uint32_t> keys;
  for (const std::uint32_t key : changed) {
    for (int corner = 0; corner < 7; ++corner) {
      const Index3 index = grid.brick_of(key) + corner_offset(corner);
      if (grid.holds(index)) keys.push_back(grid.key(index));
    }
  }
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

}  // namespace

std::shared_ptr<const SurfaceMesh> SurfaceMesher::update(const Stock& stock) {
  const bool same_grid = stock.grid() == meshed_.grid();
  if (!same_grid) mesh_ = std::make_shared<SurfaceMesh>();
  const std::vector<std::uint32_t> dirty =
      same_grid ? with_upper_neighbours(stock.grid(), stock.differences(meshed_)) : stock.surface_bricks();
  meshed_ = stock;
  if (dirty.empty()) return mesh_;

  SurfaceMesh fresh(dirty.size());
  parallel_for(dirty.size(), [&](std::size_t i) { fresh[i] = make_chunk(stock, dirty[i]); });

  auto mesh = std::make_shared<SurfaceMesh>();
  mesh->reserve(mesh_->size() + dirty.size());
  auto old = mesh_->begin();
  for (std::size_t i = 0; i < dirty.size(); ++i) {
    for (; old != mesh_->end() && (*old)->key < dirty[i]; ++old) mesh->push_back(*old);
    if (old != mesh_->end() && (*old)->key == dirty[i]) {
      if (fresh[i] && fresh[i]->levels == (*old)->levels) fresh[i] = *old;
      ++old;
    }
    if (fresh[i]) mesh->push_back(std::move(fresh[i]));
  }
  mesh->insert(mesh->end(), old, mesh_->end());
  mesh_ = std::move(mesh);
  return mesh_;
}

}  // namespace swarf::sim
