// Sound at its true pitch, however fast the simulation is played: the latest short clip is held like a note.
#pragma once

#include <array>
#include <atomic>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace swarf::app {

// Makes an endless sound of a clip. At its end, or at a new clip, it fades across to the place that best
// matches what it was about to play, so that there is no click and no change of pitch.
class Sustainer {
 public:
  static constexpr std::size_t block_size = 1024;
  using Block = std::array<float, block_size>;

  // One shorter than three blocks is silence.
  void set_clip(std::vector<float> clip);
  Block next_block();

 private:
  std::size_t best_match() const;

  std::vector<float> clip_;
  std::size_t at_ = 0;
  Block coming_{};  // what would follow the last block
};

// Opens the default OpenAL device and feeds it, on a thread of its own. With no device it stays silent.
class Speaker {
 public:
  Speaker();

  void play(std::vector<float> clip);
  bool has_no_device() const { return no_device_; }

 private:
  void run(const std::stop_token& stop);
  void feed(const std::stop_token& stop);

  std::mutex mutex_;
  std::optional<std::vector<float>> new_clip_;
  std::atomic<bool> no_device_ = false;
  std::jthread thread_;
};

}  // namespace swarf::app
