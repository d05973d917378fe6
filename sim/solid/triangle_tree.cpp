#include "sim/solid/triangle_tree.hpp"

#include <algorithm>
#include <cmath>

#include "sim/solid/pierce.hpp"
#include "sim/solid/topology.hpp"

namespace swarf::sim {
namespace {

constexpr std::size_t leaf_facets = 4;
constexpr int deepest = 62;

double squared(const Vec3& v) { return glm::dot(v, v); }

Vec3 unit_or_zero(const Vec3& v) { return squared(v) > 1e-200 ? glm::normalize(v) : Vec3(0); }

Vec3 nearest_on_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
  const Vec3 along = to - from;
  const double reach = glm::dot(point - from, along);
  if (reach <= 0) return from;
  return reach >= squared(along) ? to : from + along * (reach / squared(along));
}

}  // namespace

double TriangleTree::Node::squared_gap_mm2(const Vec3& point_mm) const {
  const double height_mm = glm::dot(normal, point_mm);
  const double off_slab_mm = height_mm - std::min(std::max(height_mm, slab_mm[0]), slab_mm[1]);
  // Within the slab's planes, what is left of the gap is measured from the point's foot on the slab.
  const Vec3 foot_mm = point_mm - off_slab_mm * normal;
  const Vec3 aside_mm = foot_mm - glm::min(glm::max(foot_mm, box.min_mm), box.max_mm);
  return off_slab_mm * off_slab_mm + squared(aside_mm);
}

TriangleTree::TriangleTree(const TriangleMesh& mesh) {
  facets_.reserve(mesh.triangles.size());
  for (const auto& face : mesh.triangles) {
    facets_.push_back({mesh.corners_mm(face), unit_or_zero(area_vector_mm2(mesh, face))});
  }
  nodes_.resize(1);
  if (!facets_.empty()) build(0, facets_, 0);
}

void TriangleTree::build(std::uint32_t node, std::span<Facet> facets, int depth) {
  const auto centre = [](const Facet& f) { return f.corners_mm[0] + f.corners_mm[1] + f.corners_mm[2]; };
  Node made;
  Box centres;
  for (const Facet& facet : facets) {
    made.normal += facet.normal;
    centres.include(centre(facet));
  }
  made.normal = unit_or_zero(made.normal);
  for (const Facet& facet : facets) {
    for (const Vec3& corner : facet.corners_mm) {
      made.box.include(corner);
      const double height_mm = glm::dot(made.normal, corner);
      made.slab_mm = {std::min(made.slab_mm[0], height_mm), std::max(made.slab_mm[1], height_mm)};
    }
  }
  const bool leaf = facets.size() <= leaf_facets || depth == deepest;
  made.first = leaf ? facets.data() - facets_.data() : nodes_.size();
  made.count = leaf ? facets.size() : 0;
  nodes_[node] = made;
  if (leaf) return;

  const Vec3 size = centres.size_mm();
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  const double middle = centres.centre_mm()[axis];
  std::size_t half = std::partition(facets.begin(), facets.end(),
                                    [&](const Facet& facet) { return centre(facet)[axis] < middle; }) -
                     facets.begin();
  if (half == 0 || half == facets.size()) half = facets.size() / 2;
  nodes_.resize(nodes_.size() + 2);
  build(made.first, facets.first(half), depth + 1);
  build(made.first + 1, facets.subspan(half), depth + 1);
}

// Along the half axis that is nearest to the direction.
int TriangleTree::winding(const Vec3& point_mm, const Vec3& direction) const {
  const Vec3 size = glm::abs(direction);
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  const bool upward = direction[axis] > 0;
  Box ray{point_mm, point_mm};
  (upward ? ray.max_mm : ray.min_mm)[axis] = upward ? infinity : -infinity;
  int sum = 0;
  std::array<std::uint32_t, deepest + 2> stack;
  stack[0] = 0;
  for (int waiting = 1; waiting > 0;) {
    const Node& node = nodes_[stack[--waiting]];
    if (Box{glm::max(ray.min_mm, node.box.min_mm), glm::min(ray.max_mm, node.box.max_mm)}.empty()) continue;
    if (node.count == 0) {
      stack[waiting++] = node.first;
      stack[waiting++] = node.first + 1;
      continue;
    }
    for (const Facet& facet : std::span(facets_).subspan(node.first, node.count)) {
      const auto corner = [&](int i) { return seen_along(axis, facet.corners_mm[i] - point_mm); };
      const auto hit = pierce(axis, corner(0), corner(1), corner(2));
      if (hit && (hit->along > 0) == upward) sum += hit->winding;
    }
  }
  return upward ? -sum : sum;
}

SignedDistance::Nearest TriangleTree::nearest(const Vec3& point_mm, SignedDistance::Hint& hint) const {
  if (facets_.empty()) return {};
  double best_mm2 = infinity;
  Vec3 best_mm{0};
  const auto try_facet = [&](std::uint32_t index) {
    const auto& [corners, normal] = facets_[index];
    const double height_mm = glm::dot(normal, point_mm - corners[0]);
    if (height_mm * height_mm >= best_mm2) return;
    const auto offer = [&](const Vec3& candidate_mm) {
      if (squared(point_mm - candidate_mm) >= best_mm2) return;
      best_mm2 = squared(point_mm - candidate_mm);
      best_mm = candidate_mm;
      hint.triangle = index;
    };
    bool over_face = true;
    for (int from = 2, to = 0; to < 3; from = to++) {
      if (glm::dot(glm::cross(corners[to] - corners[from], point_mm - corners[from]), normal) > 0) continue;
      over_face = false;
      offer(nearest_on_segment(point_mm, corners[from], corners[to]));
    }
    if (over_face) offer(point_mm - height_mm * normal);
  };
  try_facet(hint.triangle < facets_.size() ? hint.triangle : 0);

  struct Visit {
    std::uint32_t node;
    double gap_mm2;
  };
  std::array<Visit, deepest + 2> stack;
  stack[0] = {0, 0};
  for (int waiting = 1; waiting > 0;) {
    const Visit visit = stack[--waiting];
    if (visit.gap_mm2 >= best_mm2) continue;
    const Node& node = nodes_[visit.node];
    for (std::uint32_t i = 0; i < node.count; ++i) try_facet(node.first + i);
    if (node.count > 0) continue;
    Visit near{node.first, nodes_[node.first].squared_gap_mm2(point_mm)};
    Visit far{node.first + 1, nodes_[node.first + 1].squared_gap_mm2(point_mm)};
    if (far.gap_mm2 < near.gap_mm2) std::swap(near, far);
    if (far.gap_mm2 < best_mm2) stack[waiting++] = far;
    if (near.gap_mm2 < best_mm2) stack[waiting++] = near;
  }
  // A ray that leads away from the surface meets the fewest boxes.
  const double distance_mm = std::sqrt(best_mm2);
  return {winding(point_mm, point_mm - best_mm) > 0 ? -distance_mm : distance_mm, best_mm};
}

}  // namespace swarf::sim
