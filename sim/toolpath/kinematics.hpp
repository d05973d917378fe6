// A machine's rotary axes. Angles are held as (A, B, C), about x, y and z.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "sim/base/geometry.hpp"

namespace swarf::sim {

// Axes are named by their capital letters. As in ISO 841, a positive angle turns the tool right-handedly
// about the axis as seen from the part, so a table itself turns the other way.
struct Kinematics {
  std::string table;  // from the machine's base to the part: "AC" is a C table on an A cradle
  std::string head;   // from the ram to the spindle
  std::string reversed;
  std::string shortest_way;  // these take an absolute angle modulo a turn, and go the shorter way to it
  // A point on each table axis, in part coordinates with every angle at zero.
  std::array<Vec3, 3> pivots_mm{};
  double pivot_length_mm = 0;  // from where the head's axes cross to the spindle's nose

  bool empty() const { return table.empty() && head.empty(); }
  bool has(char letter) const { return (table + head).find(letter) != std::string::npos; }
  bool operator==(const Kinematics&) const = default;
};

// The axes of the spindle's housing in part coordinates.
ToolFrame tool_frame(const Kinematics& kinematics, const Vec3& angles_rad);

// The angles nearest to `near_rad` that lay the tool along this unit vector, if there are any.
std::optional<Vec3> angles_for(const Kinematics& kinematics, const Vec3& axis, const Vec3& near_rad);

// `frame` turned right-handedly about the part's x, y or z.
ToolFrame turned(const ToolFrame& frame, int axis, double angle_rad);

// A frame that is fixed to the part.
struct WorkPlane {
  Vec3 origin_mm{0};
  ToolFrame axes;

  bool operator==(const WorkPlane&) const = default;
};

// What a program's X, Y and Z mean. With a plane they are the tip's place in it. Without one they are the
// machine's slides, which read the tip's place in the part only while every angle is zero.
struct Coordinates {
  Kinematics kinematics;
  double tool_length_mm = 0;  // from the spindle's nose
  std::optional<WorkPlane> plane;

  Vec3 to_part(const Vec3& point_mm, const Vec3& angles_rad) const;
  Vec3 from_part(const Vec3& tip_mm, const Vec3& angles_rad) const;
};

}  // namespace swarf::sim
