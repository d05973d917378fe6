#include "sim/stock/closed_mesh.hpp"

#include <algorithm>
#include <cstring>
#include <map>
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

// Six times the volume under a brick's faces, in cells. Moving the brick by d adds d·area.
struct VolumeShare {
  explicit VolumeShare(const Contour& contour) {
    for (const Contour::Face& face : contour.faces) {
      const Vec3 a = contour.vertices[face.corners[0]].position;
      Vec3 last = Vec3(contour.vertices[face.corners[1]].position) - a;
      Vec3 face_area{0};
      for (int i = 2; i < face.corner_count; ++i) {
        const Vec3 next = Vec3(contour.vertices[face.corners[i]].position) - a;
        face_area += glm::cross(last, next);
        last = next;
      }
      area += face_area;
      at_origin += glm::dot(a, face_area) + 6 * cap_cells(contour, face);
    }
  }

  double at_origin = 0;
  Vec3 area{0};  // twice the faces' vector area
};

// The bricks of a stock's surface. Uncut faces repeat a few bricks, and each of those is contoured only once.
class Surface {
 public:
  explicit Surface(const Stock& stock)
      : stock_(stock), keys_(stock.surface_bricks()), repeats_(keys_.size()), volumes_mm3_(keys_.size()) {
    std::map<std::array<const Brick*, 8>, std::size_t> firsts;
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const Index3 index = stock.grid().brick_of(keys_[i]);
      std::array<const Brick*, 8> sources{};
      for (int k = 0; k < 8; ++k) sources[k] = stock.brick(index - corner_offset(k));
      const std::size_t first = firsts.try_emplace(sources, i).first->second;
      if (first == i) continue;
      if (!repeats_[first]) {
        const Contour& contour = contour_brick(stock, index, 1);
        repeats_[first] = std::make_shared<Repeat>(Repeat{contour, VolumeShare(contour)});
      }
      repeats_[i] = repeats_[first];
    }
  }

  std::size_t size() const { return keys_.size(); }
  // Once every brick has been measured.
  double volume_mm3() const { return std::accumulate(volumes_mm3_.begin(), volumes_mm3_.end(), 0.0); }

  // Returns the brick's contour, whose positions in mm may be another brick's.
  const Contour& measure(std::size_t i) {
    const Index3 index = stock_.grid().brick_of(keys_[i]);
    const Contour& contour = repeats_[i] ? repeats_[i]->contour : contour_brick(stock_, index, 1);
    const VolumeShare share = repeats_[i] ? repeats_[i]->share : VolumeShare(contour);
    const double voxel_mm = stock_.grid().voxel_mm;
    volumes_mm3_[i] = (share.at_origin + glm::dot(Vec3(index * brick_cells), share.area)) / 6 * voxel_mm *
                      voxel_mm * voxel_mm;
    return contour;
  }

  // Measures the brick, and has convert(triangle, item) fill in an item for each of its triangles.
  template <typename Item, typename Convert>
  void triangulate(std::size_t i, Convert convert, std::vector<Item>& items) {
    const Contour& contour = measure(i);
    const Grid& grid = stock_.grid();
    const Vec3 first_node(grid.brick_of(keys_[i]) * brick_cells);
    thread_local std::vector<glm::vec3> buffer;
    std::vector<glm::vec3>& points_mm = buffer;
    points_mm.resize(contour.vertices.size());
    for (std::size_t k = 0; k < points_mm.size(); ++k)
      points_mm[k] = grid.to_mm(first_node + Vec3(contour.vertices[k].position));
    std::size_t count = 0;
    for (const Contour::Face& face : contour.faces) count += face.corner_count - 2;
    items.resize(count);
    Item* item = items.data();
    for (const Contour::Face& face : contour.faces) {
      const auto corner = [&](int k) -> const glm::vec3& { return points_mm[face.corners[k]]; };
      for (int k = 2; k < face.corner_count; ++k) convert(corner(0), corner(k - 1), corner(k), *item++);
    }
  }

 private:
  struct Repeat {
    Contour contour;
    VolumeShare share;
  };

  const Stock& stock_;
  std::vector<std::uint32_t> keys_;
  std::vector<std::shared_ptr<const Repeat>> repeats_;  // null for a brick like no other
  std::vector<double> volumes_mm3_;
};

// Meshes a few bricks at a time in parallel, so that the whole mesh is never in memory. With `overlap`, each
// group is taken on some thread while the next is meshed.
template <typename Item, typename Convert, typename Take>
double stream_triangles(const Stock& stock, Convert convert, const Take& take, bool overlap) {
  constexpr std::size_t group = 48;
  Surface surface(stock);
  std::vector<std::vector<Item>> made(group);
  std::vector<std::vector<Item>> waiting(group);
  std::size_t waiting_count = 0;
  const auto take_waiting = [&] {
    for (std::size_t i = 0; i < waiting_count; ++i) take(std::span<const Item>(waiting[i]));
    waiting_count = 0;
  };
  for (std::size_t first = 0; first < surface.size(); first += group) {
    const std::size_t count = std::min(group, surface.size() - first);
    if (!overlap) take_waiting();
    parallel_for(count + 1, [&](std::size_t i) {
      if (i == 0) return take_waiting();
      surface.triangulate(first + i - 1, convert, made[i - 1]);
    });
    made.swap(waiting);
    waiting_count = count;
  }
  take_waiting();
  return surface.volume_mm3();
}

using StlRecord = std::array<char, 50>;

constexpr auto fill_record = [](const glm::vec3& a, const glm::vec3& b, const glm::vec3& c,
                                StlRecord& record) {
  const glm::vec3 area = glm::cross(b - a, c - a);
  const float size = glm::length(area);
  const glm::vec3 normal = size > 0 ? area / size : area;
  const auto put = [&](std::size_t slot, const auto& value) {
    std::memcpy(record.data() + slot * sizeof(float), &value, sizeof value);
  };
  // One at a time, since a processor stalls on a wide read of what it has just written in parts.
  put(0, normal.x);
  put(1, normal.y);
  put(2, normal.z);
  put(3, a);
  put(6, b);
  put(9, c);
};

}  // namespace

double visit_triangles(const Stock& stock, const std::function<void(std::span<const Triangle>)>& take) {
  const auto fill = [](const glm::vec3& a, const glm::vec3& b, const glm::vec3& c, Triangle& triangle) {
    triangle = {a, b, c};
  };
  return stream_triangles<Triangle>(stock, fill, take, false);
}

double volume_mm3(const Stock& stock) {
  Surface surface(stock);
  parallel_for(surface.size(), [&](std::size_t i) { surface.measure(i); });
  return surface.volume_mm3();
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
  const double enclosed_mm3 = stream_triangles<StlRecord>(
      stock, fill_record,
      [&](std::span<const StlRecord> records) {
        file.write({reinterpret_cast<const char*>(records.data()), records.size_bytes()});
        count += records.size();
      },
      true);
  if (file.can_rewrite()) file.rewrite(title_bytes, count_bytes);
  file.commit_unsynced();
  return enclosed_mm3;
}

}  // namespace swarf::sim
