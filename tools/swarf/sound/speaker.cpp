#include "tools/swarf/sound/speaker.hpp"

#include <AL/al.h>
#include <AL/alc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <utility>

#include "tools/swarf/sound/wav.hpp"

namespace swarf::app {

void Sustainer::set_clip(std::vector<float> clip) {
  clip_ = std::move(clip);
  at_ = clip_.size();
}

std::size_t Sustainer::best_match() const {
  constexpr std::size_t compared = block_size / 4;
  std::size_t best = 0;
  float least = INFINITY;
  for (std::size_t start = 0; start < (clip_.size() - 2 * block_size) / 2; ++start) {
    const float misfit =
        std::transform_reduce(coming_.begin(), coming_.begin() + compared, &clip_[start], 0.0F, std::plus(),
                              [](float a, float b) { return (a - b) * (a - b); });
    if (misfit >= least) continue;
    least = misfit;
    best = start;
  }
  return best;
}

Sustainer::Block Sustainer::next_block() {
  Block block{};
  Block after{};
  if (clip_.size() >= 3 * block_size) {
    if (at_ + 2 * block_size > clip_.size()) at_ = best_match();
    std::copy_n(&clip_[at_], block_size, block.begin());
    at_ += block_size;
    std::copy_n(&clip_[at_], block_size, after.begin());
  }
  for (std::size_t i = 0; i < block_size; ++i)
    block[i] = std::lerp(coming_[i], block[i], static_cast<float>(i) / block_size);
  coming_ = after;
  return block;
}

Speaker::Speaker() : thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Speaker::play(std::vector<float> clip) {
  const std::lock_guard lock(mutex_);
  new_clip_ = std::move(clip);
}

void Speaker::run(const std::stop_token& stop) {
  ALCdevice* device = alcOpenDevice(nullptr);
  ALCcontext* context = device == nullptr ? nullptr : alcCreateContext(device, nullptr);
  no_device_ = context == nullptr || alcMakeContextCurrent(context) == ALC_FALSE;
  if (!no_device_) feed(stop);
  alcMakeContextCurrent(nullptr);
  if (context != nullptr) alcDestroyContext(context);
  if (device != nullptr) alcCloseDevice(device);
}

void Speaker::feed(const std::stop_token& stop) {
  constexpr int queued_blocks = 5;
  constexpr float full_scale = 24000;  // leaves the mixer some headroom
  ALuint source = 0;
  std::array<ALuint, queued_blocks> buffers{};
  alGenSources(1, &source);
  alGenBuffers(queued_blocks, buffers.data());
  Sustainer sustainer;
  const auto queue = [&](ALuint buffer) {
    std::array<ALshort, Sustainer::block_size> values{};
    std::ranges::transform(sustainer.next_block(), values.begin(),
                           [](float value) { return static_cast<ALshort>(full_scale * value); });
    alBufferData(buffer, AL_FORMAT_MONO16, values.data(), sizeof values, sound_rate_hz);
    alSourceQueueBuffers(source, 1, &buffer);
  };
  std::ranges::for_each(buffers, queue);
  while (!stop.stop_requested()) {
    if (const std::lock_guard lock(mutex_); new_clip_) sustainer.set_clip(*std::exchange(new_clip_, {}));
    ALint played = 0;
    for (alGetSourcei(source, AL_BUFFERS_PROCESSED, &played); played > 0; --played) {
      ALuint buffer = 0;
      alSourceUnqueueBuffers(source, 1, &buffer);
      queue(buffer);
    }
    ALint state = 0;
    alGetSourcei(source, AL_SOURCE_STATE, &state);
    if (state != AL_PLAYING) alSourcePlay(source);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  alDeleteSources(1, &source);
  alDeleteBuffers(queued_blocks, buffers.data());
}

}  // namespace swarf::app
