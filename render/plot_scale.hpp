// The arithmetic of a plot: from data to pixels, where the ticks go, and which points are worth drawing.
#pragma once

#include <imgui.h>

#include <glm/vec2.hpp>
#include <span>
#include <string>
#include <vector>

namespace swarf::render {

using PlotPoint = glm::dvec2;

// One axis. `min` is below `max`, and above zero on a log scale.
struct PlotScale {
  double min = 0;
  double max = 1;
  bool log = false;
  float min_px = 0;  // where `min` falls on the screen
  float max_px = 1;

  // Finite for any value but NaN: what is far off the plot is brought nearer.
  float to_screen(double value) const;
  double to_data(float px) const;
};

struct PlotTransform {
  PlotScale x;
  PlotScale y;

  ImVec2 to_screen(const PlotPoint& point) const { return {x.to_screen(point.x), y.to_screen(point.y)}; }
  PlotPoint to_data(const ImVec2& px) const { return {x.to_data(px.x), y.to_data(px.y)}; }
  ImVec2 top_left() const { return {x.min_px, y.max_px}; }
  ImVec2 bottom_right() const { return {x.max_px, y.min_px}; }
};

struct PlotTick {
  double value = 0;
  std::string label;  // empty for a minor tick
};

// The least of 1, 2 or 5 times a power of ten that divides `span` into at most `intervals`.
double nice_step(double span, int intervals);

// The ticks within the scale, ascending, with at most `intervals` gaps between labels. With a `base_step`
// they fall on that step doubled as often as needed, which suits angles.
std::vector<PlotTick> plot_ticks(const PlotScale& scale, int intervals, double base_step = 0);

// A value to four significant figures, for read-outs.
std::string plot_number(double value);

// The polylines that draw these points. Of each run within one pixel column only the first, lowest, highest
// and last are kept, so no peak is lost. A point that is not finite breaks the line.
std::vector<std::vector<ImVec2>> decimate(std::span<const PlotPoint> points, const PlotTransform& transform);

}  // namespace swarf::render
