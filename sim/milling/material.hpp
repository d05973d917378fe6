// How a work material resists the cutting edge.
#pragma once

#include <string>

namespace swarf::sim {

// Force on a length db of edge that takes a chip of thickness h: dF = (Kc·h + Ke)·db, in the tangential,
// radial and axial directions.
struct Coefficients {
  double ktc_n_per_mm2 = 0;
  double krc_n_per_mm2 = 0;
  double kac_n_per_mm2 = 0;
  double kte_n_per_mm = 0;
  double kre_n_per_mm = 0;
  double kae_n_per_mm = 0;

  bool operator==(const Coefficients&) const = default;
};

struct Material {
  std::string name;
  std::string source;  // where the figures come from, or that they are estimates
  Coefficients coefficients;

  bool operator==(const Material&) const = default;
};

}  // namespace swarf::sim
