#include "sim/toolpath/gcode/commands.hpp"

namespace swarf::sim::gcode {
namespace {

// #5221 is G54's X, and each work offset takes 20 numbers.
constexpr int first_offset = 5221;
constexpr int offset_stride = 20;

bool is_offset(int number) {
  const int place = number - first_offset;
  return place >= 0 && place < Frames::first_extended * offset_stride && place % offset_stride < 3;
}

double angle_deg(const Control& control, int axis) {
  return degrees((control.motion.angles_rad() - control.frames.zero_rad())[axis]);
}

Value read_named(const Control& control, std::string_view name) {
  const Modes& modes = control.modes;
  if (name == "_X" || name == "_Y" || name == "_Z")
    return control.position_mm()[name[1] - 'X'] / modes.unit_mm;
  if (name == "_A" || name == "_B" || name == "_C") return angle_deg(control, name[1] - 'A');
  if (name == "_METRIC") return modes.unit_mm == 1;
  if (name == "_IMPERIAL") return modes.unit_mm != 1;
  if (name == "_ABSOLUTE") return !modes.incremental;
  if (name == "_INCREMENTAL") return modes.incremental;
  if (name == "_FEED") return modes.feed / modes.unit_mm;
  if (name == "_RPM") return modes.speed_rpm;
  if (name == "_SPINDLE_ON") return modes.spindle_sense != 0;
  if (name == "_CURRENT_TOOL") return control.motion.tool_number();
  if (name == "_SELECTED_TOOL") return control.selected_tool.value_or(-1);
  if (name == "_TASK") return 1;
  if (name == "_VALUE" || name == "_VALUE_RETURNED") return 0;
  return std::nullopt;
}

// Fanuc's #4001 and up are LinuxCNC's user variables.
Value read_fanuc_mode(const Control& control, int number) {
  const Modes& modes = control.modes;
  switch (number) {
    case 4001:
      return modes.motion.value_or(0) / 10.0;
    case 4002:
      return 19 - modes.normal_axis;
    case 4003:
      return modes.incremental ? 91 : 90;
    case 4006:
      return modes.unit_mm == 1 ? 21 : 20;
    case 4010:
      return modes.retract_to_r ? 99 : 98;
    case 4014:
      return control.frames.selected < 6 ? 54 + control.frames.selected : 54.1;
    case 4109:
      return modes.feed / modes.unit_mm;
    case 4119:
      return modes.speed_rpm;
    case 4120:
      return control.selected_tool.value_or(control.motion.tool_number());
    default:
      return std::nullopt;
  }
}

}  // namespace

Value ControlVariables::read(const Variable& variable) const {
  if (!variable.name.empty()) return read_named(control_, variable.name);
  const int number = variable.number;
  const double unit_mm = control_.modes.unit_mm;
  for (const int x : {5001, 5041, 5420}) {
    if (number >= x && number < x + 3) return control_.position_mm()[number - x] / unit_mm;
  }
  if (number >= 5423 && number <= 5425) return angle_deg(control_, number - 5423);
  if (is_offset(number)) {
    const auto found = control_.frames.offsets.find((number - first_offset) / offset_stride);
    if (found == control_.frames.offsets.end()) return 0;
    return found->second.origin_mm[(number - first_offset) % offset_stride] / unit_mm;
  }
  if (number == 5220) return control_.frames.selected + 1;
  if (number == 5400) return control_.motion.tool_number();
  if (number == 5410) return 2 * control_.tool_radius_mm(Block()) / unit_mm;
  return control_.dialect.fanuc ? read_fanuc_mode(control_, number) : std::nullopt;
}

bool ControlVariables::write(int number, double value) {
  if (!is_offset(number)) return false;
  Vec3& origin = control_.frames.offsets[(number - first_offset) / offset_stride].origin_mm;
  origin[(number - first_offset) % offset_stride] = value * control_.modes.unit_mm;
  check_reach(origin);
  return true;
}

}  // namespace swarf::sim::gcode
