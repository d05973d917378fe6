// One cutting edge from new to worn out: the plant, its sensors and a controller. The clock is cutting time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/search/random.hpp"
#include "sim/turning/controllers.hpp"

namespace swarf::sim {

// Where two overlap, hardness adds up, and the later in the list sets the depth.
struct Disturbance {
  double start_s = 0;
  double duration_s = infinity;
  double hardness_rise_hrc = 0;
  std::optional<double> depth_mm;

  bool operator==(const Disturbance&) const = default;
};

struct TurningSetup {
  TurningPlant plant;
  TurningGoal goal;
  ControllerKind controller = ControllerKind::tracking;
  SpeedFeed start;
  double depth_mm = 2.5;
  double sensor_noise = 0;  // the standard deviation, as a share of each reading
  std::uint64_t seed = 1;
  std::vector<Disturbance> disturbances;

  bool operator==(const TurningSetup&) const = default;
};

// The truth at one instant, with the totals so far.
struct TurningSample {
  double time_s = 0;
  TurningCut cut;
  double wear_mm = 0;
  double wear_rate_mm_per_s = 0;
  double temperature_c = 0;
  double peak_to_valley_um = 0;
  double performance = 0;

  double volume_cm3 = 0;
  double performance_area = 0;  // the integral of phi over seconds
  double max_temperature_c = 0;
  double max_peak_to_valley_um = 0;
  double over_limit_s = 0;  // too hot or too rough

  bool operator==(const TurningSample&) const = default;
};

// A life is stopped here, worn out or not.
inline constexpr double longest_tool_life_s = 10 * 3600;

// The cut is constant over each stretch, and is integrated once at its end. So results do not depend on how
// advance_to() is called.
class ToolLife {
 public:
  explicit ToolLife(TurningSetup setup);

  // Stops early at the end of the life.
  void advance_to(double time_s);
  // Takes effect now. A new kind of controller starts from the present speed and feed.
  void change(TurningSetup setup);

  const TurningSetup& setup() const { return setup_; }
  bool finished() const { return finished_; }
  TurningSample now() const { return sample_at(time_s_); }
  // When the cut may next change.
  double stretch_end_s() const { return end_s_; }
  // The end of each stretch so far.
  const std::vector<TurningSample>& history() const { return history_; }
  // None unless the controller is nine-point.
  const std::vector<Candidate>& candidates() const { return nine_point_.candidates(); }
  const TrackingController& tracking() const { return tracking_; }
  std::vector<std::string> warnings() const;

 private:
  TurningSample sample_at(double time_s) const;
  void begin_stretch();
  void end_stretch();
  SensorReading read_sensors();
  void decide();

  TurningSetup setup_;
  NinePointController nine_point_;
  TrackingController tracking_;
  search::Random random_;
  TurningSample begun_;  // the start of the present stretch
  double time_s_ = 0;
  double end_s_ = 0;
  double worn_out_s_ = 0;  // if the present cut went on
  double decision_s_ = control_period_s;
  bool finished_ = false;
  TurningEnvelope envelope_;
  std::vector<TurningSample> history_;
};

// A whole life.
ToolLife wear_out(const TurningSetup& setup);

}  // namespace swarf::sim
