#include "tools/swarf/panels/what_if/what_if.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/present_scene.hpp"
#include "engine/turning/settings.hpp"
#include "engine/what_if/sweep.hpp"
#include "tools/swarf/window/format.hpp"
#include "tools/swarf/window/units.hpp"
#include "tools/swarf/window/widgets.hpp"

namespace swarf::app {

engine::Scene KeptScene::frozen() const {
  engine::Scene whole = scene;
  if (!whole.program_file.empty() && !whole.program_text) whole.program_text = {job, &job->program_text};
  return whole;
}

bool KeptScene::same_program(const KeptScene& other) const {
  return scene.program_file.empty() || job == other.job || job->program_text == other.job->program_text;
}

bool KeptScene::same_as(const KeptScene& other) const {
  return this == &other || (same_scene(scene, other.scene) && same_program(other));
}

const engine::Parameter* KeptScene::parameter(const std::string& key) const {
  const auto found =
      std::ranges::find(parameters, key, [](const engine::Parameter& one) { return one.number.key; });
  return found == parameters.end() ? nullptr : &*found;
}

const std::shared_ptr<const KeptScene>& SceneWatch::present(const Ui& ui) {
  KeptScene now{present_scene(ui.snapshot()), ui.snapshot().job};
  if (kept_ && ((kept_->job == now.job && kept_->scene == now.scene) ||
                (kept_->scene.source == now.scene.source && kept_->same_as(now))))
    return kept_;
  now.parameters = parameters_of(now.scene);
  return kept_ = std::make_shared<KeptScene>(std::move(now));
}

bool apply_setting(Ui& ui, const std::string& setting) {
  try {
    engine::Scene scene = with_settings(present_scene(ui.snapshot()), {setting});
    if (ui.job().kind == engine::JobKind::side_cut && setting.starts_with("cut.")) {
      ui.send(engine::command::SetCut{scene.cut});
    } else if (setting.starts_with("overrides.")) {
      ui.send(engine::command::SetOverrides{scene.overrides});
    } else {
      ui.send(engine::command::SetScene{std::move(scene)});
    }
    return true;
  } catch (const sim::InputError& error) {
    ui.report_error("That change was not made", engine::refusal_of(setting, error));
    return false;
  }
}

void offer_the_beam(Ui& ui) {
  const std::vector<sim::Tool>& tools = ui.job().scene.tools;
  if (tools.empty() || !tools.front().modes) return;
  note(ui, "This tool has measured modes, so its size does not change its stiffness.");
  if (!button(ui, "what_if.use_beam", "Model it as a beam",
              "Drop the measured modes, and work them out from the tool's shape and overhang."))
    return;
  engine::Scene scene = present_scene(ui.snapshot());
  scene.tools.front().modes.reset();
  ui.send(engine::command::SetScene{std::move(scene)});
}

void offer_controllers(Ui& ui, const engine::Scene& scene) {
  int chosen = static_cast<int>(scene.turning->setup.controller);
  if (choice(ui, "what_if.controller", "Control", sim::controller_names(), chosen,
             "What chooses the speed and feed through the tool's life."))
    apply_setting(ui, "turning.controller=" + sim::controller_names()[chosen]);
}

std::string number_text(double value, const std::string& unit) {
  const double shown = shown_unit(unit).to_shown(value);
  if (std::abs(shown) < 1e6) return significant(shown);
  const double exponent = std::floor(std::log10(std::abs(shown)));
  return fmt::format("{:.2f}e{:.0f}", shown / std::pow(10.0, exponent), exponent);
}

std::string with_unit_name(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + ", " + shown_unit(unit).name;
}

}  // namespace swarf::app
