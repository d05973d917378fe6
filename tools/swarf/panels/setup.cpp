#include <fmt/core.h>

#include <algorithm>

#include "tools/swarf/panels/panels.hpp"
#include "tools/swarf/panels/scene_editors.hpp"
#include "tools/swarf/window/widgets.hpp"

namespace swarf::app {
namespace {

// Edits gather in a draft, since one at a time they may pass through a scene that makes no sense.
class SetupPanel : public Panel {
 public:
  void draw(Ui& ui) override {
    // A side cut's sliders change the scene too, and that must not undo an edit.
    base_.cut = draft_.cut = ui.job().scene.cut;
    if (base_ != ui.job().scene || (applied_run_ && applied_run_ != ui.snapshot().run)) {
      base_ = draft_ = ui.job().scene;
      applied_run_.reset();
    }
    if (ui.notice && ui.notice->error) applied_run_.reset();  // a refused draft stays, to be corrected
    choice(ui, "setup.page", "", {"Tools", "Stock", "Material"}, page_, "The part of the set-up to edit.");
    ImGui::Separator();
    ImGui::BeginChild("page", {0, -ImGui::GetFrameHeightWithSpacing()});
    if (page_ == 0) draw_tools(ui);
    if (page_ == 1) edit_stock(ui, draft_.stock);
    if (page_ == 2) edit_material(ui, draft_.material, presets_);
    ImGui::EndChild();
    draw_buttons(ui);
  }

 private:
  void draw_tools(Ui& ui) {
    std::vector<std::string> names;
    names.reserve(draft_.tools.size());
    for (const sim::Tool& tool : draft_.tools) {
      const bool guessed = std::ranges::any_of(ui.job().guesses, [&](const engine::Guess& guess) {
        return guess.subject == engine::Guess::Subject::tool && guess.tool_number == tool.number;
      });
      names.push_back(fmt::format("T{}  Ø{:.4g} mm {}{}", tool.number, tool.diameter_mm,
                                  sim::shape_name(tool.shape), guessed ? " (guessed)" : ""));
    }
    if (names.empty()) return;
    tool_ = std::min(tool_, names.size() - 1);
    tool_ = drop_down(ui, "setup.tool", names[tool_], names, "The tool to edit, by its T number.")
                .value_or(tool_);
    if (!draft_.tools[tool_].name.empty()) note(ui, draft_.tools[tool_].name);
    edit_tool(ui, draft_.tools[tool_]);
  }

  void draw_buttons(Ui& ui) {
    // They stay enabled, since the click that presses one may also be what ends an edit.
    const bool changed = draft_ != ui.job().scene;
    if (button(ui, "setup.apply", "Apply and restart", "Machine the job again with this set-up.", changed)) {
      engine::Scene scene = draft_;
      if (ui.job().kind == engine::JobKind::side_cut) suit_side_cut(scene, ui.snapshot());
      ui.send(engine::command::SetScene{std::move(scene)});
      applied_run_ = ui.snapshot().run;
    }
    ImGui::SameLine();
    if (button(ui, "setup.revert", "Revert", "Drop the changes that have not been applied."))
      draft_ = ui.job().scene;
    if (!changed) return;
    ImGui::SameLine();
    ImGui::TextColored(ImGui::ColorConvertU32ToFloat4(palette::warning), "Not applied yet");
  }

  engine::Scene base_;  // what the draft began as
  engine::Scene draft_;
  std::vector<sim::Material> presets_ = engine::material_presets();
  std::optional<std::uint64_t> applied_run_;  // the run that Apply is about to replace
  int page_ = 0;
  std::size_t tool_ = 0;
};

}  // namespace

std::shared_ptr<Panel> setup_panel() { return std::make_shared<SetupPanel>(); }

}  // namespace swarf::app
