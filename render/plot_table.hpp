// A plot's data as a table.
#pragma once

#include "render/plot.hpp"

namespace swarf::render {

// One column for each series where they share their x values; otherwise a row for each point, with its name.
PlotTable plot_table(const PlotOptions& options, const std::vector<PlotItem>& items);

}  // namespace swarf::render
