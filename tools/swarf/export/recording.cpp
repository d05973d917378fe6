#include "tools/swarf/export/recording.hpp"

#include <utility>

namespace swarf::app {

Recording::Recording(const std::string& path, glm::ivec2 size_px)
    : file_(path, size_px, frames_per_s), encoder_(std::async(std::launch::async, [this] { encode(); })) {}

Recording::~Recording() { stop(latest_s_); }

void Recording::add(render::Image frame, double time_s) {
  constexpr std::size_t most_waiting_pixels = 64'000'000;
  latest_s_ = time_s;
  const std::lock_guard lock(mutex_);
  if (waiting_.size() * frame.pixels.size() > most_waiting_pixels) return;
  waiting_.push_back({std::move(frame), time_s});
  arrived_.notify_one();
}

void Recording::stop(double time_s) { add({}, time_s); }

bool Recording::ended() const {
  return encoder_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

void Recording::check() { encoder_.get(); }

void Recording::encode() {
  render::Image shown;
  for (long written = 0;;) {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return !waiting_.empty(); });
    TimedFrame next = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();

    // Each frame stays until the next one's time.
    for (; !shown.pixels.empty() && written <= next.time_s * frames_per_s; ++written) file_.add(shown);
    if (next.image.pixels.empty()) return file_.commit();
    shown = std::move(next.image);
  }
}

}  // namespace swarf::app
