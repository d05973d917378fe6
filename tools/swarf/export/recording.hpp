// Turns the window's frames, which come when they will, into a video that keeps the wall clock's time.
#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

#include "tools/swarf/export/video_file.hpp"

namespace swarf::app {

class Recording {
 public:
  static constexpr int frames_per_s = 30;

  // Throws InputError.
  Recording(const std::string& path, glm::ivec2 size_px);
  // It finishes the file, so that quitting loses nothing.
  ~Recording();
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  // Neither of these waits. Times are from the start. Frames are dropped while the encoder is far behind.
  void add(render::Image frame, double time_s);
  void stop(double time_s);

  // After stop(), or after a failure.
  bool ended() const;
  // Once, when it has ended. Throws InputError if the file was not written.
  void check();

 private:
  struct TimedFrame {
    render::Image image;  // empty to mark the end
    double time_s = 0;
  };

  void encode();

  VideoFile file_;
  double latest_s_ = 0;
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<TimedFrame> waiting_;
  std::future<void> encoder_;  // last, as destroying it waits for encode()
};

}  // namespace swarf::app
