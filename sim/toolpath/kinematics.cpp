#include "sim/toolpath/kinematics.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::sim {
namespace {

Vec3 turned(Vec3 vector, int axis, double angle_rad) {
  if (angle_rad == 0) return vector;
  const double c = std::cos(angle_rad);
  const double s = std::sin(angle_rad);
  double& u = vector[(axis + 1) % 3];
  double& v = vector[(axis + 2) % 3];
  const Vec2 before(u, v);
  u = c * before.x - s * before.y;
  v = s * before.x + c * before.y;
  return vector;
}

double sense(const Kinematics& kinematics, char letter) {
  return kinematics.reversed.find(letter) == std::string::npos ? 1 : -1;
}

double angle_of(const Kinematics& kinematics, char letter, const Vec3& angles_rad) {
  return sense(kinematics, letter) * angles_rad[letter - 'A'];
}

// From the spindle, through the machine's base, to the part.
std::string chain(const Kinematics& kinematics) {
  return std::string(kinematics.head.rbegin(), kinematics.head.rend()) + kinematics.table;
}

// How far the head carries the tip from where it would be upright.
Vec3 head_shift_mm(const Coordinates& coordinates, const Vec3& angles_rad) {
  const Kinematics& kinematics = coordinates.kinematics;
  const Vec3 upright_mm(0, 0, kinematics.pivot_length_mm + coordinates.tool_length_mm);
  Vec3 arm_mm = upright_mm;
  for (auto letter = kinematics.head.rbegin(); letter != kinematics.head.rend(); ++letter)
    arm_mm = turned(arm_mm, *letter - 'A', angle_of(kinematics, *letter, angles_rad));
  return upright_mm - arm_mm;
}

Vec3 about_pivot(const Kinematics& kinematics, char letter, const Vec3& point_mm, const Vec3& angles_rad) {
  const double angle_rad = angle_of(kinematics, letter, angles_rad);
  const Vec3& pivot_mm = kinematics.pivots_mm[letter - 'A'];
  return angle_rad == 0 ? point_mm : pivot_mm + turned(point_mm - pivot_mm, letter - 'A', angle_rad);
}

// Sets the letter's angle so that it turns `from` towards `to`. It stays if either lies along its axis.
void aim(const Kinematics& kinematics, char letter, const Vec3& from, const Vec3& to, Vec3& angles_rad) {
  const int axis = letter - 'A';
  const double sine = glm::cross(from, to)[axis];
  const double cosine = glm::dot(from, to) - from[axis] * to[axis];
  if (std::hypot(sine, cosine) < 1e-12) return;
  const double wanted_rad = sense(kinematics, letter) * std::atan2(sine, cosine);
  angles_rad[axis] += std::remainder(wanted_rad - angles_rad[axis], two_pi);
}

}  // namespace

ToolFrame turned(const ToolFrame& frame, int axis, double angle_rad) {
  return {turned(frame.x, axis, angle_rad), turned(frame.y, axis, angle_rad),
          turned(frame.z, axis, angle_rad)};
}

ToolFrame tool_frame(const Kinematics& kinematics, const Vec3& angles_rad) {
  ToolFrame frame;
  for (const char letter : chain(kinematics))
    frame = turned(frame, letter - 'A', angle_of(kinematics, letter, angles_rad));
  return frame;
}

std::optional<Vec3> angles_for(const Kinematics& kinematics, const Vec3& axis, const Vec3& near_rad) {
  constexpr double tolerance_rad = 1e-4;
  const Vec3 up(0, 0, 1);
  std::string letters = chain(kinematics);
  if (letters.starts_with('C')) letters.erase(0, 1);  // it only spins the tool
  std::optional<Vec3> best;
  for (const double side : {1.0, -1.0}) {
    Vec3 angles_rad = near_rad;
    if (letters.size() == 1) aim(kinematics, letters[0], up, axis, angles_rad);
    if (letters.size() > 1) {
      // Between the two turns the tool is square to the first axis, and the second keeps its part along that.
      const int second = letters[1] - 'A';
      Vec3 between(0);
      between[second] = axis[second];
      between[3 - second - (letters[0] - 'A')] =
          side * std::sqrt(std::max(1 - axis[second] * axis[second], 0.0));
      aim(kinematics, letters[0], up, between, angles_rad);
      aim(kinematics, letters[1], between, axis, angles_rad);
    }
    if (glm::distance(tool_frame(kinematics, angles_rad).z, axis) > tolerance_rad) continue;
    if (!best || glm::distance(angles_rad, near_rad) < glm::distance(*best, near_rad) - 1e-9)
      best = angles_rad;
  }
  return best;
}

Vec3 Coordinates::to_part(const Vec3& point_mm, const Vec3& angles_rad) const {
  if (plane) return plane->origin_mm + plane->axes.to_part(point_mm);
  Vec3 tip_mm = point_mm + head_shift_mm(*this, angles_rad);
  for (const char letter : kinematics.table) tip_mm = about_pivot(kinematics, letter, tip_mm, angles_rad);
  return tip_mm;
}

Vec3 Coordinates::from_part(const Vec3& tip_mm, const Vec3& angles_rad) const {
  if (plane) return plane->axes.to_tool(tip_mm - plane->origin_mm);
  Vec3 point_mm = tip_mm;
  for (const char letter : std::string(kinematics.table.rbegin(), kinematics.table.rend()))
    point_mm = about_pivot(kinematics, letter, point_mm, -angles_rad);
  return point_mm - head_shift_mm(*this, angles_rad);
}

}  // namespace swarf::sim
