// Ways to look at, and listen to, a run of samples.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/milling/teeth.hpp"

namespace swarf::sim {

enum class Channel { fx_n, fy_n, fz_n, x_um, y_um };

// The amplitude, in the signal's unit, at each multiple of bin_hz. The mean is left out.
struct Spectrum {
  double bin_hz = 0;
  std::vector<double> amplitudes;

  // Where it is highest, finer than a bin. Nothing if it is zero throughout.
  std::optional<double> peak_hz() const;
};

// With a Hann window. Empty for fewer than four values.
Spectrum spectrum(std::span<const double> values, double step_s);
// The samples need not be evenly spaced.
Spectrum spectrum(std::span<const ToothSample> samples, Channel channel);

// The strongest frequency in the motion that does not repeat after period_s: a tooth pass, or a revolution
// to leave out runout as well.
std::optional<double> chatter_frequency_hz(std::span<const ToothSample> samples, double period_s);

// The samples at which a flute's tip passes +y. A stable cut repeats one displacement, or with runout one
// for each flute; period doubling alternates between two; other chatter draws a ring.
std::vector<ToothSample> once_per_tooth(std::span<const ToothSample> samples, int flutes);

// Turns the tip's motion into sound. Consecutive runs of samples join without a click.
class SoundTrack {
 public:
  explicit SoundTrack(double rate_hz = 44100) : rate_hz_(rate_hz) {}

  // Appends values within ±1. After a jump in time it starts afresh, and does not fill the gap.
  void append(std::span<const ToothSample> samples, std::vector<float>& sound);

 private:
  double rate_hz_;
  double last_s_ = -infinity;
  double last_um_ = 0;
  double next_s_ = 0;
  double drift_um_ = 0;  // what is too slow to hear
};

}  // namespace swarf::sim
