// The panels of the Inspect workspace.
#pragma once

#include "tools/swarf/window/workspace.hpp"

namespace swarf::app {

// Every measure over the whole job. Dragging on it scrubs.
std::shared_ptr<Panel> timeline_panel();
// The worst moments and the collisions on one page, and the engagement map on another. It also exports the
// report.
std::shared_ptr<Panel> inspector_panel();
std::shared_ptr<Panel> engagement_panel();

// A thin bar, with its label and percentage to its right.
void progress_bar(Ui& ui, const std::string& name, const std::string& label, double fraction, float width_px);

}  // namespace swarf::app
