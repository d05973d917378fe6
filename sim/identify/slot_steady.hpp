// The steady part of a force record, and the sensor's zero.
#pragma once

#include "sim/base/geometry.hpp"
#include "sim/identify/record.hpp"

namespace swarf::sim::slots {

// Samples from `begin` up to, but not including, `end`.
struct Stretch {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
};

// In the sensor's axes.
struct SteadyPart {
  Stretch cut;  // whole revolutions, where the speed is known
  std::optional<Stretch> air_before;
  std::optional<Stretch> air_after;
  std::optional<double> spindle_rpm;  // as the signal shows it, or else as given
  int revolutions = 0;
  Vec3 offset_n{0};  // at the first sample; with no air, it and the drift are zero
  Vec3 drift_n_per_s{0};
  Vec3 mean_n{0};  // less offset and drift
  std::vector<Warning> warnings;

  // "before", "after", "both" or "none".
  const char* air() const;
};

// Throws InputError.
SteadyPart find_steady_part(const Record& record, int flutes, std::optional<double> nominal_rpm = {});

// One sample less offset and drift. A missing Fz is zero.
Vec3 zeroed_force_n(const Record& record, const SteadyPart& part, std::size_t sample);

// How the sensor's axes lie in the model's: x along the feed, and forces on the tool.
struct SensorAxes {
  bool swapped = false;  // the feed runs along the sensor's y
  Vec3 signs{1};         // for the model's x, y and z

  Vec3 to_model(const Vec3& sensor) const {
    return signs * (swapped ? Vec3(sensor.y, sensor.x, sensor.z) : sensor);
  }
  // Such as "x = -Fy, y = +Fx, z = +Fz".
  std::string text(bool with_z) const;
};

}  // namespace swarf::sim::slots
