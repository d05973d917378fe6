// What the world's commands do. It has no thread or clock of its own.
#pragma once

#include <optional>

#include "engine/recorder.hpp"
#include "engine/world.hpp"
#include "sim/stock/surface_mesher.hpp"

namespace swarf::engine {

class Player {
 public:
  explicit Player(std::shared_ptr<const Job> job);

  // A command that fails leaves the job as it was, and its message in the next snapshot.
  void obey(const Command& command);

  bool playing() const { return shown_.playback.playing && shown_.job != nullptr; }
  double speed() const { return shown_.playback.requested_speed; }
  // Plays at most this much machine time, and at most one stock step. Returns the time played.
  double play(double duration_s);

  Snapshot snapshot();

 private:
  void start(std::shared_ptr<const Job> job);
  void restart();
  void attempt(const std::function<void()>& action);

  void on(const command::Open& open);
  void on(const command::SetScene& set);
  void on(const command::Play& play);
  void on(const command::Pause& pause);
  void on(const command::Restart& restart);
  void on(const command::Step& step);
  void on(const command::SetSpeed& set);
  void on(const command::SetOverrides& set);
  void on(const command::SetCut& set);
  void on(const command::ExportStl& command);

  Snapshot shown_;  // holds the job and the controls between snapshots
  RunState state_;
  Recorder recorder_;
  sim::SurfaceMesher mesher_;
  bool divergence_explained_ = false;  // once for each scene is enough
};

}  // namespace swarf::engine
