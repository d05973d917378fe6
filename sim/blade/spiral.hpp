// Three-axis roughing of a blade, by a spiral that descends around it.
#pragma once

#include <string>
#include <vector>

#include "sim/cutter/tool.hpp"
#include "sim/milling/side_cut.hpp"
#include "sim/solid/mesh.hpp"

namespace swarf::sim {

struct SpiralSettings {
  Tool tool;    // flat, ball or bull
  SideCut cut;  // its axial depth is the descent of each lap
  double allowance_mm = 0.5;
  double tolerance_mm = 0.1;  // on the allowance. Where laps leave higher steps, a finer spiral follows.
  double floor_z_mm = 0;      // the platform's top
};

struct Spiral {
  struct Point {
    Vec3 tip_mm{0};
    bool in_air = false;  // the straight move to here meets no material
  };
  std::vector<Point> points;  // the first and last are above the stock
  std::vector<std::string> warnings;
};

// The height of the part's platform: its largest level face below the top, or else the foot of its slopes.
double find_floor_z_mm(const TriangleMesh& part);

// Clears all the stock that lies beside the part and above its floor. Throws InputError, with no file's name.
Spiral plan_spiral(const TriangleMesh& part, const TriangleMesh& stock, const SpiralSettings& settings);

}  // namespace swarf::sim
