// What `swarf compare` and `swarf sweep` share.
#pragma once

#include <fmt/core.h>

#include "engine/turning/settings.hpp"
#include "engine/what_if/differences.hpp"
#include "tools/swarf/commands/output.hpp"

namespace swarf::app {

// As load_scene(), with --seed in charge of the sensors' noise unless it is left at its default.
inline engine::Scene load_seeded(const std::string& source, const std::vector<std::string>& settings,
                                 std::uint64_t seed) {
  engine::Scene scene = engine::load_scene(source, settings);
  if (seed == CommonOptions().seed) return scene;
  if (scene.adaptive) scene.adaptive->seed = seed;
  if (scene.turning) {
    auto turning = std::make_shared<engine::TurningSettings>(*scene.turning);
    turning->setup.seed = seed;
    scene.turning = std::move(turning);
  }
  return scene;
}

inline Json result_json(std::string_view key, std::optional<double> value) {
  if (!value) return {};
  return engine::is_yes_or_no(key) ? Json(*value != 0) : Json(*value);
}

inline std::string result_text(std::string_view key, std::optional<double> value) {
  if (!value) return "-";
  if (engine::is_yes_or_no(key)) return *value != 0 ? "yes" : "no";
  return fmt::format("{:.6g}", *value);
}

}  // namespace swarf::app
