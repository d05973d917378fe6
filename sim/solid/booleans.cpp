#include "sim/solid/booleans.hpp"

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/connected_components.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Polygon_mesh_processing/orient_polygon_soup.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <CGAL/Side_of_triangle_mesh.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/convex_hull_3.h>

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/solid/topology.hpp"

namespace swarf::sim {
namespace {

namespace pmp = CGAL::Polygon_mesh_processing;
using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Mesh = CGAL::Surface_mesh<Kernel::Point_3>;
// Enough wherever no new point is made.
using PlainPoint = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;

std::vector<PlainPoint> plain_points(std::span<const Vec3> points_mm) {
  std::vector<PlainPoint> points;
  points.reserve(points_mm.size());
  for (const Vec3& p : points_mm) points.emplace_back(p.x, p.y, p.z);
  return points;
}

Mesh exact_mesh(const TriangleMesh& source) {
  std::vector<PlainPoint> points = plain_points(source.vertices_mm);
  std::vector<TriangleMesh::Face> faces = source.triangles;
  pmp::orient_polygon_soup(points, faces);  // doubles the vertices at which the surface touches itself
  Mesh mesh;
  std::vector<Mesh::Vertex_index> vertices(points.size());
  const auto vertex = [&](std::uint32_t i) {
    if (!vertices[i].is_valid()) vertices[i] = mesh.add_vertex({points[i].x(), points[i].y(), points[i].z()});
    return vertices[i];
  };
  for (const auto& face : faces) {
    const std::array corners{vertex(face[0]), vertex(face[1]), vertex(face[2])};
    mesh.add_face(corners[0], corners[1], corners[2]);
  }
  return mesh;
}

TriangleMesh rounded_mesh(const Mesh& mesh) {
  TriangleMesh result;
  std::vector<std::uint32_t> numbers(mesh.num_vertices());
  for (const auto vertex : mesh.vertices()) {
    numbers[vertex] = result.vertices_mm.size();
    const auto& p = mesh.point(vertex).exact();
    result.vertices_mm.emplace_back(CGAL::to_double(p.x()), CGAL::to_double(p.y()), CGAL::to_double(p.z()));
  }
  for (const auto face : mesh.faces()) {
    const auto edge = mesh.halfedge(face);
    result.triangles.push_back(
        {numbers[mesh.source(edge)], numbers[mesh.target(edge)], numbers[mesh.target(mesh.next(edge))]});
  }
  return result;
}

// Both operations go through one call, because each instance of it takes long to compile.
bool combine(Mesh& mesh, Mesh& other, pmp::Corefinement::Boolean_operation_type operation) {
  std::array<boost::optional<Mesh*>, 4> outputs;
  outputs[operation] = &mesh;
  return pmp::corefine_and_compute_boolean_operations(mesh, other, outputs)[operation];
}

std::optional<Mesh> unite(const TriangleMesh& mesh) {
  Mesh whole;
  // From the largest, so that a cavity comes after the body around it and before any body within it.
  for (TriangleMesh& shell : split_shells(mesh)) {
    const bool cavity = volume_mm3(shell) < 0;
    if (cavity) turn_over(shell.triangles);
    Mesh part = exact_mesh(shell);
    if (!CGAL::is_closed(part) || pmp::does_self_intersect(part)) return std::nullopt;
    if (whole.is_empty()) {
      whole = std::move(part);
    } else if (!combine(whole, part, cavity ? pmp::Corefinement::TM1_MINUS_TM2 : pmp::Corefinement::UNION)) {
      return std::nullopt;
    }
  }
  return whole;
}

}  // namespace

std::optional<TriangleMesh> united(const TriangleMesh& mesh) {
  const std::optional<Mesh> whole = unite(mesh);
  return whole ? std::optional(rounded_mesh(*whole)) : std::nullopt;
}

struct ExactMesh::Data {
  Mesh mesh;
};

ExactMesh::ExactMesh(Data data) : data_(std::make_unique<Data>(std::move(data))) {}
ExactMesh::ExactMesh(ExactMesh&&) noexcept = default;
ExactMesh& ExactMesh::operator=(ExactMesh&&) noexcept = default;
ExactMesh::~ExactMesh() = default;

ExactMesh ExactMesh::solid(const TriangleMesh& closed) {
  std::optional<Mesh> whole = unite(closed);
  if (!whole) {
    throw InputError(
        "the exact check cannot use this stock: its surface touches or passes through itself, or has faces "
        "with no area");
  }
  return ExactMesh({std::move(*whole)});
}

ExactMesh ExactMesh::surface(const TriangleMesh& open) { return ExactMesh({exact_mesh(open)}); }

ExactMesh ExactMesh::convex_hull(std::span<const Vec3> points_mm) {
  const std::vector<PlainPoint> points = plain_points(points_mm);
  // The overload that fills plain lists does not use exact predicates in CGAL 5.5, and can crash.
  CGAL::Surface_mesh<PlainPoint> hull;
  CGAL::convex_hull_3(points.begin(), points.end(), hull);
  Mesh mesh;
  for (const PlainPoint& p : hull.points()) mesh.add_vertex({p.x(), p.y(), p.z()});
  for (const auto face : hull.faces()) {
    const auto edge = hull.halfedge(face);
    mesh.add_face(hull.source(edge), hull.target(edge), hull.target(hull.next(edge)));
  }
  return ExactMesh({std::move(mesh)});
}

bool ExactMesh::subtract(ExactMesh other) {
  if (data_->mesh.is_empty()) return true;
  const bool done = combine(data_->mesh, other.data_->mesh, pmp::Corefinement::TM1_MINUS_TM2);
  data_->mesh.collect_garbage();
  return done;
}

void ExactMesh::keep(Side side, ExactMesh solid) {
  Mesh& mesh = data_->mesh;
  if (mesh.is_empty()) return;
  // The solid's own copy stays whole, so its points stay simple.
  const Mesh skin = solid.data_->mesh;
  auto on_skin = mesh.add_property_map<Mesh::Edge_index, bool>("e:on_skin", false).first;
  pmp::corefine(mesh, solid.data_->mesh, CGAL::parameters::edge_is_constrained_map(on_skin));

  auto piece_of = mesh.add_property_map<Mesh::Face_index, std::size_t>("f:piece", 0).first;
  const std::size_t pieces =
      pmp::connected_components(mesh, piece_of, CGAL::parameters::edge_is_constrained_map(on_skin));
  const CGAL::Side_of_triangle_mesh<Mesh, Kernel> side_of(skin);
  const auto wanted = side == Side::inside ? CGAL::ON_BOUNDED_SIDE : CGAL::ON_UNBOUNDED_SIDE;
  std::vector<bool> judged(pieces);
  std::vector<std::size_t> dropped;
  for (const auto face : mesh.faces()) {
    if (judged[piece_of[face]]) continue;
    judged[piece_of[face]] = true;
    const auto edge = mesh.halfedge(face);
    const auto centre = CGAL::centroid(mesh.point(mesh.source(edge)), mesh.point(mesh.target(edge)),
                                       mesh.point(mesh.target(mesh.next(edge))));
    if (side_of(centre) != wanted) dropped.push_back(piece_of[face]);
  }
  pmp::remove_connected_components(mesh, dropped, piece_of);
  mesh.remove_property_map(on_skin);
  mesh.remove_property_map(piece_of);
  mesh.collect_garbage();
}

TriangleMesh ExactMesh::rounded() const { return rounded_mesh(data_->mesh); }

}  // namespace swarf::sim
