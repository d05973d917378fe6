#include "render/plot.hpp"

#include <algorithm>
#include <cmath>

#include "render/plot_table.hpp"

namespace swarf::render {
namespace {

using Kind = PlotItem::Kind;

std::string axis_title(const PlotAxis& axis) {
  const std::string unit = plot_unit(axis.unit).name;
  if (axis.title.empty() || unit.empty()) return axis.title + unit;
  return axis.title + " (" + unit + ")";
}

std::string with_unit(double value, const PlotAxis& axis) {
  const ShownUnit unit = plot_unit(axis.unit);
  return plot_number(unit.to_shown(value)) + (unit.name.empty() || unit.name == "°" ? "" : " ") + unit.name;
}

// The same pixels, numbered in the unit that is shown.
PlotScale shown_scale(PlotScale scale, const PlotAxis& axis) {
  const ShownUnit unit = plot_unit(axis.unit);
  scale.min = unit.to_shown(scale.min);
  scale.max = unit.to_shown(scale.max);
  return scale;
}

int x_intervals(const PlotScale& x) {
  return std::max(2, static_cast<int>((x.max_px - x.min_px) / (4 * ImGui::GetFontSize())));
}
int y_intervals(const PlotScale& y) {
  return std::max(3, static_cast<int>((y.min_px - y.max_px) / (1.5F * ImGui::GetFontSize())));
}

// The range of one coordinate of what is shown, unless the axis gives its own.
PlotScale data_range(const std::vector<PlotItem>& items, const PlotAxis& axis, int coordinate) {
  double low = INFINITY;
  double high = -low;
  const auto usable = [&](double value) { return std::isfinite(value) && (!axis.log || value > 0); };
  const auto include = [&](double value) {
    if (!usable(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  };
  for (const PlotItem& item : items) {
    if (item.hidden || !item.is_data()) continue;
    for (const PlotPoint& point : item.series.points()) include(point[coordinate]);
    for (const PlotPoint& point : item.upper.points()) include(point[coordinate]);
  }
  if (axis.include_zero) include(0);
  if (low > high) low = high = axis.log ? 1 : 0;
  const bool fixed_low = axis.min && usable(*axis.min);
  const bool fixed_high = axis.max && usable(*axis.max);
  if (fixed_low) low = *axis.min;
  if (fixed_high) high = *axis.max;
  if (high - low > 1e-12 * std::abs(high)) return {low, high, axis.log};

  // No spread: open the ends that are free.
  const double centre = fixed_low ? low : high;
  const double margin = centre == 0 ? 1 : std::abs(centre) / 2;
  const bool keep_low = fixed_low || (centre == 0 && !fixed_high);
  return {keep_low ? centre : centre - margin, fixed_high && !fixed_low ? centre : centre + margin, axis.log};
}

// Moves free ends out to round numbers, so that a live plot's scale seldom changes.
void round_outwards(PlotScale& scale, const PlotAxis& axis, int intervals) {
  if (scale.log) {
    if (!axis.min) scale.min = std::pow(10.0, std::floor(std::log10(scale.min)));
    if (!axis.max) scale.max = std::pow(10.0, std::ceil(std::log10(scale.max)));
    return;
  }
  const double step = nice_step(scale.max - scale.min, 2 * intervals);
  if (!axis.min) scale.min = step * std::floor(scale.min / step - (scale.min == 0 ? 0 : 0.1));
  if (!axis.max) scale.max = step * std::ceil(scale.max / step + (scale.max == 0 ? 0 : 0.1));
}

void equalise(PlotTransform& transform) {
  const auto length_px = [](const PlotScale& scale) { return std::abs(scale.max_px - scale.min_px); };
  const double per_px = std::max((transform.x.max - transform.x.min) / length_px(transform.x),
                                 (transform.y.max - transform.y.min) / length_px(transform.y));
  for (PlotScale* scale : {&transform.x, &transform.y}) {
    const double centre = (scale->min + scale->max) / 2;
    scale->min = centre - per_px * length_px(*scale) / 2;
    scale->max = centre + per_px * length_px(*scale) / 2;
  }
}

// Text that reads upwards, centred on `centre_y`.
void draw_upright_text(ImDrawList& draw, float left, float centre_y, ImU32 colour, const std::string& text) {
  const float bottom = std::round(centre_y + ImGui::CalcTextSize(text.c_str()).x / 2);
  const int first = draw.VtxBuffer.Size;
  const ImVec4 unclipped(-1e6F, -1e6F, 1e6F, 1e6F);
  ImGui::GetFont()->RenderText(&draw, ImGui::GetFontSize(), {0, 0}, colour, unclipped, text.data(),
                               text.data() + text.size());
  for (int i = first; i < draw.VtxBuffer.Size; ++i) {
    ImVec2& position = draw.VtxBuffer[i].pos;
    position = {std::round(left) + position.y, bottom - position.x};
  }
}

void draw_axes(ImDrawList& draw, const PlotOptions& options, const PlotTransform& transform, float left,
               bool ticked) {
  const PlotScale x = shown_scale(transform.x, options.x);
  const PlotScale y = shown_scale(transform.y, options.y);
  const float em = ImGui::GetFontSize();
  const ImU32 ink = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  const auto grid = [](const PlotTick& tick) {
    return ImGui::GetColorU32(ImGuiCol_TextDisabled, tick.value == 0      ? 0.45F
                                                     : tick.label.empty() ? 0.07F
                                                                          : 0.16F);
  };
  draw.AddRectFilled(transform.top_left(), transform.bottom_right(), ImGui::GetColorU32(ImGuiCol_MenuBarBg));
  const std::vector<PlotTick> none;
  for (const PlotTick& tick : ticked ? plot_ticks(x, x_intervals(x), options.x.tick_step) : none) {
    const float px = std::round(x.to_screen(tick.value));
    const float width = ImGui::CalcTextSize(tick.label.c_str()).x;
    draw.AddRectFilled({px, y.max_px}, {px + 1, y.min_px}, grid(tick));
    draw.AddText({std::min(px - width / 2, x.max_px + em / 2 - width), y.min_px + 0.2F * em}, ink,
                 tick.label.c_str());
  }
  for (const PlotTick& tick : ticked ? plot_ticks(y, y_intervals(y), options.y.tick_step) : none) {
    const float px = std::round(y.to_screen(tick.value));
    draw.AddRectFilled({x.min_px, px}, {x.max_px, px + 1}, grid(tick));
    draw.AddText({x.min_px - 0.4F * em - ImGui::CalcTextSize(tick.label.c_str()).x, px - em / 2}, ink,
                 tick.label.c_str());
  }
  const std::string x_title = axis_title(options.x);
  draw.AddText({(x.min_px + x.max_px - ImGui::CalcTextSize(x_title.c_str()).x) / 2, y.min_px + 1.25F * em},
               ink, x_title.c_str());
  draw_upright_text(draw, left, (y.min_px + y.max_px) / 2, ink, axis_title(options.y));
}

// One entry at the cursor. Returns whether its series is hidden.
bool legend_entry(const PlotItem& item, float width) {
  const float em = ImGui::GetFontSize();
  const ImVec2 at = ImGui::GetCursorScreenPos();
  const ImGuiID key = ImGui::GetID(item.label.c_str());
  bool hidden = ImGui::GetStateStorage()->GetBool(key);
  if (ImGui::InvisibleButton(item.label.c_str(), {width, em})) hidden = !hidden;
  if (ImGui::IsItemHovered())
    ImGui::SetTooltip("Click to %s %s", hidden ? "show" : "hide", item.label.c_str());
  ImGui::GetStateStorage()->SetBool(key, hidden);

  ImDrawList& draw = *ImGui::GetWindowDrawList();
  const ImU32 colour = hidden ? ImGui::GetColorU32(ImGuiCol_Border) : item.colour;
  const ImVec2 centre(at.x + 0.4F * em, at.y + em / 2);
  const float half = (item.kind == Kind::band ? 0.3F : 0.1F) * em;
  if (item.kind == Kind::scatter) {
    draw.AddCircleFilled(centre, 0.25F * em, colour);
  } else {
    draw.AddRectFilled({at.x, centre.y - half}, {at.x + 0.8F * em, centre.y + half}, colour);
  }
  draw.AddText({at.x + 1.1F * em, at.y}, ImGui::GetColorU32(hidden ? ImGuiCol_TextDisabled : ImGuiCol_Text),
               item.label.c_str());
  return hidden;
}

}  // namespace

void Plot::line(std::string label, PlotSeries points, ImU32 colour, float width_px) {
  items_.push_back({Kind::line, std::move(label), colour, width_px, std::move(points)});
}

void Plot::scatter(std::string label, PlotSeries points, ImU32 colour, float radius_px) {
  items_.push_back({Kind::scatter, std::move(label), colour, radius_px, std::move(points)});
}

void Plot::band(std::string label, PlotSeries lower, PlotSeries upper, ImU32 colour) {
  items_.push_back({Kind::band, std::move(label), colour, 0, std::move(lower), std::move(upper)});
}

void Plot::marker(std::string label, PlotPoint point, ImU32 colour) {
  items_.push_back({Kind::marker, std::move(label), colour, 0, std::vector{point}});
}

void Plot::vertical_line(std::string label, double x, ImU32 colour) {
  items_.push_back({Kind::vertical_line, std::move(label), colour, 0, std::vector{PlotPoint(x, 1)}});
}

void Plot::horizontal_line(std::string label, double y, ImU32 colour) {
  items_.push_back({Kind::horizontal_line, std::move(label), colour, 0, std::vector{PlotPoint(1, y)}});
}

void Plot::custom(PlotPainter painter) {
  items_.push_back({.kind = Kind::custom, .painter = std::move(painter)});
}

void Plot::painted(std::string label, PlotSeries points) {
  items_.push_back(
      {.kind = Kind::custom, .label = std::move(label), .series = std::move(points), .hidden = true});
}

// The title, and the legend to its right or, where that is too narrow, below. Returns the height taken.
float Plot::draw_header(const ImVec2& origin, float width) {
  const float em = ImGui::GetFontSize();
  const auto entry_width = [&](const PlotItem& item) {
    return item.is_series() && !item.label.empty() ? ImGui::CalcTextSize(item.label.c_str()).x + 1.8F * em
                                                   : 0;
  };
  float legend_width = 0;
  for (const PlotItem& item : items_) legend_width += entry_width(item);
  if (options_.title.empty() && legend_width == 0) return em / 2;

  ImGui::GetWindowDrawList()->AddText(origin, ImGui::GetColorU32(ImGuiCol_Text), options_.title.c_str());
  const float title_width = options_.title.empty() ? 0 : ImGui::CalcTextSize(options_.title.c_str()).x + em;
  ImVec2 at(std::max(0.0F, width - legend_width), 0);
  if (at.x < title_width) at.y += 1.2F * em;
  for (PlotItem& item : items_) {
    const float entry = entry_width(item);
    if (entry == 0) continue;
    if (at.x > 0 && at.x + entry > width + 1) at = {0, at.y + 1.2F * em};
    ImGui::SetCursorScreenPos({origin.x + at.x, origin.y + at.y});
    item.hidden = legend_entry(item, entry - 0.2F * em);
    at.x += entry;
  }
  return at.y + 1.55F * em;
}

PlotTransform Plot::lay_out(const ImVec2& top_left, const ImVec2& bottom_right) const {
  const float em = ImGui::GetFontSize();
  PlotTransform transform{data_range(items_, options_.x, 0), data_range(items_, options_.y, 1)};
  auto& [x, y] = transform;
  y.max_px = std::round(top_left.y);
  y.min_px = std::round(bottom_right.y - (axis_title(options_.x).empty() ? 1.3F : 2.3F) * em);
  y.min_px = std::max(y.min_px, y.max_px + 1);
  round_outwards(y, options_.y, y_intervals(y));

  float label_width = 2 * em;  // at least this, so that the frame holds still as the labels change
  for (const PlotTick& tick : plot_ticks(shown_scale(y, options_.y), y_intervals(y), options_.y.tick_step)) {
    label_width = std::max(label_width, ImGui::CalcTextSize(tick.label.c_str()).x);
  }
  x.min_px = std::round(top_left.x + label_width + (axis_title(options_.y).empty() ? 0.4F : 1.6F) * em);
  x.max_px = std::max(std::round(bottom_right.x - em / 2), x.min_px + 1);
  if (options_.equal_aspect && !x.log && !y.log) {
    round_outwards(x, options_.x, x_intervals(x));
    equalise(transform);
  }
  return transform;
}

void Plot::draw_read_out(const PlotTransform& transform) const {
  const ImVec2 mouse = ImGui::GetMousePos();
  const PlotPoint at = transform.to_data(mouse);
  const float em = ImGui::GetFontSize();
  ImDrawList& draw = *ImGui::GetWindowDrawList();
  draw.AddLine({mouse.x, transform.y.max_px}, {mouse.x, transform.y.min_px},
               ImGui::GetColorU32(ImGuiCol_Text, 0.35F));
  ImGui::BeginTooltip();
  ImGui::TextDisabled("%s  %s", options_.x.title.c_str(), with_unit(at.x, options_.x).c_str());
  bool found = false;
  for (const PlotItem& item : items_) {
    const auto point = item.hidden ? std::nullopt : hovered_point(item, transform, mouse, em);
    if (!point) continue;
    found = true;
    const ImVec2 px = transform.to_screen(*point);
    draw.AddCircleFilled(px, 0.25F * em, item.colour);
    std::string text =
        (item.label.empty() ? options_.y.title : item.label) + "  " + with_unit(point->y, options_.y);
    if (std::abs(px.x - mouse.x) > 1) text += " at " + with_unit(point->x, options_.x);
    ImGui::TextColored(ImGui::ColorConvertU32ToFloat4(item.colour), "%s", text.c_str());
  }
  if (!found) ImGui::TextDisabled("%s  %s", options_.y.title.c_str(), with_unit(at.y, options_.y).c_str());
  if (const std::string more = options_.describe ? options_.describe(at) : ""; !more.empty()) {
    ImGui::TextUnformatted(more.c_str());
  }
  ImGui::TextDisabled("Right-click to export");
  ImGui::EndTooltip();
}

PlotResult Plot::show() {
  const ImVec2 origin = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const ImVec2 size(std::max(1.0F, options_.size.x > 0 ? options_.size.x : room.x),
                    std::max(1.0F, options_.size.y > 0 ? options_.size.y : room.y));
  ImGui::PushID(id_.c_str());
  ImGui::BeginGroup();
  ImGui::Dummy(size);
  const float header = draw_header(origin, size.x);
  PlotResult result{lay_out({origin.x, origin.y + header}, {origin.x + size.x, origin.y + size.y})};
  const ImVec2 top_left = result.transform.top_left();
  const ImVec2 bottom_right = result.transform.bottom_right();

  ImGui::SetCursorScreenPos(top_left);
  ImGui::InvisibleButton("##data", {bottom_right.x - top_left.x, bottom_right.y - top_left.y});
  const bool hovered = ImGui::IsItemHovered();
  result.clicked = ImGui::IsItemClicked();
  result.held = ImGui::IsItemActive();
  if (hovered || result.held) result.mouse = result.transform.to_data(ImGui::GetMousePos());
  offer_export(id_, [this] { return options_.table ? options_.table() : plot_table(options_, items_); });

  ImDrawList& draw = *ImGui::GetWindowDrawList();
  const bool empty = std::ranges::all_of(
      items_, [](const PlotItem& item) { return !item.is_data() || item.series.points().empty(); });
  // A plot that is waiting for its data has no scale to show.
  draw_axes(draw, options_, result.transform, origin.x,
            !empty || options_.empty_text.empty() || options_.x.max);
  draw.PushClipRect(top_left, {bottom_right.x + 1, bottom_right.y + 1}, true);
  for (const PlotItem& item : items_) {
    if (!item.hidden) draw_plot_item(draw, item, result.transform);
  }
  if (empty) {
    const ImVec2 text = ImGui::CalcTextSize(options_.empty_text.c_str());
    draw.AddText({(top_left.x + bottom_right.x - text.x) / 2, (top_left.y + bottom_right.y - text.y) / 2},
                 ImGui::GetColorU32(ImGuiCol_TextDisabled), options_.empty_text.c_str());
  }
  if (hovered) draw_read_out(result.transform);
  draw.PopClipRect();
  ImGui::EndGroup();
  ImGui::PopID();
  return result;
}

}  // namespace swarf::render
