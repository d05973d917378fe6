// The boundary of a bar's section, and the solid that it turns into.
#include <algorithm>
#include <cmath>
#include <map>

#include "sim/turning/bar_section.hpp"

namespace swarf::sim {
namespace {

using Slab = Bar::Section::Slab;

constexpr double same_radius_mm = 1e-5;

// Where two slabs meet. Radii that nearly agree become one, so that edges join exactly.
class Joint {
 public:
  Joint(const Slab& behind, const Slab& ahead, double z_mm) : z_mm_(z_mm) {
    for (const Slab* slab : {&behind, &ahead}) {
      for (const auto& span : slab->spans)
        radii_mm_.insert(radii_mm_.end(), {span.inner.at(z_mm), span.outer.at(z_mm)});
    }
    for (double& radius : radii_mm_) radius = radius < same_radius_mm ? 0 : radius;
    std::ranges::sort(radii_mm_);
    const auto same = [](double a, double b) { return b - a < same_radius_mm; };
    radii_mm_.erase(std::unique(radii_mm_.begin(), radii_mm_.end(), same), radii_mm_.end());
  }

  Vec2 point(const Bar::Section::Line& line) const {
    const double radius = line.at(z_mm_);
    return {z_mm_, std::ranges::min(radii_mm_, {}, [&](double r) { return std::abs(r - radius); })};
  }

  void add_faces(const Slab& behind, const Slab& ahead, std::vector<BarEdge>& edges) const {
    for (std::size_t i = 1; i < radii_mm_.size(); ++i) {
      const Vec2 inner(z_mm_, radii_mm_[i - 1]);
      const Vec2 outer(z_mm_, radii_mm_[i]);
      const auto fills = [&](const auto& span) {
        return point(span.inner).y <= inner.y && point(span.outer).y >= outer.y;
      };
      const bool solid_behind = std::ranges::any_of(behind.spans, fills);
      if (solid_behind == std::ranges::any_of(ahead.spans, fills)) continue;
      edges.push_back({solid_behind ? inner : outer, solid_behind ? outer : inner, ahead.back_marks});
    }
  }

 private:
  double z_mm_;
  std::vector<double> radii_mm_;
};

std::vector<BarEdge> loose_edges(const std::vector<Slab>& slabs) {
  const Slab air;
  std::vector<BarEdge> edges;
  Joint back(air, slabs.front(), slabs.front().back_mm);
  back.add_faces(air, slabs.front(), edges);
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    const Slab& ahead = i + 1 < slabs.size() ? slabs[i + 1] : air;
    const Joint front(slabs[i], ahead, slabs[i].front_mm);
    front.add_faces(slabs[i], ahead, edges);
    for (const auto& span : slabs[i].spans) {
      edges.push_back({back.point(span.inner), front.point(span.inner), span.inner.marks});
      edges.push_back({front.point(span.outer), back.point(span.outer), span.outer.marks});
    }
    back = front;
  }
  return edges;
}

bool extends(const BarEdge& edge, const BarEdge& next) {
  const Vec2 a = glm::normalize(edge.to_mm - edge.from_mm);
  const Vec2 b = glm::normalize(next.to_mm - next.from_mm);
  return edge.marks == next.marks && glm::distance(a, b) < 1e-9;
}

std::pair<double, double> key(const Vec2& point) { return {point.x, point.y}; }

}  // namespace

std::vector<BarEdge> Bar::outline() const {
  std::multimap<std::pair<double, double>, BarEdge> left;
  for (const BarEdge& edge : loose_edges(section_->slabs)) left.emplace(key(edge.from_mm), edge);
  std::vector<BarEdge> edges;
  while (!left.empty()) {
    const std::size_t first = edges.size();
    for (auto next = left.begin(); next != left.end(); next = left.find(key(edges.back().to_mm))) {
      if (edges.size() > first && extends(edges.back(), next->second)) {
        edges.back().to_mm = next->second.to_mm;
      } else {
        edges.push_back(next->second);
      }
      left.erase(next);
    }
  }
  return edges;
}

TriangleMesh Bar::mesh(int sides) const {
  const auto count = static_cast<std::uint32_t>(std::max(sides, 3));
  TriangleMesh result;
  std::map<std::pair<double, double>, std::uint32_t> rings;
  const auto vertex = [&](const Vec2& point, std::uint32_t side) {
    const auto [ring, is_new] = rings.emplace(key(point), result.vertices_mm.size());
    const std::uint32_t size = point.y > 0 ? count : 1;
    for (std::uint32_t i = 0; is_new && i < size; ++i) {
      const double angle = two_pi * i / count;
      result.vertices_mm.emplace_back(point.y * std::cos(angle), point.y * std::sin(angle), point.x);
    }
    return ring->second + side % size;
  };
  for (const BarEdge& edge : outline()) {
    const Vec2& a = edge.from_mm;
    const Vec2& b = edge.to_mm;
    for (std::uint32_t i = 0; i < count; ++i) {
      if (a.y > 0) result.triangles.push_back({vertex(a, i), vertex(b, i), vertex(a, i + 1)});
      if (b.y > 0) result.triangles.push_back({vertex(b, i), vertex(b, i + 1), vertex(a, i + 1)});
    }
  }
  return result;
}

}  // namespace swarf::sim
