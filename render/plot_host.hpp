// What the program around the plots may give them: the user's units, and somewhere to export their data.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace swarf::render {

// A unit as it is shown: shown value = scale × given value + offset.
struct ShownUnit {
  std::string name;
  double scale = 1;
  double offset = 0;

  double to_shown(double value) const { return scale * value + offset; }
  double from_shown(double shown) const { return (shown - offset) / scale; }
};

struct PlotTable {
  struct Column {
    std::string title;
    std::string unit;
  };
  using Cell = std::variant<double, std::string>;  // NaN is an empty cell

  std::string title;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
};

struct PlotHost {
  std::function<ShownUnit(const std::string& unit)> shown_unit;
  std::function<void(PlotTable)> export_table;
  // Told of each control as it is drawn, with its name and tooltip.
  std::function<void(const std::string& name, const std::string& tooltip)> explain;
};

// For the current ImGui context, until it is replaced. With none, units are shown as given.
void set_plot_host(const PlotHost* host);
ShownUnit plot_unit(const std::string& unit);

// Call it just after a plot's item. A right click on that then offers to export what `table` returns.
void offer_export(const std::string& plot_id, const std::function<PlotTable()>& table);

}  // namespace swarf::render
