// Keeps a mesh for drawing in step with a changing stock.
#pragma once

#include <memory>

#include "sim/stock/stock.hpp"
#include "sim/stock/surface_mesh.hpp"

namespace swarf::sim {

class SurfaceMesher {
 public:
  // Remeshes only the bricks that differ from the last call's.
  std::shared_ptr<const SurfaceMesh> update(const Stock& stock);

 private:
  Stock meshed_;
  std::shared_ptr<const SurfaceMesh> mesh_ = std::make_shared<SurfaceMesh>();
};

}  // namespace swarf::sim
