// The plot widget. Build one each frame, add what it shows, then call show():
//
//   Plot plot("forces", {.x = {"Time", "s"}, .y = {"Force", "N"}});
//   plot.line("Fx", points, colour);
//   if (const PlotResult result = plot.show(); result.clicked) jump_to(result.mouse->x);
//
// It takes its font and its neutral colours from ImGui's style. A click on the legend hides a series.
// Everything is given, and returned, in the axes' own units; see plot_host.hpp for those that are shown.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "render/plot_host.hpp"
#include "render/plot_items.hpp"

namespace swarf::render {

struct PlotAxis {
  std::string title;
  std::string unit;
  std::optional<double> min;  // an end that is not given follows the data
  std::optional<double> max;
  bool log = false;
  bool include_zero = false;
  double tick_step = 0;  // ticks fall on multiples of this; 0 for round numbers
};

struct PlotOptions {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  ImVec2 size{0, 0};          // zero fills what is left of the window
  bool equal_aspect = false;  // widens one linear axis so that a circle is round
  std::string empty_text;     // shown while there are no points
  // A further line for the hover read-out, given the mouse's place in data units.
  std::function<std::string(const PlotPoint&)> describe;
  // What is exported, for a plot whose data is in a custom painter. By default it is the items' points.
  std::function<PlotTable()> table;
};

struct PlotResult {
  PlotTransform transform;
  std::optional<PlotPoint> mouse;  // while it is over the data area, or dragging from there
  bool clicked = false;            // the left button went down there in this frame
  bool held = false;
};

class Plot {
 public:
  Plot(std::string id, PlotOptions options) : id_(std::move(id)), options_(std::move(options)) {}

  // Items are drawn in the order they are added. Those with a label are in the legend.
  void line(std::string label, PlotSeries points, ImU32 colour, float width_px = 1.5F);
  void scatter(std::string label, PlotSeries points, ImU32 colour, float radius_px = 3);
  // Fills between two curves, point by point. Give it a see-through colour.
  void band(std::string label, PlotSeries lower, PlotSeries upper, ImU32 colour);

  // These three are labelled in place. Reference lines do not widen the axes.
  void marker(std::string label, PlotPoint point, ImU32 colour);
  void vertical_line(std::string label, double x, ImU32 colour);
  void horizontal_line(std::string label, double y, ImU32 colour);

  // Anything else, such as a heat map, clipped to the data area.
  void custom(PlotPainter painter);
  // Points that such a painter draws. They are only exported.
  void painted(std::string label, PlotSeries points);

  // Draws it as one ImGui item.
  PlotResult show();

 private:
  float draw_header(const ImVec2& origin, float width);
  PlotTransform lay_out(const ImVec2& top_left, const ImVec2& bottom_right) const;
  void draw_read_out(const PlotTransform& transform) const;

  std::string id_;
  PlotOptions options_;
  std::vector<PlotItem> items_;
};

}  // namespace swarf::render
