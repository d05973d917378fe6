#include "sim/stock/closed_mesh.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "sim/base/atomic_file.hpp"
#include "sim/base/parallel.hpp"
#include "sim/stock/contour.hpp"

namespace swarf::sim {
namespace {

// The volume between a face and the curved surface that it stands for, which passes through the crossing.
// Such a cap is 2/3 as high on average as at its middle if the corners lie on it, and 5/6 if they are
// midpoints of chords.
double cap_cells(const Contour& contour, const Contour::Face& face) {
  std::array<glm::vec3, 4> corners{};
  for (int i = 0; i < 4; ++i) {
    const CellVertex& vertex = contour.vertices[face.corners[i]];
    if (vertex.sharp) return 0;
    corners[i] = vertex.position - face.point.position;
  }
  const glm::vec3 area = glm::cross(corners[2] - corners[0], corners[3] - corners[1]) / 2.0F;
  return -0.75 * glm::dot(area, corners[0] + corners[1] + corners[2] + corners[3]) / 4;
}

// Calls emit(a, b, c) for each of a brick's triangles, and returns their share of the volume.
template <typename Emit>
double brick_triangles(const Stock& stock, std::uint32_t key, Emit emit) {
  const Grid& grid = stock.grid();
  const Contour& contour = contour_brick(stock, grid.brick_of(key), 1);
  const double voxel_mm3 = grid.voxel_mm * grid.voxel_mm * grid.voxel_mm;
  double sixfold_mm3 = 0;
  for (const Contour::Face& face : contour.faces) {
    const Vec3& a = contour.positions_mm[face.corners[0]];
    for (int i = 2; i < face.corner_count; ++i) {
      const Vec3& b = contour.positions_mm[face.corners[i - 1]];
      const Vec3& c = contour.positions_mm[face.corners[i]];
      sixfold_mm3 += glm::dot(a - grid.origin_mm, glm::cross(b - a, c - a));
      emit(a, b, c);
    }
    sixfold_mm3 += 6 * cap_cells(contour, face) * voxel_mm3;
  }
  return sixfold_mm3 / 6;
}

// Meshes a few bricks at a time in parallel, so that the whole mesh is never in memory.
template <typename Item, typename Convert, typename Take>
double stream_triangles(const Stock& stock, Convert convert, const Take& take) {
  constexpr std::size_t group = 128;
  const std::vector<std::uint32_t> keys = stock.surface_bricks();
  std::vector<double> volumes_mm3(keys.size());
  std::vector<std::vector<Item>> items(group);
  for (std::size_t first = 0; first < keys.size(); first += group) {
    const std::size_t count = std::min(group, keys.size() - first);
    parallel_for(count, [&](std::size_t i) {
      items[i].clear();
      volumes_mm3[first + i] =
          brick_triangles(stock, keys[first + i], [&](const Vec3& a, const Vec3& b, const Vec3& c) {
            items[i].push_back(convert(Triangle{a, b, c}));
          });
    });
    for (std::size_t i = 0; i < count; ++i) take(std::span<const Item>(items[i]));
  }
  return std::accumulate(volumes_mm3.begin(), volumes_mm3.end(), 0.0);
}

using StlRecord = std::array<char, 50>;

StlRecord stl_record(const Triangle& triangle) {
  const glm::vec3 area = glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
  const float size = glm::length(area);
  const glm::vec3 normal = size > 0 ? area / size : area;
  StlRecord record{};
  std::memcpy(record.data(), &normal, sizeof normal);
  std::memcpy(record.data() + sizeof normal, triangle.data(), sizeof triangle);
  return record;
}

}  // namespace

double visit_triangles(const Stock& stock, const std::function<void(std::span<const Triangle>)>& take) {
  return stream_triangles<Triangle>(stock, std::identity(), take);
}

double volume_mm3(const Stock& stock) {
  const std::vector<std::uint32_t> keys = stock.surface_bricks();
  std::vector<double> volumes_mm3(keys.size());
  parallel_for(keys.size(), [&](std::size_t i) {
    volumes_mm3[i] = brick_triangles(stock, keys[i], [](const Vec3&, const Vec3&, const Vec3&) {});
  });
  return std::accumulate(volumes_mm3.begin(), volumes_mm3.end(), 0.0);
}

double write_stl(const Stock& stock, const std::string& path) {
  constexpr std::size_t title_bytes = 80;
  std::string title = "swarf stock, in millimetres";
  title.resize(title_bytes, ' ');
  std::uint32_t count = 0;
  const std::string_view count_bytes(reinterpret_cast<const char*>(&count), sizeof count);

  AtomicFile file(path);
  // The count comes before the triangles. A pipe cannot go back for it, so there they are meshed twice.
  if (!file.can_rewrite())
    visit_triangles(stock, [&](std::span<const Triangle> some) { count += some.size(); });
  file.write(title);
  file.write(count_bytes);
  count = 0;
  const double enclosed_mm3 =
      stream_triangles<StlRecord>(stock, stl_record, [&](std::span<const StlRecord> records) {
        file.write({reinterpret_cast<const char*>(records.data()), records.size_bytes()});
        count += records.size();
      });
  if (file.can_rewrite()) file.rewrite(title_bytes, count_bytes);
  file.commit();
  return enclosed_mm3;
}

}  // namespace swarf::sim
