// Subtracts swept volumes from the stock.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/stock/body.hpp"
#include "sim/stock/stock.hpp"

namespace swarf::sim {

// A body carried in a straight line without tilting.
struct Sweep {
  enum class Action : std::uint8_t { cut, probe };  // a probe only feels for material

  Body body;
  Vec3 from_mm{0};  // the tool's tip
  Vec3 to_mm{0};
  ToolFrame frame;
  std::uint32_t move = 0;  // remembered by the surface that it leaves
  Action action = Action::cut;
};

// Curves, whether of the path or of a bull nose, become chords within this distance of the truth.
inline double chord_tolerance_mm(const Grid& grid) { return grid.voxel_mm / 200; }

// Applies the sweeps in order and returns, for each, whether it met material. The result is the same to the
// bit however the sweeps are divided between calls; long lists are faster.
std::vector<bool> apply_sweeps(Stock& stock, std::span<const Sweep> sweeps);

}  // namespace swarf::sim
