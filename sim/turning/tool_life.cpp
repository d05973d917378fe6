#include "sim/turning/tool_life.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace swarf::sim {
namespace {

// Box and Muller's method.
double normal(search::Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
  return radius * std::cos(two_pi * random.uniform());
}

}  // namespace

ToolLife::ToolLife(TurningSetup setup)
    : setup_(std::move(setup)), nine_point_(setup_.start), random_(setup_.seed) {
  begun_.cut.at = setup_.start;
  begin_stretch();
}

TurningSample ToolLife::sample_at(double time_s) const {
  const TurningPlant& plant = setup_.plant;
  const TurningCut& cut = begun_.cut;
  const double duration_s = time_s - begun_.time_s;
  const double removal = removal_cm3_per_min(cut);
  TurningSample sample = begun_;
  sample.time_s = time_s;
  sample.wear_mm = wear_after_mm(plant, cut, begun_.wear_mm, duration_s);
  sample.wear_rate_mm_per_s = wear_rate_mm_per_s(plant, cut, sample.wear_mm);
  sample.temperature_c = temperature_c(plant, cut);
  sample.peak_to_valley_um = peak_to_valley_um(plant, cut.at.feed_mm_per_rev);
  sample.performance = performance(setup_.goal, removal, sample.wear_rate_mm_per_s);
  if (duration_s <= 0) return sample;

  sample.volume_cm3 += removal * duration_s / 60;
  for (const double side : {-1, 1}) {  // two-point Gauss
    const double after_s = duration_s * (1 + side * std::numbers::inv_sqrt3) / 2;
    const double rate = wear_rate_mm_per_s(plant, cut, wear_after_mm(plant, cut, begun_.wear_mm, after_s));
    sample.performance_area += performance(setup_.goal, removal, rate) * duration_s / 2;
  }
  sample.max_temperature_c = std::max(sample.max_temperature_c, sample.temperature_c);
  sample.max_peak_to_valley_um = std::max(sample.max_peak_to_valley_um, sample.peak_to_valley_um);
  if (sample.temperature_c > setup_.goal.max_temperature_c ||
      sample.peak_to_valley_um > setup_.goal.max_ra_um) {
    sample.over_limit_s += duration_s;
  }
  return sample;
}

void ToolLife::begin_stretch() {
  TurningCut& cut = begun_.cut;
  cut = {cut.at, setup_.depth_mm};
  end_s_ = std::min(decision_s_, longest_tool_life_s);
  for (const Disturbance& disturbance : setup_.disturbances) {
    const double over_s = disturbance.start_s + disturbance.duration_s;
    if (time_s_ >= over_s) continue;
    const bool begun = time_s_ >= disturbance.start_s;
    end_s_ = std::min(end_s_, begun ? over_s : disturbance.start_s);
    if (!begun) continue;
    cut.hardness_rise_hrc += disturbance.hardness_rise_hrc;
    cut.depth_mm = disturbance.depth_mm.value_or(cut.depth_mm);
  }
  worn_out_s_ = time_s_ + time_to_wear_s(setup_.plant, cut, begun_.wear_mm, setup_.goal.wear_limit_mm);
  end_s_ = std::min(end_s_, worn_out_s_);
  envelope_.include(setup_.plant, cut);
}

void ToolLife::end_stretch() {
  if (time_s_ <= begun_.time_s) return;
  begun_ = now();
  history_.push_back(begun_);
}

// The noise is log-normal, so readings stay positive. It is drawn even when it is not used, so that every
// controller meets the same noise in the same second.
SensorReading ToolLife::read_sensors() {
  SensorReading reading{
      begun_.cut.at,        removal_cm3_per_min(begun_.cut), begun_.wear_mm,     begun_.wear_rate_mm_per_s,
      begun_.temperature_c, begun_.peak_to_valley_um,        setup_.sensor_noise};
  for (double* value : {&reading.removal_cm3_per_min, &reading.wear_mm, &reading.wear_rate_mm_per_s,
                        &reading.temperature_c, &reading.peak_to_valley_um}) {
    *value *= std::exp(setup_.sensor_noise * normal(random_));
  }
  return reading;
}

void ToolLife::decide() {
  const SensorReading reading = read_sensors();
  decision_s_ += control_period_s;
  switch (setup_.controller) {
    case ControllerKind::fixed:
      begun_.cut.at = setup_.start;
      break;
    case ControllerKind::nine_point:
      begun_.cut.at = nine_point_.decide(setup_.goal, reading);
      break;
    case ControllerKind::tracking:
      begun_.cut.at = tracking_.decide(setup_.goal, reading);
      break;
  }
}

void ToolLife::advance_to(double time_s) {
  while (!finished_ && time_s >= end_s_) {
    time_s_ = end_s_;
    end_stretch();
    finished_ = time_s_ >= std::min(worn_out_s_, longest_tool_life_s);
    if (finished_) return;
    if (time_s_ >= decision_s_) decide();
    begin_stretch();
  }
  if (!finished_) time_s_ = std::max(time_s_, time_s);
}

void ToolLife::change(TurningSetup setup) {
  end_stretch();
  if (setup.controller != setup_.controller) {
    nine_point_ = NinePointController(setup.start);
    tracking_ = {};
  }
  setup_ = std::move(setup);
  if (!finished_) begin_stretch();
}

std::vector<std::string> ToolLife::warnings() const {
  std::vector<std::string> found = envelope_.warnings();
  if (const double over_s = now().over_limit_s; over_s > 0)
    found.push_back(fmt::format("the cut was above its temperature or roughness limit for {:.1f} s", over_s));
  if (finished_ && time_s_ < worn_out_s_)
    found.push_back(fmt::format("stopped after {:g} hours, with the tool not worn out", time_s_ / 3600));
  return found;
}

ToolLife wear_out(const TurningSetup& setup) {
  ToolLife life(setup);
  life.advance_to(infinity);
  return life;
}

}  // namespace swarf::sim
