#include "sim/milling/signals.hpp"

#include <algorithm>
#include <catch2/catch.hpp>

using namespace swarf::sim;

namespace {

// Half a second of 40 µm at 600 Hz and 10 µm at 1130 Hz about an offset, with a change of time step.
std::vector<ToothSample> two_tones() {
  std::vector<ToothSample> samples;
  for (double time_s = 0; time_s < 0.5; time_s += time_s < 0.2 ? 2e-5 : 3e-5) {
    const double y_um = 300 + 40 * std::sin(two_pi * 600 * time_s) + 10 * std::sin(two_pi * 1130 * time_s);
    samples.push_back({.time_s = time_s, .displacement_um = {0, y_um}});
  }
  return samples;
}

}  // namespace

TEST_CASE("a spectrum gives a tone's frequency and amplitude") {
  const Spectrum tones = spectrum(two_tones(), Channel::y_um);
  CHECK(tones.peak_hz().value_or(0) == Approx(600).margin(0.05));
  CHECK(std::ranges::max(tones.amplitudes) == Approx(40).epsilon(0.04));
  CHECK_FALSE(spectrum(two_tones(), Channel::x_um).peak_hz());
  CHECK(spectrum({}, Channel::fx_n).amplitudes.empty());
}

TEST_CASE("the chatter frequency passes over stronger tooth harmonics") {
  CHECK(chatter_frequency_hz(two_tones(), 1.0 / 200).value_or(0) == Approx(1130).margin(0.1));
  CHECK_FALSE(chatter_frequency_hz(two_tones(), 1));
}

TEST_CASE("sound has the motion's pitch, and is the same made in pieces") {
  const std::vector<ToothSample> samples = two_tones();
  std::vector<float> whole;
  SoundTrack().append(samples, whole);
  CHECK(whole.size() == Approx(22050).margin(3));
  CHECK(std::ranges::max(whole) == Approx(std::tanh(1.0)).margin(0.06));
  CHECK(spectrum(std::vector<double>(whole.begin(), whole.end()), 1 / 44100.0).peak_hz().value_or(0) ==
        Approx(600).margin(0.1));

  std::vector<float> pieces;
  SoundTrack track;
  track.append(std::span(samples).first(777), pieces);
  track.append(std::span(samples).subspan(777), pieces);
  CHECK(pieces == whole);
  track.append(std::vector<ToothSample>{{.time_s = 1000}}, pieces);
  CHECK(pieces.size() == whole.size());
}
