#include "sim/toolpath/gcode/frames.hpp"

#include <cmath>

namespace swarf::sim::gcode {

Vec3 rotate_about_z(const Vec3& vector, double angle_rad) {
  if (angle_rad == 0) return vector;
  const double c = std::cos(angle_rad);
  const double s = std::sin(angle_rad);
  return {c * vector.x - s * vector.y, s * vector.x + c * vector.y, vector.z};
}

WorkOffset Frames::work() const {
  const auto found = offsets.find(selected);
  return found == offsets.end() ? WorkOffset{} : found->second;
}

Vec3 Frames::to_part(const Vec3& program_mm) const {
  const WorkOffset offset = work();
  Vec3 point = mirror_centre_mm + mirror * (program_mm - mirror_centre_mm);
  point = scale_centre_mm + scale * (point - scale_centre_mm);
  point = rotation_centre_mm + rotate_about_z(point - rotation_centre_mm, rotation_rad);
  return common_mm + offset.origin_mm + rotate_about_z(point + local_mm + shift_mm, offset.rotation_rad);
}

Vec3 Frames::to_program(const Vec3& part_mm) const {
  const WorkOffset offset = work();
  Vec3 point =
      rotate_about_z(part_mm - common_mm - offset.origin_mm, -offset.rotation_rad) - local_mm - shift_mm;
  point = rotation_centre_mm + rotate_about_z(point - rotation_centre_mm, -rotation_rad);
  point = scale_centre_mm + (point - scale_centre_mm) / scale;
  return mirror_centre_mm + mirror * (point - mirror_centre_mm);
}

}  // namespace swarf::sim::gcode
