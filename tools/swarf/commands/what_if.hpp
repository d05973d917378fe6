// What `swarf compare` and `swarf sweep` share.
#pragma once

#include <fmt/core.h>

#include "engine/what_if/differences.hpp"
#include "tools/swarf/commands/output.hpp"

namespace swarf::app {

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
