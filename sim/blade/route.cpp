#include "sim/blade/route.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"

namespace swarf::sim {
namespace {

constexpr double wall_tolerance_mm = 0.008;
constexpr double outer_tolerance_mm = 0.01;
constexpr double ring_gap_mm = 1;
constexpr double ramp_slope = 0.05;  // about 3°
constexpr std::size_t most_points = 2000000;

double length_mm(const Polygon& path) {
  double sum_mm = 0;
  for (std::size_t i = 1; i < path.size(); ++i) sum_mm += glm::distance(path[i - 1], path[i]);
  return sum_mm;
}

// Which points of a closed lap lie within `lead` points of one that is in reach.
std::vector<bool> near_stock(const Polygon& points, const Region& reach, std::size_t lead) {
  const std::size_t count = points.size();
  std::vector<bool> near(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!contains(reach, points[i])) continue;
    for (std::size_t j = 0; j <= 2 * lead; ++j) near[(i + j + lead * (count - 1)) % count] = true;
  }
  return near;
}

}  // namespace

void Route::set_clearance(double z_mm, const Polygon& keep_out) {
  clear_z_mm_ = std::min(z_mm, above_stock_z_mm_);
  keep_out_ = keep_out;
  ring_.clear();
}

void Route::add(const Vec3& tip_mm, bool in_air) {
  if (points_.size() >= most_points)
    throw InputError("the path would need over two million moves; cut deeper or wider");
  if (points_.empty() || glm::distance(points_.back().tip_mm, tip_mm) > 0.002)
    points_.push_back({tip_mm, in_air});
}

void Route::cut(const std::vector<Vec3>& path_mm, double tolerance_mm) {
  for (const Vec3& tip_mm : simplified_path(path_mm, tolerance_mm)) add(tip_mm, false);
}

const Polygon& Route::ring() {
  if (ring_.empty() && !keep_out_.empty()) ring_ = outline_of(grown({keep_out_}, ring_gap_mm, 0.05)).front();
  return ring_;
}

// Straight out from the wall; or the same point, if the wall is in a slot too narrow for that.
Vec2 Route::off_wall(const Vec2& point_mm) {
  const OutlinePoint out = nearest_on(ring(), point_mm);
  return out.distance_mm < 1.2 * ring_gap_mm ? out.point_mm : point_mm;
}

// The corners of a level way between the points: round the ring by its shorter side, pulled tight.
std::optional<Polygon> Route::way_round(const Vec2& from_mm, const Vec2& to_mm) const {
  if (!crosses(keep_out_, from_mm, to_mm)) return Polygon{to_mm};
  const Polygon loop = started_near(ring_, from_mm);
  const auto split = loop.begin() + static_cast<std::ptrdiff_t>(nearest_on(loop, to_mm).side) + 1;
  Polygon forward(loop.begin(), split);
  Polygon back{loop.front()};
  back.insert(back.end(), loop.rbegin(), std::make_reverse_iterator(split));
  forward.push_back(to_mm);
  back.push_back(to_mm);
  const Polygon& guide = length_mm(forward) < length_mm(back) ? forward : back;
  Polygon way;
  for (std::size_t next = 0; next < guide.size();) {
    const Vec2 here_mm = way.empty() ? from_mm : way.back();
    std::size_t end = guide.size();
    while (end > next && crosses(keep_out_, here_mm, guide[end - 1])) --end;
    if (end == next) return std::nullopt;
    way.push_back(guide[end - 1]);
    next = end;
  }
  return way;
}

// Ends at the clear height.
void Route::travel_to(const Vec2& end_mm, bool to_wall) {
  std::optional<Polygon> way;
  if (!points_.empty() && points_.back().tip_mm.z < above_stock_z_mm_) {
    const Vec2 start_mm = points_.back().tip_mm;
    ring();
    const Vec2 from_mm = on_wall_ ? off_wall(start_mm) : start_mm;
    const Vec2 to_mm = to_wall ? off_wall(end_mm) : end_mm;
    add({start_mm, clear_z_mm_}, true);
    add({from_mm, clear_z_mm_}, true);
    if (!contains({keep_out_}, from_mm) && !contains({keep_out_}, to_mm)) way = way_round(from_mm, to_mm);
    if (!way) add({from_mm, above_stock_z_mm_}, true);
  }
  if (!way) add({end_mm, above_stock_z_mm_}, true);
  for (const Vec2& corner_mm : way.value_or(Polygon())) add({corner_mm, clear_z_mm_}, true);
  add({end_mm, clear_z_mm_}, true);
  on_wall_ = to_wall;
}

void Route::ramp_round(const Polygon& lap, double z_mm) {
  travel_to(lap.front(), false);
  std::vector<Vec3> path{{lap.front(), clear_z_mm_}};
  for (std::size_t i = 1, level_points = 0; level_points <= lap.size(); ++i) {
    const Vec2& point = lap[i % lap.size()];
    const double drop_mm = ramp_slope * glm::distance(Vec2(path.back()), point);
    path.emplace_back(point, std::max(path.back().z - drop_mm, z_mm));
    if (path.back().z == z_mm) ++level_points;
  }
  cut(path, outer_tolerance_mm);
}

void Route::cut_outer_lap(const Polygon& lap, double z_mm, const Region& reach) {
  const Vec2 here_mm = points_.empty() ? lap.front() : Vec2(points_.back().tip_mm);
  Polygon points = subdivided(started_near(lap, here_mm), tool_radius_mm_ / 12);
  if (clockwise_) std::reverse(points.begin() + 1, points.end());
  const std::vector<bool> near = near_stock(points, reach, 2);
  const std::size_t first_in_air = std::find(near.begin(), near.end(), false) - near.begin();
  if (first_in_air == near.size()) {
    ramp_round(points, z_mm);
    return;
  }
  std::vector<Vec3> stretch;
  for (std::size_t i = first_in_air; i <= first_in_air + points.size(); ++i) {
    if (near[i % points.size()]) {
      stretch.emplace_back(points[i % points.size()], z_mm);
    } else if (!stretch.empty()) {
      travel_to(stretch.front(), false);
      cut(stretch, outer_tolerance_mm);
      stretch.clear();
    }
  }
}

void Route::cut_wall_lap(const std::vector<Vec3>& lap_mm) {
  if (!on_wall_) travel_to(lap_mm.front(), true);
  cut(lap_mm, wall_tolerance_mm);
}

void Route::approach_wall(const Vec3& point_mm) {
  const Vec2 beside_mm = off_wall(point_mm);
  add({beside_mm, above_stock_z_mm_}, true);
  add({beside_mm, clear_z_mm_}, true);
  add({beside_mm, point_mm.z}, false);
  on_wall_ = true;
}

void Route::retract() {
  const Vec2 here_mm = points_.back().tip_mm;
  const Vec2 out_mm = on_wall_ ? off_wall(here_mm) : here_mm;
  add({out_mm, clear_z_mm_}, false);
  add({out_mm, above_stock_z_mm_}, true);
  on_wall_ = false;
}

}  // namespace swarf::sim
