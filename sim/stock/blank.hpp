// Uncut stock.
#pragma once

#include "sim/solid/mesh.hpp"
#include "sim/stock/stock.hpp"

namespace swarf::sim {

// Throws InputError if the voxel does not suit the box.
Stock block_stock(const Box& box, double voxel_mm);

// The material of a closed mesh. Throws InputError if the voxel does not suit it.
Stock mesh_stock(const TriangleMesh& mesh, double voxel_mm);

// The same on a given grid. What reaches past the grid is cut off half a voxel inside its outermost nodes.
Stock mesh_stock(const TriangleMesh& mesh, const Grid& grid);

}  // namespace swarf::sim
