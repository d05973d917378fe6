// The pages of the set-up panel. Each edits a draft of the scene.
#pragma once

#include "tools/swarf/window/ui.hpp"

namespace swarf::app {

void edit_tool(Ui& ui, sim::Tool& tool);
void edit_stock(Ui& ui, engine::StockSettings& stock);
void edit_material(Ui& ui, sim::Material& material, const std::vector<sim::Material>& presets);

}  // namespace swarf::app
