// A milling tool as the user describes it.
#pragma once

#include <string>

namespace swarf::sim {

enum class ToolShape { flat, ball, bull, cone };

// Heights run from the tip. The flutes end at flute_length_mm, and the holder starts at overhang_mm.
struct Tool {
  int number = 1;
  std::string name;
  ToolShape shape = ToolShape::flat;
  double diameter_mm = 10;
  double corner_radius_mm = 0;   // bull only
  double point_angle_deg = 118;  // cone only; the included angle
  int flutes = 2;
  double helix_deg = 30;
  double flute_length_mm = 25;
  double overhang_mm = 40;
  double shank_diameter_mm = 10;
  double holder_diameter_mm = 30;
  double holder_length_mm = 40;

  double radius_mm() const { return diameter_mm / 2; }
  bool operator==(const Tool&) const = default;
};

// A tool of this shape and diameter with the usual proportions.
Tool typical_tool(ToolShape shape, double diameter_mm);

// "flat", "ball", "bull" or "cone".
const char* shape_name(ToolShape shape);

}  // namespace swarf::sim
