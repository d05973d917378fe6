#include "tools/swarf/window/units.hpp"

#include <map>

#include "tools/swarf/window/format.hpp"

namespace swarf::app {
namespace {

UnitSystem chosen_system = UnitSystem::metric;

constexpr double mm_per_in = 25.4;
constexpr double n_per_lbf = 4.4482216152605;

}  // namespace

UnitSystem unit_system() { return chosen_system; }
void set_unit_system(UnitSystem system) { chosen_system = system; }

render::ShownUnit shown_unit(const std::string& unit) {
  static const std::map<std::string, render::ShownUnit> inch_units{
      {"mm", {"in", 1 / mm_per_in}},
      {"N", {"lbf", 1 / n_per_lbf}},
  };
  const auto found = inch_units.find(unit);
  return chosen_system == UnitSystem::inch && found != inch_units.end() ? found->second
                                                                        : render::ShownUnit{unit};
}

std::string measure(double value, const std::string& unit, int figures) {
  const render::ShownUnit shown = shown_unit(unit);
  const bool spaced = !shown.name.empty() && shown.name != "°" && shown.name != "%";
  return significant(shown.to_shown(value), figures) + (spaced ? " " : "") + shown.name;
}

}  // namespace swarf::app
