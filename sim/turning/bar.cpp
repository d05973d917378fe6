#include "sim/turning/bar.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/turning/bar_section.hpp"

namespace swarf::sim {
namespace {

using Line = Bar::Section::Line;
using Span = Bar::Section::Span;
using Slab = Bar::Section::Slab;

constexpr double same_z_mm = 1e-8;
constexpr double sliver_mm = 1e-6;
// Divides a right angle, so that diameters and faces are exact. Other slopes are within 0.0003 nose radii.
constexpr double nose_step_deg = 2.5;
constexpr double drill_half_point_deg = 59;
constexpr double same_feed_share = 0.02;

Vec2 heading(double deg) { return {std::cos(radians(deg)), std::sin(radians(deg))}; }

// Andrew's monotone chain, from the least z to the greatest: the inner side for sense 1, the outer for -1.
Polygon hull_side(const Polygon& sorted, double sense) {
  Polygon side;
  for (const Vec2& point : sorted) {
    for (; side.size() > 1; side.pop_back()) {
      const Vec2 a = side.back() - side[side.size() - 2];
      const Vec2 b = point - side.back();
      if (sense * (a.x * b.y - a.y * b.x) > 0) break;
    }
    side.push_back(point);
  }
  return side;
}

void sort_along_z(Polygon& points) {
  std::ranges::sort(points, {}, [](const Vec2& p) { return std::pair(p.x, p.y); });
}

Polygon hull(Polygon points) {
  sort_along_z(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  Polygon result = hull_side(points, 1);
  const Polygon outer = hull_side(points, -1);
  if (outer.size() > 2) result.insert(result.end(), outer.rbegin() + 1, outer.rend() - 1);
  return result;
}

void add_arc(Polygon& points, const Vec2& centre_mm, double radius_mm, double from_deg, double to_deg) {
  points.push_back(centre_mm + radius_mm * heading(from_deg));
  for (auto i = static_cast<int>(std::ceil(from_deg / nose_step_deg)); i * nose_step_deg < to_deg; ++i)
    points.push_back(centre_mm + radius_mm * heading(i * nose_step_deg));
  points.push_back(centre_mm + radius_mm * heading(to_deg));
}

// A convex region that the insert sweeps.
class Sweep {
 public:
  Sweep(Polygon points, const FeedMarks& marks) : marks_(marks) {
    sort_along_z(points);
    inner_ = hull_side(points, 1);
    outer_ = hull_side(points, -1);
    for (const Polygon* side : {&inner_, &outer_}) {
      for (const Vec2& point : *side) corners_mm_.push_back(point.x);
    }
    std::ranges::sort(corners_mm_);
  }

  const std::vector<double>& corners_mm() const { return corners_mm_; }
  const FeedMarks& marks() const { return marks_; }
  bool covers(double z_mm) const { return z_mm > corners_mm_.front() && z_mm < corners_mm_.back(); }
  Span span_at(double z_mm) const { return {line_at(inner_, z_mm), line_at(outer_, z_mm)}; }

 private:
  Line line_at(const Polygon& side, double z_mm) const {
    const auto to = std::ranges::upper_bound(side, z_mm, {}, [](const Vec2& p) { return p.x; });
    const Vec2 step = *to - *(to - 1);
    return {*to, step.y / step.x, marks_};
  }

  FeedMarks marks_;
  Polygon inner_;
  Polygon outer_;
  std::vector<double> corners_mm_;
};

// The area of a span, and its moment about the axis: the integral of (outer^2 - inner^2) / 2 along z.
Vec2 area_and_moment(const Span& span, double back_mm, double front_mm) {
  const auto under = [&](const Line& line) {
    const double a = line.at(back_mm);
    const double b = line.at(front_mm);
    return (front_mm - back_mm) * Vec2((a + b) / 2, (a * a + a * b + b * b) / 6);
  };
  return under(span.outer) - under(span.inner);
}

bool continues(const Line& line, const Line& next, const Slab& slab) {
  const double feed = line.marks.feed_mm_per_rev;
  return std::abs(line.at(slab.back_mm) - next.at(slab.back_mm)) < sliver_mm &&
         std::abs(line.at(slab.front_mm) - next.at(slab.front_mm)) < sliver_mm &&
         line.marks.nose_radius_mm == next.marks.nose_radius_mm &&
         std::abs(feed - next.marks.feed_mm_per_rev) <= same_feed_share * feed;
}

void append(std::vector<Slab>& slabs, Slab slab) {
  const auto same = [&](const Span& a, const Span& b) {
    return continues(a.inner, b.inner, slab) && continues(a.outer, b.outer, slab);
  };
  if (!slabs.empty() && std::ranges::equal(slabs.back().spans, slab.spans, same)) {
    slabs.back().front_mm = slab.front_mm;
  } else {
    slabs.push_back(std::move(slab));
  }
}

// The two ends, with those of the places that lie between them.
std::vector<double> stops(double back_mm, double front_mm, const std::vector<double>& sorted_mm) {
  std::vector<double> result{back_mm};
  for (const double z : sorted_mm) {
    if (z > result.back() + same_z_mm && z < front_mm - same_z_mm) result.push_back(z);
  }
  result.push_back(front_mm);
  return result;
}

std::vector<double> crossings(const Slab& slab, const Span& tool, double near_mm) {
  std::vector<double> found;
  for (const Span& span : slab.spans) {
    for (const Line* a : {&span.inner, &span.outer}) {
      for (const Line* b : {&tool.inner, &tool.outer}) {
        if (std::abs(a->slope - b->slope) > 1e-9)
          found.push_back(near_mm + (b->at(near_mm) - a->at(near_mm)) / (a->slope - b->slope));
      }
    }
  }
  std::ranges::sort(found);
  return found;
}

// No two lines cross within the slab. Returns the area and moment removed.
Vec2 subtract(Slab& slab, const Span& tool) {
  const double z = (slab.back_mm + slab.front_mm) / 2;
  Vec2 removed(0);
  std::vector<Span> kept;
  for (const Span& span : slab.spans) {
    const double below_mm = tool.inner.at(z) - span.inner.at(z);
    const double above_mm = span.outer.at(z) - tool.outer.at(z);
    const Span common{below_mm > sliver_mm ? tool.inner : span.inner,
                      above_mm > sliver_mm ? tool.outer : span.outer};
    if (std::min(span.outer.at(z), tool.outer.at(z)) - std::max(span.inner.at(z), tool.inner.at(z)) <
        sliver_mm) {
      kept.push_back(span);
      continue;
    }
    removed += area_and_moment(common, slab.back_mm, slab.front_mm);
    if (below_mm > sliver_mm) kept.push_back({span.inner, tool.inner});
    if (above_mm > sliver_mm) kept.push_back({tool.outer, span.outer});
  }
  slab.spans = std::move(kept);
  return removed;
}

Vec2 subtract(const std::vector<Slab>& slabs, const Sweep& sweep, std::vector<Slab>& result) {
  Vec2 removed(0);
  bool was_cut = false;
  const auto add = [&](const Slab& whole, double back_mm, double front_mm, const Span* tool) {
    Slab part{back_mm, front_mm, whole.spans, whole.back_marks};
    const Vec2 taken = tool ? subtract(part, *tool) : Vec2(0);
    if (was_cut != (taken.x > 0)) part.back_marks = sweep.marks();
    was_cut = taken.x > 0;
    removed += taken;
    append(result, std::move(part));
  };
  for (const Slab& slab : slabs) {
    const std::vector<double> coarse = stops(slab.back_mm, slab.front_mm, sweep.corners_mm());
    for (std::size_t i = 1; i < coarse.size(); ++i) {
      const double middle_mm = (coarse[i - 1] + coarse[i]) / 2;
      if (!sweep.covers(middle_mm)) {
        add(slab, coarse[i - 1], coarse[i], nullptr);
        continue;
      }
      const Span tool = sweep.span_at(middle_mm);
      const std::vector<double> fine = stops(coarse[i - 1], coarse[i], crossings(slab, tool, middle_mm));
      for (std::size_t j = 1; j < fine.size(); ++j) add(slab, fine[j - 1], fine[j], &tool);
    }
  }
  return removed;
}

}  // namespace

Polygon outline(const Insert& insert) {
  const double reach_mm = insert.edge_length_mm;
  if (insert.kind == InsertKind::drill) {
    const double radius_mm = insert.width_mm / 2;
    const double point_mm = radius_mm / std::tan(radians(drill_half_point_deg));
    const double end_mm = std::max(reach_mm, 2 * point_mm);
    return {{0, 0}, {point_mm, -radius_mm}, {end_mm, -radius_mm}, {end_mm, radius_mm}, {point_mm, radius_mm}};
  }
  Polygon points;
  if (insert.kind == InsertKind::grooving) {
    const double nose_mm = std::min(insert.nose_radius_mm, insert.width_mm / 2);
    add_arc(points, {nose_mm, nose_mm}, nose_mm, 180, 270);
    add_arc(points, {insert.width_mm - nose_mm, nose_mm}, nose_mm, 270, 360);
    points.insert(points.end(), {{0, reach_mm}, {insert.width_mm, reach_mm}});
    for (Vec2& point : points) {
      point.x -= insert.width_mm * (1 + insert.tip.x) / 2;
      if (insert.tip.y > 0) point.y = -point.y;
    }
    return hull(points);
  }
  const auto [low_deg, high_deg] = std::minmax(insert.trailing_edge_deg, insert.leading_edge_deg);
  add_arc(points, -insert.tip * insert.nose_radius_mm, insert.nose_radius_mm, high_deg + 90, low_deg + 270);
  const Vec2 high_mm = points.front() + reach_mm * heading(high_deg);
  const Vec2 low_mm = points.back() + reach_mm * heading(low_deg);
  points.insert(points.end(), {high_mm, low_mm, high_mm + reach_mm * heading(low_deg),
                               low_mm + reach_mm * heading(high_deg)});
  return hull(points);
}

Bar::Bar(const BarSize& size) : size_(size) {
  if (!(size.bore_mm >= 0 && size.diameter_mm > size.bore_mm && size.face_z_mm > size.back_z_mm) ||
      !std::isfinite(size.diameter_mm + size.face_z_mm - size.back_z_mm)) {
    throw InputError("a bar needs a length, and a diameter larger than its bore");
  }
  const Span span{{.point_mm = {0, size.bore_mm / 2}}, {.point_mm = {0, size.diameter_mm / 2}}};
  section_ = std::make_shared<Section>(Section{{Slab{size.back_z_mm, size.face_z_mm, {span}, {}}}});
}

BarCut Bar::cut(const Insert& insert, Vec2 from_mm, Vec2 to_mm, double feed_mm_per_rev) {
  Polygon points;
  for (const Vec2& point : sim::outline(insert))
    points.insert(points.end(), {from_mm + point, to_mm + point});
  // Only a nose leaves scallops; a blade or a drill wipes them flat.
  const FeedMarks marks{std::max(feed_mm_per_rev, 1e-6),
                        insert.kind == InsertKind::turning ? insert.nose_radius_mm : infinity};
  Section next;
  const Vec2 removed = subtract(section_->slabs, Sweep(points, marks), next.slabs);
  if (!(removed.x > 0)) return {};
  section_ = std::make_shared<Section>(std::move(next));
  const double length_mm = glm::distance(from_mm, to_mm);
  return {.area_mm2 = removed.x,
          .volume_mm3 = two_pi * removed.y,
          .depth_mm = length_mm > 0 ? removed.x / length_mm : 0,
          .radius_mm = removed.y / removed.x};
}

double Bar::volume_mm3() const {
  double moment = 0;
  for (const Slab& slab : section_->slabs) {
    for (const Span& span : slab.spans) moment += area_and_moment(span, slab.back_mm, slab.front_mm).y;
  }
  return two_pi * moment;
}

const Slab* Bar::Section::slab_at(double z_mm) const {
  const auto slab = std::ranges::lower_bound(slabs, z_mm, {}, &Slab::front_mm);
  return slab == slabs.end() || z_mm < slab->back_mm || slab->spans.empty() ? nullptr : &*slab;
}

double Bar::outer_radius_mm(double z_mm) const {
  const Slab* slab = section_->slab_at(z_mm);
  return slab ? slab->spans.back().outer.at(z_mm) : 0;
}

double Bar::inner_radius_mm(double z_mm) const {
  const Slab* slab = section_->slab_at(z_mm);
  return slab ? slab->spans.front().inner.at(z_mm) : 0;
}

}  // namespace swarf::sim
