#include "sim/stock/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"

namespace swarf::sim {

Grid grid_around(const Box& box, double voxel_mm) {
  const Vec3 size = box.size_mm();
  const double area_mm2 = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
  const double finest_mm = std::sqrt(area_mm2 / max_surface_voxels);
  if (!(voxel_mm >= finest_mm)) {
    throw InputError(
        fmt::format("a {:g} mm voxel is too fine for a {:g} x {:g} x {:g} mm stock; use {:.2g} mm or more",
                    voxel_mm, size.x, size.y, size.z, finest_mm * 1.05));
  }
  const double thinnest_mm = std::min({size.x, size.y, size.z});
  if (voxel_mm > thinnest_mm) {
    throw InputError(
        fmt::format("a {:g} mm voxel is coarser than the stock, which is {:g} mm at its thinnest", voxel_mm,
                    thinnest_mm));
  }
  // Odd margins keep nodes off the round coordinates at which programs put their floors and walls.
  constexpr Vec3 margin_cells{1.4871, 1.5237, 1.4619};
  Grid grid{.origin_mm = box.min_mm - margin_cells * voxel_mm, .voxel_mm = voxel_mm};
  grid.bricks = Index3(glm::ceil((grid.to_cells(box.max_mm) + 1.0) / double{brick_cells}));
  return grid;
}

}  // namespace swarf::sim
