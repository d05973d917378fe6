// Makes a solid of loose triangles.
#pragma once

#include <string>

#include "sim/solid/mesh_file.hpp"

namespace swarf::sim {

// Throws InputError, naming `name` and the place, if the triangles do not tell what the solid is.
MeshFile repair_mesh(TriangleMesh soup, const std::string& name);

// What stitch() did.
struct Stitches {
  std::size_t equal_vertices = 0;
  std::size_t near_vertices = 0;
  double widest_gap_mm = 0;
  std::size_t split_edges = 0;
  std::size_t collapsed_faces = 0;
};

// Joins equal vertices, and closes cracks. Only vertices on open edges move, so fine detail is safe.
Stitches stitch(TriangleMesh& mesh);

}  // namespace swarf::sim
