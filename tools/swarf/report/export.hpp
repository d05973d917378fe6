// File > Export report.
#pragma once

#include "tools/swarf/window/workspace.hpp"

namespace swarf::app {

// Adds the action "export.report", which writes the report in the background. It draws the progress, if any.
std::shared_ptr<Panel> report_export_panel();

// Asks for a file named after the scene, and calls `write` with it. An InputError from that is shown.
void ask_to_export(Ui& ui, const std::string& what, const std::string& extension,
                   std::function<void(const std::string& path)> write);

}  // namespace swarf::app
