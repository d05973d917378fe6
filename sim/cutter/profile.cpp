#include "sim/cutter/profile.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

Profile::Profile(const Tool& tool) : radius_mm_(tool.radius_mm()) {
  if (tool.shape == ToolShape::ball) corner_radius_mm_ = radius_mm_;
  if (tool.shape == ToolShape::bull) corner_radius_mm_ = std::min(tool.corner_radius_mm, radius_mm_);
  if (tool.shape == ToolShape::cone) {
    end_cos_ = std::sin(radians(tool.point_angle_deg / 2));
    end_sin_ = std::cos(radians(tool.point_angle_deg / 2));
  }
  corner_start_mm_ = (radius_mm_ - corner_radius_mm_) / end_cos_;
  side_start_mm_ = corner_start_mm_ + corner_radius_mm_ * pi / 2;
  side_height_mm_ = corner_start_mm_ * end_sin_ + corner_radius_mm_;
  length_mm_ = edge_at_height_mm(tool.flute_length_mm);
}

ProfilePoint Profile::at(double edge_mm) const {
  if (edge_mm >= side_start_mm_) return {radius_mm_, side_height_mm_ + edge_mm - side_start_mm_, 1, 0};
  if (edge_mm <= corner_start_mm_) return {edge_mm * end_cos_, edge_mm * end_sin_, end_sin_, -end_cos_};
  const double turn_rad = (edge_mm - corner_start_mm_) / corner_radius_mm_;
  const double sin = std::sin(turn_rad);
  const double cos = std::cos(turn_rad);
  return {corner_start_mm_ + corner_radius_mm_ * sin, corner_radius_mm_ * (1 - cos), sin, -cos};
}

double Profile::edge_at_height_mm(double height_mm) const {
  height_mm = std::max(height_mm, 0.0);
  if (height_mm >= side_height_mm_) return side_start_mm_ + height_mm - side_height_mm_;
  if (corner_radius_mm_ == 0) return height_mm / end_sin_;
  return corner_start_mm_ + corner_radius_mm_ * std::acos(1 - height_mm / corner_radius_mm_);
}

}  // namespace swarf::sim
