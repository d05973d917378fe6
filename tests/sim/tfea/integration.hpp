// The delay equation solved by brute force, sharing nothing with the finite elements.
#pragma once

#include "tests/sim/tfea/set_ups.hpp"

namespace swarf::test {

struct Integrated {
  double multiplier = 0;    // the growth of a disturbance in a tooth pass, once one has come to dominate
  double crossings_hz = 0;  // half the rate at which the first mode changes sign
};
Integrated integrate(const SetUp& set_up, double rpm, double depth_mm, int passes = 200);

}  // namespace swarf::test
