#include "tools/swarf/view/measures.hpp"

#include <algorithm>
#include <cmath>

#include "tools/swarf/window/format.hpp"
#include "tools/swarf/window/unit_text.hpp"

namespace swarf::app {

std::optional<double> shown_value(const engine::TimelinePoint& point, engine::Measure measure) {
  const std::optional<double> value = measured(point, measure);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return measure == engine::Measure::chatter ? std::min(100 * *value, 100.0) : *value;
}

std::string value_text(const engine::TimelinePoint* point, engine::Measure measure) {
  const std::optional<double> value = point == nullptr ? std::nullopt : shown_value(*point, measure);
  if (!value) return "–";
  return (std::abs(*value) < 5e-4 ? "0" : significant(*value)) +
         (measure == engine::Measure::margin ? "" : " ") + name_of(measure).unit;
}

const char* window_unit(engine::Measure measure) {
  return measure == engine::Measure::roughness ? roughness_unit : name_of(measure).unit;
}

std::string shown_text(const engine::TimelinePoint* point, engine::Measure measure) {
  const char* unit = window_unit(measure);
  const std::optional<double> value = point == nullptr ? std::nullopt : shown_value(*point, measure);
  if (!value || !is_converted(unit)) return value_text(point, measure);
  return app::measure(std::abs(*value) < 5e-4 ? 0 : *value, unit);
}

std::vector<Extremes> column_extremes(const engine::Timeline& timeline, engine::Measure measure,
                                      double from_s, double to_s, int columns) {
  std::vector<Extremes> found(std::max(columns, 0));
  if (found.empty() || !(to_s > from_s)) return found;
  const auto column = [&](double time_s) {
    return static_cast<int>(std::clamp((time_s - from_s) / (to_s - from_s) * columns, 0.0, columns - 1.0));
  };
  for (const engine::TimelinePoint& point : timeline.points) {
    if (point.load.end_s <= from_s || point.load.start_s >= to_s) continue;
    const std::optional<double> value = shown_value(point, measure);
    if (!value) continue;
    for (int i = column(point.load.start_s); i <= column(point.load.end_s); ++i)
      found[i] = {std::min(found[i].low, *value), std::max(found[i].high, *value)};
  }
  return found;
}

Extremes extremes(const engine::Timeline& timeline, engine::Measure measure) {
  return column_extremes(timeline, measure, 0, timeline.end_s(), 1).front();
}

double whole_time_s(const engine::Timeline& timeline) {
  return timeline.machined ? timeline.end_s() : timeline.time_at_progress_s(1);
}

}  // namespace swarf::app
