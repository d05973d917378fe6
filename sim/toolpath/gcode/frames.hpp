// From a program's coordinates to the part's: mirror, scale, rotate, then shift by the offsets.
#pragma once

#include <map>

#include "sim/toolpath/machine.hpp"

namespace swarf::sim::gcode {

struct WorkOffset {
  Vec3 origin_mm{0};
  double rotation_rad = 0;  // about z
  Vec3 zero_rad{0};         // of A, B and C
};

struct Frames {
  // 0 to 8 are G54 to G59.3; Fanuc's and Haas's further offsets follow.
  static constexpr int first_extended = 9;

  std::map<int, WorkOffset> offsets;
  int selected = 0;
  Vec3 common_mm{0};  // Fanuc's external offset
  Vec3 local_mm{0};   // G52
  Vec3 shift_mm{0};   // G92
  Vec3 suspended_shift_mm{0};
  Vec3 rotation_centre_mm{0};  // G68
  double rotation_rad = 0;
  Vec3 scale_centre_mm{0};  // G51
  Vec3 scale{1};
  Vec3 mirror_centre_mm{0};  // G51.1
  Vec3 mirror{1};
  Vec3 local_rad{0};  // G52 and G92 on A, B and C
  Vec3 shift_rad{0};
  Vec3 suspended_shift_rad{0};

  WorkOffset work() const;
  // The machine's angles at which the program's are zero.
  Vec3 zero_rad() const { return work().zero_rad + local_rad + shift_rad; }
  Vec3 to_part(const Vec3& program_mm) const;
  Vec3 to_program(const Vec3& part_mm) const;
  // The factor on each of the program's axes; negative where it is mirrored.
  Vec3 stretch() const { return scale * mirror; }
  bool rotated() const { return rotation_rad != 0 || work().rotation_rad != 0; }
};

Vec3 rotate_about_z(const Vec3& vector, double angle_rad);

}  // namespace swarf::sim::gcode
