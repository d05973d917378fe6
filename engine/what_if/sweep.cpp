#include "engine/what_if/sweep.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "engine/what_if/tryout.hpp"

namespace swarf::engine {
namespace {

// So that a third of the way from 0 to 0.9 is 0.3, and not 0.30000000000000004.
double tidied(double value) {
  const std::string text = fmt::format("{:.12g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace

std::vector<double> sweep_values(double from, double to, std::size_t count, bool whole) {
  if (!std::isfinite(from) || !std::isfinite(to)) throw sim::InputError("a sweep's ends must be numbers");
  if (count < 2 || count > most_sweep_points)
    throw sim::InputError(fmt::format("a sweep has from 2 to {} points, not {}", most_sweep_points, count));
  std::vector<double> values;
  for (std::size_t i = 0; i < count; ++i) {
    const double exact = std::lerp(from, to, static_cast<double>(i) / static_cast<double>(count - 1));
    const bool zero = std::abs(exact) < 1e-12 * std::min(std::abs(from), std::abs(to));
    const double value = zero ? 0 : whole ? std::round(exact) : tidied(exact);
    if (values.empty() || value != values.back()) values.push_back(value);
  }
  return values;
}

std::string setting_text(const std::string& key, double value) { return fmt::format("{}={}", key, value); }

std::string refusal_of(const std::string& setting, const sim::InputError& error) {
  const std::string message = error.what();
  const std::string place = "--set " + setting + ": ";
  return message.starts_with(place) ? message.substr(place.size()) : message;
}

std::optional<double> SweepPoint::result(std::string_view key) const {
  const NamedResult* found = outcome.find(key);
  return found ? found->value : std::nullopt;
}

std::vector<SweepPoint> run_sweep(const Sweep& sweep, const SweepControl& control) {
  std::vector<SweepPoint> points;
  const auto progress = [&](double share) {
    if (control.progress) control.progress((points.size() + share) / sweep.values.size());
  };
  for (const double value : sweep.values) {
    if (control.stop.stop_requested()) break;
    progress(0);
    SweepPoint point{value};
    const std::string setting = setting_text(sweep.key, value);
    try {
      std::optional<Tryout> tryout = try_out(sweep.scene_with(setting), {control.stop, progress});
      if (!tryout) break;
      point.outcome = std::move(tryout->outcome);
      point.warnings = std::move(tryout->warnings);
    } catch (const sim::InputError& error) {
      point.error = refusal_of(setting, error);
    }
    points.push_back(std::move(point));
    if (control.on_point) control.on_point(points);
  }
  return points;
}

}  // namespace swarf::engine
