// Cuts one brick with a series of swept volumes.
#pragma once

#include <memory>

#include "sim/stock/swept_volume.hpp"

namespace swarf::sim {

// Keeps its changes in a dense overlay, and makes a new brick only at the end. It is large: reuse one for
// each thread.
class BrickCutter {
 public:
  void begin(const Brick& brick, const Index3& index);

  // Each returns whether the volume met material. A volume that cuts must outlive finish().
  bool cut(const SweptVolume& volume, std::uint32_t move);
  bool probe(const SweptVolume& volume);

  bool changed() const { return !cuts_.empty(); }
  bool empty() const;
  // The brick as it is now; null if nothing is left.
  std::shared_ptr<const Brick> finish() const;

 private:
  struct NewCrossing {
    float at;
    float fraction;     // of the cut's travel
    std::uint32_t cut;  // index into cuts_
  };
  struct Cut {
    const SweptVolume* volume;
    std::uint32_t move;
  };

  template <bool Cutting>
  bool sweep(const SweptVolume& volume);
  template <bool Cutting>
  bool sweep_ray(int axis, int ray, const RowHits& hits);
  float crossing_at(int axis, int ray, int edge) const;
  Crossing finish_crossing(int axis, int ray, int edge) const;

  const Brick* original_ = nullptr;
  Index3 first_node_{0};
  std::array<RayFamily, 3> solid_{};
  std::array<RayFamily, 3> renewed_{};  // the edges whose crossing is in overlay_
  std::array<std::array<std::array<NewCrossing, brick_rays>, brick_cells>, 3> overlay_{};
  std::vector<Cut> cuts_;
};

}  // namespace swarf::sim
