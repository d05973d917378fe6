#include "render/plot_items.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::render {
namespace {

float text_scale() { return ImGui::GetFontSize() / 14; }
bool finite(const PlotPoint& point) { return std::isfinite(point.x) && std::isfinite(point.y); }

void draw_line(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform) {
  const float width = item.size_px * text_scale();
  for (const std::vector<ImVec2>& line : decimate(item.series.points(), transform)) {
    if (line.size() == 1) draw.AddCircleFilled(line[0], width, item.colour);
    // A polyline's joints pinch where it doubles back, so it is broken there. It is also broken before its
    // vertices outgrow a 16-bit index.
    std::size_t start = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
      const bool last = i + 1 == line.size();
      const bool sharp = !last && (line[i].x - line[i - 1].x) * (line[i + 1].x - line[i].x) +
                                          (line[i].y - line[i - 1].y) * (line[i + 1].y - line[i].y) <
                                      0;
      if (!last && !sharp && i - start < 4096) continue;
      draw.AddPolyline(&line[start], static_cast<int>(i - start + 1), item.colour, 0, width);
      start = i;
    }
  }
}

void draw_scatter(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform) {
  // One dot for each pixel that has any, so the cost of drawing is bounded by the plot's area.
  const ImVec2 origin = transform.top_left();
  const int columns = static_cast<int>(transform.bottom_right().x - origin.x) + 1;
  const int rows = static_cast<int>(transform.bottom_right().y - origin.y) + 1;
  std::vector<bool> taken(static_cast<std::size_t>(columns) * rows);
  for (const PlotPoint& point : item.series.points()) {
    if (!finite(point)) continue;
    const ImVec2 px = transform.to_screen(point);
    const int column = static_cast<int>(px.x - origin.x);
    const int row = static_cast<int>(px.y - origin.y);
    if (column < 0 || column >= columns || row < 0 || row >= rows || taken[row * columns + column]) continue;
    taken[row * columns + column] = true;
    draw.AddCircleFilled(px, item.size_px * text_scale(), item.colour, 10);
  }
}

void draw_band(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform) {
  struct Edge {
    ImVec2 lower, upper;
  };
  const auto lower = item.series.points();
  const auto upper = item.upper.points();
  std::vector<Edge> edges;
  const auto flush = [&] {
    for (std::size_t i = 1; i < edges.size(); ++i) {
      draw.AddQuadFilled(edges[i - 1].upper, edges[i].upper, edges[i].lower, edges[i - 1].lower, item.colour);
    }
    edges.clear();
  };
  const ImDrawListFlags flags = draw.Flags;
  draw.Flags &= ~ImDrawListFlags_AntiAliasedFill;  // soft edges would show as seams between the quads
  for (std::size_t i = 0; i < std::min(lower.size(), upper.size()); ++i) {
    if (!finite(lower[i]) || !finite(upper[i])) {
      flush();
      continue;
    }
    const Edge edge{transform.to_screen(lower[i]), transform.to_screen(upper[i])};
    // A pixel column keeps two edges, so that a step stays upright; further ones widen the second.
    if (edges.size() >= 2 && std::floor(edges[edges.size() - 2].lower.x) == std::floor(edge.lower.x)) {
      edges.back().lower.y = std::max(edges.back().lower.y, edge.lower.y);
      edges.back().upper.y = std::min(edges.back().upper.y, edge.upper.y);
    } else {
      edges.push_back(edge);
    }
  }
  flush();
  draw.Flags = flags;
}

// Beside `at`, on whichever side keeps it inside the plot.
void draw_label(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform, const ImVec2& at) {
  const ImVec2 size = ImGui::CalcTextSize(item.label.c_str());
  const float gap = 5 * text_scale();
  const float x = at.x + gap + size.x < transform.x.max_px ? at.x + gap : at.x - gap - size.x;
  const float y = at.y - size.y > transform.y.max_px ? at.y - size.y : at.y;
  draw.AddText({std::round(x), std::round(y)}, item.colour, item.label.c_str());
}

void draw_dashes(ImDrawList& draw, const ImVec2& from, const ImVec2& to, ImU32 colour) {
  const int dashes = 1 + static_cast<int>(std::hypot(to.x - from.x, to.y - from.y) / (8 * text_scale()));
  const auto along = [&](float dash) {
    return ImVec2(from.x + (to.x - from.x) * dash / dashes, from.y + (to.y - from.y) * dash / dashes);
  };
  for (int i = 0; i < dashes; ++i) draw.AddLine(along(i), along(i + 0.6F), colour, text_scale());
}

void draw_annotation(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform) {
  const PlotPoint point = item.series.points().front();
  if (!finite(point)) return;
  ImVec2 at = transform.to_screen(point);
  if (item.kind == PlotItem::Kind::marker) {
    draw.AddCircleFilled(at, 2.5F * text_scale(), item.colour);
    draw.AddCircle(at, 5 * text_scale(), item.colour, 16, 1.5F * text_scale());
  } else if (item.kind == PlotItem::Kind::vertical_line) {
    at = {std::floor(at.x), transform.y.max_px};
    draw_dashes(draw, at, {at.x, transform.y.min_px}, item.colour);
  } else {
    at = {transform.x.min_px, std::floor(at.y)};
    draw_dashes(draw, at, {transform.x.max_px, at.y}, item.colour);
  }
  draw_label(draw, item, transform, at);
}

}  // namespace

void draw_plot_item(ImDrawList& draw, const PlotItem& item, const PlotTransform& transform) {
  switch (item.kind) {
    case PlotItem::Kind::line:
      return draw_line(draw, item, transform);
    case PlotItem::Kind::scatter:
      return draw_scatter(draw, item, transform);
    case PlotItem::Kind::band:
      return draw_band(draw, item, transform);
    case PlotItem::Kind::custom:
      return item.painter(draw, transform);
    default:
      return draw_annotation(draw, item, transform);
  }
}

std::optional<PlotPoint> hovered_point(const PlotItem& item, const PlotTransform& transform,
                                       const ImVec2& mouse, float reach_px) {
  const auto points = item.series.points();
  if (points.empty() || !item.is_data() || item.kind == PlotItem::Kind::band) return std::nullopt;
  const bool by_x =
      item.kind == PlotItem::Kind::line && std::ranges::is_sorted(points, {}, [](auto& p) { return p.x; });
  const bool spans_mouse =
      transform.x.to_screen(points.front().x) <= mouse.x && mouse.x <= transform.x.to_screen(points.back().x);
  float best_px = by_x && spans_mouse ? INFINITY : reach_px;
  std::optional<PlotPoint> best;
  for (const PlotPoint& point : points) {
    if (!finite(point)) continue;
    const ImVec2 px = transform.to_screen(point);
    const float distance_px = std::hypot(px.x - mouse.x, by_x ? 0 : px.y - mouse.y);
    if (distance_px >= best_px) continue;
    best_px = distance_px;
    best = point;
  }
  return best;
}

}  // namespace swarf::render
