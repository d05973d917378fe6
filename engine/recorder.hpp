// Keeps what a run has produced, in bounded memory.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "engine/machining.hpp"

namespace swarf::engine {

class Recorder : public Observer {
 public:
  void on_samples(std::span<const sim::ToothSample> samples) override;
  void on_load(const LoadRecord& record) override;
  void on_collision(const Collision& collision) override;

  // The latest samples, from this time at the earliest.
  std::span<const sim::ToothSample> samples_since(double time_s) const;
  // The whole run. Neighbouring records are joined as it grows, which keeps their peaks.
  const std::vector<LoadRecord>& history() const { return history_; }
  // The first of each kind on each line.
  const std::vector<Collision>& collisions() const { return collisions_; }
  // The whole run as one record.
  const LoadRecord& total() const { return total_; }

 private:
  void add_to_history(const LoadRecord& record);

  std::vector<sim::ToothSample> samples_;
  std::vector<LoadRecord> history_;
  double shortest_record_s_ = 0;
  std::vector<Collision> collisions_;
  std::set<std::pair<int, CollisionKind>> collided_;
  LoadRecord total_;
};

}  // namespace swarf::engine
