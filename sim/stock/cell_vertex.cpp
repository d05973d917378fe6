#include "sim/stock/cell_vertex.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <bit>
#include <cmath>

namespace swarf::sim {
namespace {

int edge_between(int a, int b) {
  const int axis = std::countr_zero(static_cast<unsigned>(a ^ b));
  const auto* first = edge_corner.begin() + axis * 4;
  return static_cast<int>(std::find(first, first + 4, a & b) - edge_corner.begin());
}

CellLoops trace_loops(unsigned solid_corners) {
  // Each face's corners, counter-clockwise from outside.
  constexpr std::array<std::array<int, 4>, 6> faces{
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
  std::array<int, 12> next{};
  next.fill(-1);
  for (const auto& face : faces) {
    const auto solid = [&](int i) { return ((solid_corners >> face[i % 4]) & 1U) != 0; };
    for (int i = 0; i < 4; ++i) {
      if (solid(i) || !solid(i + 1)) continue;
      int j = i + 1;
      while (solid(j + 1)) ++j;
      next[edge_between(face[i], face[(i + 1) % 4])] = edge_between(face[j % 4], face[(j + 1) % 4]);
    }
  }
  CellLoops loops;
  loops.loop_of_edge.fill(-1);
  std::uint8_t listed = 0;
  for (int first = 0; first < 12; ++first) {
    if (next[first] < 0 || loops.loop_of_edge[first] >= 0) continue;
    for (int edge = first; loops.loop_of_edge[edge] < 0; edge = next[edge]) {
      loops.loop_of_edge[edge] = static_cast<std::int8_t>(loops.count);
      loops.edges[listed++] = static_cast<std::uint8_t>(edge);
    }
    loops.start[++loops.count] = listed;
  }
  return loops;
}

// The least step from the centre to where the tangent planes meet, ignoring directions that they hardly fix.
glm::vec3 step_to_feature(std::span<const SurfacePoint> loop, const glm::vec3& centre) {
  Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
  Eigen::Vector3d offsets = Eigen::Vector3d::Zero();
  for (const SurfacePoint& point : loop) {
    const Eigen::Vector3d n(point.normal.x, point.normal.y, point.normal.z);
    normals += n * n.transpose();
    offsets += n * glm::dot(point.normal, point.position - centre);
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.computeDirect(normals);
  Eigen::Vector3d step = Eigen::Vector3d::Zero();
  for (int i = 0; i < 3; ++i) {
    const double weight = solver.eigenvalues()[i];
    if (weight < 0.025 * solver.eigenvalues()[2]) continue;
    step += solver.eigenvectors().col(i) * (solver.eigenvectors().col(i).dot(offsets) / weight);
  }
  return {step.x(), step.y(), step.z()};
}

// A corner may poke into a neighbour whose nodes do not show it, so a vertex may leave its cell a little.
glm::vec3 limit_step(const glm::vec3& step, const glm::vec3& centre, const Index3& cell, int stride) {
  // Stopping just short keeps apart the vertices of cells that find the same corner.
  float share = 0.998F;
  for (int axis = 0; axis < 3; ++axis) {
    const float limit = cell[axis] + stride * (step[axis] > 0 ? 1.75F : -0.75F) - centre[axis];
    if (std::abs(step[axis]) > std::abs(limit)) share = std::min(share, limit / step[axis]);
  }
  return step * share;
}

bool is_flat(std::span<const SurfacePoint> loop) {
  const SurfacePoint& first = loop.front();
  const glm::vec3 size = glm::abs(first.normal);
  return loop.size() == 4 && size.x + size.y + size.z == 1 &&
         std::all_of(loop.begin() + 1, loop.end(), [&](const SurfacePoint& point) {
           return point.normal == first.normal &&
                  std::abs(glm::dot(first.normal, point.position - first.position)) < 1e-3F;
         });
}

}  // namespace

const CellLoops& cell_loops(unsigned solid_corners) {
  static const auto table = [] {
    std::array<CellLoops, 256> all;
    for (unsigned corners = 0; corners < all.size(); ++corners) all[corners] = trace_loops(corners);
    return all;
  }();
  return table[solid_corners];
}

SurfacePoint surface_point(const Brick& brick, int axis, Index3 node, int stride) {
  if (stride > 1) {
    const bool lower_solid = brick.is_solid(node);
    const Index3 step(axis_vector(axis));
    while (brick.is_solid(node + step) == lower_solid) node += step;
  }
  const Crossing crossing = brick.surface_on_edge(axis, node);
  // Off the nodes, so that no two vertices coincide.
  const float at = std::clamp(crossing.at, 0.002F, 0.998F);
  return {glm::vec3(node) + at * axis_vector(axis), crossing.normal.unpack(), crossing.move};
}

CellVertex place_vertex(std::span<const SurfacePoint> loop, const Index3& cell, int stride) {
  glm::vec3 centre{0};
  for (const SurfacePoint& point : loop) centre += point.position;
  centre /= static_cast<float>(loop.size());
  if (is_flat(loop)) return {.position = centre, .normal = loop.front().normal, .flat = true};

  glm::vec3 normal_sum{0};
  glm::vec3 area{0};
  float bulge = 0;
  float least_cos = 1;
  bool one_move = true;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const SurfacePoint& point = loop[i];
    normal_sum += point.normal;
    area += glm::cross(point.position - centre, loop[i + 1 < loop.size() ? i + 1 : 0].position - centre);
    bulge += glm::dot(point.normal, point.position - centre);
    one_move = one_move && point.move == loop.front().move;
    for (std::size_t j = 0; j < i; ++j)
      least_cos = std::min(least_cos, glm::dot(point.normal, loop[j].normal));
  }

  const float smooth_cos = stride == 1 ? 0.9F : 0.8F;
  if (least_cos < smooth_cos) {
    return {.position = centre + limit_step(step_to_feature(loop, centre), centre, cell, stride),
            .sharp = true};
  }
  // The loop's area vector is the surface's normal averaged over the cell. A tiny loop has none to speak of.
  const glm::vec3 normal = glm::normalize(area + 0.002F * normal_sum);
  // One move leaves a smooth curve, which lies halfway from the chord to the tangents. Between moves the
  // tangents would alias the cusps.
  const float rise = one_move ? bulge / static_cast<float>(2 * loop.size()) : 0;
  return {.position = centre + rise * normal, .normal = normal};
}

}  // namespace swarf::sim
