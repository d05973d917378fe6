#include "engine/replay.hpp"

#include <cmath>

#include "engine/checkpoint.hpp"
#include "engine/moment.hpp"
#include "sim/stock/surface_mesher.hpp"

namespace swarf::engine {
namespace {

// From the nearest checkpoint, or else from this move. It ends early if it is stopped.
RunState state_at(const Timeline& timeline, double time_s, Recorder& recorder, std::size_t first_move = 0,
                  const std::stop_token& stop = {}) {
  RunState state;
  if (!restore_before(timeline, time_s, state, recorder))
    state = start_run(*timeline.job, recorder, first_move, timeline.overrides);
  while (!state.finished && state.time_s < time_s && !stop.stop_requested())
    advance(*timeline.job, state, time_s, recorder);
  return state;
}

}  // namespace

Timeline timeline_so_far(const Snapshot& snapshot) {
  if (snapshot.timeline) return *snapshot.timeline;
  if (snapshot.job->kind != JobKind::side_cut) return {snapshot.job, snapshot.overrides};
  Scene scene = snapshot.job->scene;
  scene.cut = snapshot.cut;
  return {scene.cut == snapshot.job->scene.cut ? snapshot.job : prepare_job(scene)};
}

double timeline_time_s(const Snapshot& snapshot) {
  const Moment& now = snapshot.now;
  const TimelinePoint* point = snapshot.timeline ? snapshot.timeline->at_progress(now.progress) : nullptr;
  if (point == nullptr) return now.time_s;
  const double time_s = snapshot.timeline->time_at_progress_s(now.progress);
  return std::abs(time_s - now.time_s) <= point->load.end_s - point->load.start_s ? now.time_s : time_s;
}

Snapshot snapshot_at_time(const std::shared_ptr<const Timeline>& timeline, double time_s) {
  const Job& job = *timeline->job;
  Recorder recorder;
  const RunState state = state_at(*timeline, time_s, recorder);
  return {.job = timeline->job,
          .now = describe_moment(job, state, recorder),
          .surface = sim::SurfaceMesher().update(present_stock(job, state)),
          .history = std::make_shared<std::vector<LoadRecord>>(recorder.history()),
          .collisions = std::make_shared<std::vector<Collision>>(recorder.collisions()),
          .timeline = timeline,
          .playback = {.playing = false},
          .overrides = timeline->overrides,
          .cut = job.scene.cut};
}

}  // namespace swarf::engine
