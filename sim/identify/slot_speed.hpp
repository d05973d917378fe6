// The spindle's speed, from the lines in a force record's spectrum.
#pragma once

#include "sim/identify/record.hpp"

namespace swarf::sim::slots {

// Revolutions a second; nothing if the force shows no period. With a nominal speed, the true one within 10%
// of it. The record must have Fx and Fy.
std::optional<double> find_spindle_hz(const Record& record, int flutes, std::optional<double> nominal_rpm);

}  // namespace swarf::sim::slots
