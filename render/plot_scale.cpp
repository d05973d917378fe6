#include "render/plot_scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace swarf::render {
namespace {

constexpr double slack = 1e-9;  // keeps a tick that rounding puts just past the end

std::string tick_label(double value, double step) {
  if (std::abs(value) < step * slack) return "0";
  const int last_digit = static_cast<int>(std::floor(std::log10(step) + slack));
  const int first_digit = static_cast<int>(std::floor(std::log10(std::abs(value)) + slack));
  std::string label = last_digit >= 5 || first_digit < -4
                          ? fmt::format("{:.{}e}", value, std::max(0, first_digit - last_digit))
                          : fmt::format("{:.{}f}", value, std::max(0, -last_digit));
  if (const auto e = label.find('e'); e != std::string::npos) {
    label = label.substr(0, e + 1) + std::to_string(std::stoi(label.substr(e + 1)));
  }
  return label;
}

std::vector<PlotTick> linear_ticks(const PlotScale& scale, int intervals, double base_step) {
  const double span = scale.max - scale.min;
  const double step =
      base_step > 0 ? base_step * std::exp2(std::max(0.0, std::ceil(std::log2(span / intervals / base_step))))
                    : nice_step(span, intervals);
  const double first = std::ceil(scale.min / step - slack);
  std::vector<PlotTick> ticks;
  for (int i = 0; i <= intervals && first + i <= scale.max / step + slack; ++i) {
    const double value = (first + i) * step;
    ticks.push_back({value, base_step > 0 ? fmt::format("{:g}", value + 0.0) : tick_label(value, step)});
  }
  return ticks;
}

std::vector<PlotTick> log_ticks(const PlotScale& scale, int intervals) {
  const double decades = std::log10(scale.max) - std::log10(scale.min);
  if (decades < 1) return linear_ticks(scale, intervals, 0);
  const int stride = static_cast<int>(std::ceil(decades / intervals));
  const bool roomy = decades * 3 <= intervals;
  std::vector<PlotTick> ticks;
  for (int power = static_cast<int>(std::floor(std::log10(scale.min)));
       power <= std::log10(scale.max) + slack; ++power) {
    const double decade = std::pow(10.0, power);
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const double value = digit * decade;
      if (value < scale.min * (1 - slack) || value > scale.max * (1 + slack)) continue;
      const bool labelled = digit == 1 ? power % stride == 0 : roomy && (digit == 2 || digit == 5);
      ticks.push_back({value, labelled ? tick_label(value, decade) : ""});
    }
  }
  return ticks;
}

// The points of one pixel column.
class Column {
 public:
  bool takes(const ImVec2& px) const { return count_ == 0 || std::floor(px.x) == std::floor(first_.x); }

  void add(const ImVec2& px) {
    if (count_++ == 0) first_ = low_ = high_ = px;
    if (px.y < low_.y) low_ = px, low_is_later_ = true;
    if (px.y > high_.y) high_ = px, low_is_later_ = false;
    last_ = px;
  }

  void flush(std::vector<ImVec2>& line) {
    if (count_ == 0) return;
    count_ = 0;
    for (const ImVec2& px : {first_, low_is_later_ ? high_ : low_, low_is_later_ ? low_ : high_, last_}) {
      if (line.empty() || line.back().x != px.x || line.back().y != px.y) line.push_back(px);
    }
  }

 private:
  ImVec2 first_, low_, high_, last_;
  std::size_t count_ = 0;
  bool low_is_later_ = false;
};

}  // namespace

float PlotScale::to_screen(double value) const {
  constexpr double reach = 1000;  // plot widths; further than this, floats lose whole pixels
  const double fraction = !log        ? (value - min) / (max - min)
                          : value > 0 ? std::log(value / min) / std::log(max / min)
                                      : -reach;
  return static_cast<float>(min_px + std::clamp(fraction, -reach, reach) * (max_px - min_px));
}

double PlotScale::to_data(float px) const {
  const double fraction = (static_cast<double>(px) - min_px) / (max_px - min_px);
  return log ? min * std::pow(max / min, fraction) : min + fraction * (max - min);
}

double nice_step(double span, int intervals) {
  const double least = span / std::max(1, intervals);
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  for (const double digit : {1, 2, 5}) {
    if (digit * decade >= least * (1 - slack)) return digit * decade;
  }
  return 10 * decade;
}

std::vector<PlotTick> plot_ticks(const PlotScale& scale, int intervals, double base_step) {
  if (!std::isfinite(scale.max - scale.min) || scale.max <= scale.min) return {};
  intervals = std::max(1, intervals);
  return scale.log ? log_ticks(scale, intervals) : linear_ticks(scale, intervals, base_step);
}

std::string plot_number(double value) {
  const bool whole = std::abs(value) >= 1000 && std::abs(value) < 1e7;
  return whole ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value + 0.0);
}

std::vector<std::vector<ImVec2>> decimate(std::span<const PlotPoint> points, const PlotTransform& transform) {
  std::vector<std::vector<ImVec2>> lines(1);
  Column column;
  for (const PlotPoint& point : points) {
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
      column.flush(lines.back());
      if (!lines.back().empty()) lines.emplace_back();
      continue;
    }
    const ImVec2 px = transform.to_screen(point);
    if (!column.takes(px)) column.flush(lines.back());
    column.add(px);
  }
  column.flush(lines.back());
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

}  // namespace swarf::render
