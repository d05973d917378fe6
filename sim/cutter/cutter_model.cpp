#include "sim/cutter/cutter_model.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::sim {

CutterModel make_cutter_model(const Tool& tool) {
  return {.tool = tool, .modes = tool.modes.value_or(std::vector<Mode>{})};
}

double mode_shape(const CutterModel& cutter, std::size_t mode, double height_mm) {
  if (cutter.shapes.empty()) return 1;
  const std::vector<double>& shape = cutter.shapes[mode];
  const double place = std::clamp(height_mm / cutter.tool.overhang_mm, 0.0, 1.0) * (shape.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), shape.size() - 2);
  return shape[below] + (place - below) * (shape[below + 1] - shape[below]);
}

}  // namespace swarf::sim
