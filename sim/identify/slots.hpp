// Cutting coefficients from slots milled at several feeds. See docs/calibrate.md.
#pragma once

#include <span>

#include "sim/cutter/mode.hpp"
#include "sim/identify/slot_steady.hpp"
#include "sim/milling/material.hpp"

namespace swarf::sim::slots {

struct Setup {
  int flutes = 0;
  double axial_depth_mm = 0;
  std::vector<double> feeds_mm_per_tooth;  // one for each record
  std::optional<Axis> feed_axis;           // the sensor's; otherwise that which makes Ktc the larger
  std::optional<double> spindle_rpm;
};

// Mean force = slope · feed + intercept, in the model's axes.
struct Regression {
  double slope_n_per_mm = 0;
  double intercept_n = 0;
  double r2 = 0;
  double rmse_n = 0;
};

struct Fit {
  Coefficients coefficients;
  // Their standard errors. Two records leave nothing to tell them by.
  std::optional<Coefficients> errors;
  std::vector<Regression> regressions;  // x, y and, if every record has Fz, z
  SensorAxes axes;
  std::vector<SteadyPart> parts;  // one for each record
  std::vector<std::string> assumptions;
  std::vector<Warning> warnings;

  bool has_z() const { return regressions.size() == 3; }
  // By its place in coefficient_keys. The axial ones need Fz.
  bool found(std::size_t key) const { return has_z() || key % 3 != 2; }
};

// On several threads. Throws the InputError of the first bad file.
std::vector<Record> read_records(const std::vector<std::string>& paths, const RecordOptions& options);

// Both throw InputError. The first spares the reading of records that could not be used.
void check(const Setup& setup, std::size_t records);
Fit fit(std::span<const Record> records, const Setup& setup);

// A [material] table to paste into a scene.
std::string to_toml(const Fit& fit);

}  // namespace swarf::sim::slots
