// Turns a closed mesh into bricks, by meeting each family of the grid's rays with its triangles.
#include <algorithm>
#include <bit>
#include <cmath>
#include <span>
#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/base/parallel.hpp"
#include "sim/solid/pierce.hpp"
#include "sim/solid/topology.hpp"
#include "sim/stock/blank.hpp"
#include "sim/stock/brick.hpp"

namespace swarf::sim {
namespace {

// Positions are in cells, and seen_along() the rays: as lane, row and depth.
struct Hit {
  double depth = 0;
  int winding = 0;
  PackedNormal normal;
};

// A ray's solid nodes from `first` to `last`, and the surface on the edges beyond them.
struct Run {
  int first = 0;
  int last = 0;
  Crossing entry;
  Crossing exit;
};

// One family of one brick.
struct Piece {
  RayFamily solid{};
  std::vector<Crossing> crossings;

  bool operator==(const Piece&) const = default;
};

// The bricks along one bundle of rays. Like neighbours share a piece.
struct Column {
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> piece_at;
};

std::vector<Run> runs_of(std::vector<Hit>& hits, int axis, int last_node) {
  // Where shells touch, the ray enters the next before it leaves the last.
  std::ranges::sort(hits, {}, [](const Hit& hit) { return hit.depth - 1e-9 * hit.winding; });
  const Hit start{0.5, 1, PackedNormal(-axis_vector(axis))};
  const Hit end{last_node - 0.5, -1, PackedNormal(axis_vector(axis))};
  const auto within_grid = [&](const Hit& hit) {
    return hit.depth < start.depth ? start : hit.depth > end.depth ? end : hit;
  };
  std::vector<Run> runs;
  int winding = 0;
  Hit entry;
  for (const Hit& hit : hits) {
    winding += hit.winding;
    if (winding == 1 && hit.winding > 0) entry = within_grid(hit);
    if (winding != 0 || hit.winding > 0) continue;
    const Hit exit = within_grid(hit);
    const int first = static_cast<int>(std::ceil(entry.depth));
    const int last = static_cast<int>(std::ceil(exit.depth)) - 1;
    if (last < first) continue;
    if (runs.empty() || first > runs.back().last + 1) {
      runs.push_back(
          {.first = first, .entry = {static_cast<float>(entry.depth - (first - 1)), entry.normal}});
    }
    runs.back().last = last;
    runs.back().exit = {static_cast<float>(exit.depth - last), exit.normal};
  }
  return runs;
}

// The lanes, with a little to spare, between which a triangle meets a row.
Vec2 lanes_met(const std::array<Vec3, 3>& corners, double row) {
  Vec2 lanes(infinity, -infinity);
  for (int from = 2, to = 0; to < 3; from = to++) {
    const Vec3& a = corners[from];
    const Vec3& b = corners[to];
    if ((a.y <= row) == (b.y <= row)) continue;
    const double lane = a.x + (b.x - a.x) * ((row - a.y) / (b.y - a.y));
    lanes = {std::min(lanes[0], lane - 1e-3), std::max(lanes[1], lane + 1e-3)};
  }
  return lanes;
}

// All the rays along one axis.
class Family {
 public:
  Family(const TriangleMesh& mesh, const Grid& grid, int axis)
      : axis_(axis), bricks_(seen_along(axis, Vec3(grid.bricks))), columns_(bricks_.x * bricks_.y) {
    std::vector<Vec3> points;
    points.reserve(mesh.vertices_mm.size());
    for (const Vec3& vertex : mesh.vertices_mm) points.push_back(seen_along(axis, grid.to_cells(vertex)));
    std::vector<std::vector<TriangleMesh::Face>> bands(bricks_.y);
    for (const auto& face : mesh.triangles) {
      const auto [low, high] = std::minmax({points[face[0]].y, points[face[1]].y, points[face[2]].y});
      const int first = static_cast<int>(std::clamp<double>((low - 1) / brick_cells, 0, bricks_.y));
      for (int band = first; band < bricks_.y && band * brick_cells <= high; ++band)
        bands[band].push_back(face);
    }
    parallel_for(bands.size(), [&](std::size_t band) { cast_band(mesh, points, bands[band], band); });
  }

  const Piece& piece(const Index3& brick) const {
    const Column& column = columns_[brick[row_axis[axis_]] * bricks_.x + brick[lane_axis[axis_]]];
    return column.pieces[column.piece_at[brick[axis_]]];
  }

 private:
  // A band is the rows of one layer of bricks. The outermost rays stay empty, which closes the surface.
  void cast_band(const TriangleMesh& mesh, std::span<const Vec3> points,
                 std::span<const TriangleMesh::Face> faces, int band) {
    const Index3 last_node = bricks_ * brick_cells;
    const int width = last_node.x + 1;
    const int first_row = band * brick_cells;
    std::vector<std::vector<Hit>> hits(brick_nodes * width);
    for (const auto& face : faces) {
      const std::array corners{points[face[0]], points[face[1]], points[face[2]]};
      const Vec3 outward = area_vector_mm2(mesh, face);
      const PackedNormal normal(glm::length(outward) > 0 ? glm::vec3(glm::normalize(outward))
                                                         : axis_vector(axis_));
      for (int row = std::max(first_row, 1); row < std::min(first_row + brick_nodes, last_node.y); ++row) {
        const Vec2 lanes = lanes_met(corners, row);
        int lane = static_cast<int>(std::ceil(std::clamp<double>(lanes[0], 1, last_node.x)));
        for (; lane < last_node.x && lane <= lanes[1]; ++lane) {
          const Vec3 ray(lane, row, 0);
          if (const auto hit = pierce(axis_, corners[0] - ray, corners[1] - ray, corners[2] - ray)) {
            hits[(row - first_row) * width + lane].push_back({hit->along, hit->winding, normal});
          }
        }
      }
    }
    for (int column = 0; column < bricks_.x; ++column) {
      std::vector<Piece> pieces(bricks_.z);
      for (int ray = 0; ray < brick_rays; ++ray) {
        auto& own = hits[ray / brick_nodes * width + column * brick_cells + ray % brick_nodes];
        for (const Run& run : runs_of(own, axis_, last_node.z)) add_run(pieces, ray, run);
      }
      Column& kept = columns_[band * bricks_.x + column];
      for (Piece& piece : pieces) {
        if (kept.pieces.empty() || piece != kept.pieces.back()) kept.pieces.push_back(std::move(piece));
        kept.piece_at.push_back(kept.pieces.size() - 1);
      }
    }
  }

  static void add_run(std::span<Piece> pieces, int ray, const Run& run) {
    const int first_brick = (run.first - 1) / brick_cells;
    const int last_brick = run.last / brick_cells;
    for (int brick = first_brick; brick <= last_brick; ++brick) {
      const int from = std::max(run.first - brick * brick_cells, 0);
      const int to = std::min(run.last - brick * brick_cells, brick_cells);
      pieces[brick].solid[ray] |= (2U << to) - (1U << from);
    }
    pieces[first_brick].crossings.push_back(run.entry);
    pieces[last_brick].crossings.push_back(run.exit);
  }

  int axis_;
  Index3 bricks_;
  std::vector<Column> columns_;
};

// Makes bricks, and gives equal ones the same object: those of the interior, and of flat faces.
class BrickPool {
 public:
  std::shared_ptr<const Brick> brick_of(const std::array<const Piece*, 3>& pieces) {
    const bool uniform = std::ranges::all_of(pieces, [](const Piece* p) { return p->crossings.empty(); });
    if (uniform && pieces[2]->solid[0] == 0) return nullptr;
    if (uniform && interior_) return interior_;
    Brick brick;
    brick.crossings.reserve(pieces[0]->crossings.size() + pieces[1]->crossings.size() +
                            pieces[2]->crossings.size());
    for (int axis = 0; axis < 3; ++axis) {
      brick.solid[axis] = pieces[axis]->solid;
      std::size_t next = brick.crossings.size();
      for (int ray = 0; ray < brick_rays; ++ray) {
        brick.first[axis][ray] = next;
        for (unsigned edges = crossed_edges(brick.solid[axis][ray]); edges != 0; edges &= edges - 1) ++next;
      }
      brick.crossings.insert(brick.crossings.end(), pieces[axis]->crossings.begin(),
                             pieces[axis]->crossings.end());
    }
    std::uint64_t hash = 0;
    for (const RayBits bits : brick.solid[2]) hash = hash * 31 + bits;
    for (const Crossing& crossing : brick.crossings)
      hash = hash * 31 + std::bit_cast<std::uint32_t>(crossing.at);
    auto& known = by_hash_[hash];
    if (!known || *known != brick) known = std::make_shared<const Brick>(std::move(brick));
    if (uniform) interior_ = known;
    return known;
  }

 private:
  std::shared_ptr<const Brick> interior_;
  std::unordered_map<std::uint64_t, std::shared_ptr<const Brick>> by_hash_;
};

}  // namespace

Stock mesh_stock(const TriangleMesh& mesh, const Grid& grid) {
  const std::array families{Family(mesh, grid, 0), Family(mesh, grid, 1), Family(mesh, grid, 2)};
  BrickPool pool;
  Stock stock(grid);
  for (int z = 0; z < grid.bricks.z; ++z) {
    std::vector<Stock::Change> layer;
    for (std::uint32_t key = grid.key({0, 0, z}); key < grid.key({0, 0, z + 1}); ++key) {
      const Index3 at = grid.brick_of(key);
      auto brick = pool.brick_of({&families[0].piece(at), &families[1].piece(at), &families[2].piece(at)});
      if (brick) layer.push_back({key, std::move(brick)});
    }
    stock.replace(std::move(layer));
  }
  return stock;
}

Stock mesh_stock(const TriangleMesh& mesh, double voxel_mm) {
  if (mesh.triangles.empty()) throw InputError("the stock's mesh has no triangles");
  Stock stock = mesh_stock(mesh, grid_around(bounds(mesh), voxel_mm));
  if (stock.surface_bricks().empty())
    throw InputError("the stock is everywhere thinner than a voxel; use a finer one");
  return stock;
}

}  // namespace swarf::sim
