#include "sim/stock/body.hpp"

#include <algorithm>
#include <cmath>

#include "sim/cutter/profile.hpp"

namespace swarf::sim {

Body flute_body(const Tool& tool) {
  const Profile profile(tool);
  const double end_height_mm = profile.at(profile.side_start_mm()).height_mm;
  return {.top_mm = std::max(tool.flute_length_mm, end_height_mm),
          .radius_mm = tool.radius_mm(),
          .corner_radius_mm = profile.corner_radius_mm(),
          .point_height_mm = tool.shape == ToolShape::cone ? end_height_mm : 0};
}

Body shank_body(const Tool& tool) {
  return {
      .bottom_mm = tool.flute_length_mm, .top_mm = tool.overhang_mm, .radius_mm = tool.shank_diameter_mm / 2};
}

Body holder_body(const Tool& tool) {
  return {.bottom_mm = tool.overhang_mm,
          .top_mm = tool.overhang_mm + tool.holder_length_mm,
          .radius_mm = tool.holder_diameter_mm / 2};
}

Body inset(const Body& body, double margin_mm) {
  if (body.empty()) return body;
  const double slope = body.point_height_mm / body.radius_mm;
  const double radius_mm = body.radius_mm - margin_mm;
  Body smaller{.bottom_mm = body.bottom_mm + margin_mm * std::hypot(1.0, slope),
               .radius_mm = radius_mm,
               .corner_radius_mm = std::max(body.corner_radius_mm - margin_mm, 0.0),
               .point_height_mm = slope * radius_mm};
  smaller.top_mm = std::max(body.top_mm - margin_mm,
                            smaller.bottom_mm + smaller.corner_radius_mm + smaller.point_height_mm);
  return smaller;
}

Box bounds(const Body& body, const Vec3& axis) {
  const Vec3 disc_mm = body.radius_mm * glm::sqrt(glm::max(1.0 - axis * axis, 0.0));
  Box box;
  for (const double height_mm : {body.bottom_mm, body.top_mm}) {
    box.include(axis * height_mm - disc_mm);
    box.include(axis * height_mm + disc_mm);
  }
  return box;
}

}  // namespace swarf::sim
