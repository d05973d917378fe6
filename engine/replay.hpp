// Any moment of a job, worked out on the calling thread without disturbing the world's run.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "engine/snapshot.hpp"

namespace swarf::engine {

// The snapshot's timeline, or else an empty one for the job as it now is, with its overrides or its sliders.
Timeline timeline_so_far(const Snapshot& snapshot);
// The present moment on the timeline's clock, which is not the run's if an override changed on the way.
double timeline_time_s(const Snapshot& snapshot);

// What playing the timeline's job to this time would show.
Snapshot snapshot_at_time(const std::shared_ptr<const Timeline>& timeline, double time_s);

}  // namespace swarf::engine
