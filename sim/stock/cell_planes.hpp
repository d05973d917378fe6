// The surface within one cell, as the tangent planes of its crossings.
#pragma once

#include "sim/stock/brick.hpp"

namespace swarf::sim {

class CellPlanes {
 public:
  // `corners` is Brick::corners() of the cell, which must have both solid and empty ones.
  void load(const Brick& brick, const Index3& cell, unsigned corners);
  // Whether a point of the cell, in cells from the brick's first node, is in the material.
  bool contains(const glm::vec3& point) const;

 private:
  static constexpr int most = 12;
  struct Vectors {
    glm::vec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
    void set(int i, const glm::vec3& v) {
      x[i] = v.x;
      y[i] = v.y;
      z[i] = v.z;
    }
    std::array<float, most> x, y, z;
  };

  bool contains_where_disputed(const glm::vec3& point) const;

  int count_;
  Vectors points_;
  Vectors normals_;
};

}  // namespace swarf::sim
