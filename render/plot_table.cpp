#include "render/plot_table.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::render {
namespace {

struct NamedPoints {
  std::string name;
  std::span<const PlotPoint> points;
};

std::vector<NamedPoints> named_points(const PlotOptions& options, const std::vector<PlotItem>& items) {
  std::vector<NamedPoints> all;
  for (const PlotItem& item : items) {
    const bool reference = !item.is_data() && item.kind != PlotItem::Kind::custom;
    if (reference || item.series.points().empty()) continue;
    std::string name = item.label.empty() ? options.y.title : item.label;
    if (item.kind == PlotItem::Kind::band) {
      all.push_back({name + ", lower", item.series.points()});
      all.push_back({name + ", upper", item.upper.points()});
      continue;
    }
    const auto namesakes = std::ranges::count_if(all, [&](const NamedPoints& other) {
      return other.name == name || other.name.starts_with(name + " #");
    });
    if (namesakes > 0) name += " #" + std::to_string(namesakes + 1);
    all.push_back({name, item.series.points()});
  }
  return all;
}

}  // namespace

PlotTable plot_table(const PlotOptions& options, const std::vector<PlotItem>& items) {
  const std::vector<NamedPoints> all = named_points(options, items);
  const auto x_of = [](const PlotPoint& point) { return point.x; };
  const bool share_x = std::ranges::all_of(all, [&](const NamedPoints& one) {
    return std::ranges::equal(one.points, all.front().points, {}, x_of, x_of);
  });

  PlotTable table{.title = options.title.empty() ? options.y.title : options.title};
  if (share_x && !all.empty()) {
    table.columns = {{options.x.title, options.x.unit}};
    for (const PlotPoint& point : all.front().points) table.rows.push_back({point.x});
    for (const auto& [name, points] : all) {
      table.columns.push_back({name, options.y.unit});
      for (std::size_t i = 0; i < points.size(); ++i) table.rows[i].emplace_back(points[i].y);
    }
    return table;
  }
  table.columns = {{"Series"}, {options.x.title, options.x.unit}, {options.y.title, options.y.unit}};
  for (const auto& [name, points] : all) {
    for (const PlotPoint& point : points) {
      // What is not finite only breaks the line.
      if (std::isfinite(point.x) && std::isfinite(point.y)) table.rows.push_back({name, point.x, point.y});
    }
  }
  return table;
}

}  // namespace swarf::render
