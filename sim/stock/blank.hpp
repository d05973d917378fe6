// Uncut stock.
#pragma once

#include "sim/stock/stock.hpp"

namespace swarf::sim {

// Throws InputError if the voxel does not suit the box.
Stock block_stock(const Box& box, double voxel_mm);

}  // namespace swarf::sim
