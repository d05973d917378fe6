#include "sim/identify/slot_speed.hpp"

#include <algorithm>
#include <cmath>

#include "sim/milling/signals.hpp"

namespace swarf::sim::slots {
namespace {

struct Line {
  double hz = 0;
  double amplitude_n = 0;
};

// The peaks that stand well above their surroundings, strongest first.
std::vector<Line> lines_of(const Record& record) {
  Spectrum both = spectrum(record.force_n[0], 1 / record.rate_hz);
  const Spectrum along_y = spectrum(record.force_n[1], 1 / record.rate_hz);
  std::vector<double>& a = both.amplitudes;
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = std::sqrt(a[i] * a[i] + along_y.amplitudes[i] * along_y.amplitudes[i]);
  // Four cycles in the record: wider than the window's side lobes.
  const std::ptrdiff_t reach =
      std::lround(4 * record.rate_hz / static_cast<double>(record.size()) / both.bin_hz);
  const double least_n = 1e-4 * std::ranges::max(a);
  std::vector<Line> lines;
  std::vector<double> around;
  for (std::ptrdiff_t i = reach; i + reach < std::ssize(a); ++i) {
    const auto at = a.begin() + i;
    if (*at <= least_n || std::any_of(at - reach, at + reach, [&](double v) { return v > *at; })) continue;
    around.assign(at - std::min(i, 8 * reach), at + std::min(std::ssize(a) - i, 8 * reach));
    const auto middle = around.begin() + std::ssize(around) / 2;
    std::ranges::nth_element(around, middle);
    if (*at < 5 * *middle) continue;
    const double bend = at[-1] - 2 * at[0] + at[1];
    const double shift = bend < 0 ? (at[-1] - at[1]) / (2 * bend) : 0;
    lines.push_back({(static_cast<double>(i) + shift) * both.bin_hz, *at});
  }
  std::ranges::stable_sort(lines, std::greater{}, &Line::amplitude_n);
  if (lines.size() > 24) lines.resize(24);
  return lines;
}

std::optional<double> near_nominal(const std::vector<Line>& lines, int flutes, double nominal_hz) {
  // The tooth passes come first, as mains hum may lie near the spindle's own frequency.
  for (const int harmonic : {flutes, 2 * flutes, 1}) {
    for (const Line& line : lines) {
      const bool near = std::abs(line.hz / (harmonic * nominal_hz) - 1) < std::min(0.1, 0.45 / harmonic);
      if (near && line.amplitude_n > 0.05 * lines[0].amplitude_n) return line.hz / harmonic;
    }
  }
  return {};
}

}  // namespace

std::optional<double> find_spindle_hz(const Record& record, int flutes, std::optional<double> nominal_rpm) {
  const std::vector<Line> lines = lines_of(record);
  if (lines.empty()) return {};
  if (nominal_rpm) return near_nominal(lines, flutes, *nominal_rpm / 60);
  const double resolution_hz = record.rate_hz / static_cast<double>(record.size());
  const auto amplitude_n = [&](double base_hz, std::optional<int> only) {
    double sum = 0;
    for (const Line& line : lines) {
      const double harmonic = std::round(line.hz / base_hz);
      const bool on = std::abs(line.hz - harmonic * base_hz) < std::min(resolution_hz, 0.05 * base_hz);
      if (on && harmonic >= 1 && (!only || harmonic == *only)) sum += line.amplitude_n;
    }
    return sum;
  };
  // Which harmonic of the signal's own period is the strongest line? A longer period must explain clearly
  // more.
  int order = 1;
  for (int k = 2; k <= 4 * flutes && lines[0].hz / k > 3 * resolution_hz; ++k) {
    if (amplitude_n(lines[0].hz / k, {}) > 1.15 * amplitude_n(lines[0].hz / order, {})) order = k;
  }
  const double base_hz = lines[0].hz / order;
  if (order > 1) return order % flutes == 0 ? base_hz : lines[0].hz / flutes;
  // Flutes that share a slot evenly nearly cancel, so that runout makes the strongest line.
  const bool runout_leads = flutes > 2 && amplitude_n(base_hz, flutes) > 1.5 * amplitude_n(base_hz, 2);
  return runout_leads ? base_hz : base_hz / flutes;
}

}  // namespace swarf::sim::slots
