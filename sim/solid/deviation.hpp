// How far the stock is from the design part.
#pragma once

#include <cstdint>
#include <memory>

#include "sim/solid/mesh.hpp"
#include "sim/stock/stock.hpp"
#include "sim/stock/surface_mesh.hpp"

namespace swarf::sim {

// The distance to a closed mesh: positive outside and negative inside. It is immutable, so any number of
// threads may use it, and copies share their data.
class SignedDistance {
 public:
  explicit SignedDistance(TriangleMesh mesh);

  const TriangleMesh& mesh() const;

  // Remembers the last answer. Passing the same one for a run of nearby points makes them faster.
  struct Hint {
    std::uint32_t triangle = 0;
  };
  struct Nearest {
    double distance_mm = infinity;
    Vec3 point_mm{0};  // on the mesh
  };
  Nearest nearest(const Vec3& point_mm, Hint& hint) const;

  double at(const Vec3& point_mm, Hint& hint) const { return nearest(point_mm, hint).distance_mm; }
  double at(const Vec3& point_mm) const {
    Hint hint;
    return at(point_mm, hint);
  }

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

struct Deviation {
  struct Extreme {
    double depth_mm = 0;  // never negative; 0 if there is none
    Vec3 at_mm{0};
    std::uint32_t move = uncut;  // that left the surface there, or nearest to there

    bool operator==(const Extreme&) const = default;
  };
  Extreme gouge;     // the missing design material that lies deepest below the design's surface
  Extreme leftover;  // the point of the stock's surface that is furthest outside the design

  bool operator==(const Deviation&) const = default;
};

// Measured at the stock's exact crossings, and inside the design wherever the stock is gone, so a feature
// that is cut right through or away counts too. Only points in `region` count, if it is not empty.
Deviation measure_deviation(const Stock& stock, const SignedDistance& design, const Box& region = {});

}  // namespace swarf::sim
