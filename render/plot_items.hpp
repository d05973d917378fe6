// The things that a Plot holds, and how each is drawn.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "render/plot_scale.hpp"

namespace swarf::render {

// Points for a plot. A temporary vector is kept; a named one is borrowed, and must last until show().
class PlotSeries {
 public:
  PlotSeries() = default;
  PlotSeries(std::vector<PlotPoint>&& points) : owned_(std::move(points)) {}
  PlotSeries(const std::vector<PlotPoint>& points) : borrowed_(points) {}

  std::span<const PlotPoint> points() const { return owned_.empty() ? borrowed_ : owned_; }

 private:
  std::vector<PlotPoint> owned_;
  std::span<const PlotPoint> borrowed_;
};

// One point for each record.
template <class Records, class ToPoint>
std::vector<PlotPoint> plot_points(const Records& records, ToPoint to_point) {
  std::vector<PlotPoint> points;
  points.reserve(records.size());
  for (const auto& record : records) points.push_back(to_point(record));
  return points;
}

using PlotPainter = std::function<void(ImDrawList&, const PlotTransform&)>;

struct PlotItem {
  enum class Kind { line, scatter, band, marker, vertical_line, horizontal_line, custom };
  Kind kind = Kind::line;
  std::string label;
  ImU32 colour = 0;
  float size_px = 1;  // at a font size of 14
  PlotSeries series;
  PlotSeries upper;  // of a band
  PlotPainter painter;
  bool hidden = false;

  bool is_series() const { return kind == Kind::line || kind == Kind::scatter || kind == Kind::band; }
  bool is_data() const { return is_series() || kind == Kind::marker; }
};

void draw_plot_item(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform);

// The point that the mouse means: for a line that runs left to right, the nearest in x; otherwise the
// nearest on the screen, if it is within reach.
std::optional<PlotPoint> hovered_point(const PlotItem& item, const PlotTransform& transform,
                                       const ImVec2& mouse, float reach_px);

}  // namespace swarf::render
