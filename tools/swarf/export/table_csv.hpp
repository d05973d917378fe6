// A plot's table as CSV for a spreadsheet.
#pragma once

#include <string>
#include <string_view>

#include "render/plot_host.hpp"

namespace swarf::app {

// One quoted cell. Text that a spreadsheet would run as a formula, or read as a number or a date, gets a
// leading apostrophe.
std::string csv_text(std::string_view text);

// In the units that are shown, which the header names. It is UTF-8 with a byte-order mark, without which
// Excel misreads µ and °.
std::string table_csv(const render::PlotTable& table);

}  // namespace swarf::app
