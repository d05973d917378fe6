#include "engine/lesson/lesson.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace swarf::engine::lesson {
namespace {

bool all_hold(const std::vector<Formula>& claims, const Readings& readings) {
  return std::ranges::all_of(claims, [&](const Formula& claim) { return claim.holds(readings); });
}

std::string with_values(const Formula& formula, const Readings& readings) {
  std::string text = '"' + formula.text() + '"';
  for (const std::string& name : std::set(formula.names().begin(), formula.names().end())) {
    const auto found = readings.find(name);
    text += found == readings.end() ? fmt::format("; {} has no value", name)
                                    : fmt::format("; {} is {:.5g}", name, found->second);
  }
  return text;
}

void check_claims(const std::vector<Formula>& claims, const Readings& readings, const std::string& fault,
                  std::vector<std::string>& faults) {
  for (const Formula& claim : claims) {
    if (!claim.holds(readings)) faults.push_back(fault + with_values(claim, readings));
  }
}

void check_numbers(const Passage& passage, const Readings& readings, std::vector<std::string>& faults) {
  for (const Passage::Part& part : passage.parts) {
    if (part.number && !part.number->value(readings))
      faults.push_back("there is no number for " + with_values(*part.number, readings));
  }
}

}  // namespace

bool Explanation::holds(const Readings& readings) const {
  return all_hold(claims, readings) && text.complete(readings);
}

bool Step::reached(const Readings& readings) const { return all_hold(goal, readings); }

std::optional<Readings> read_step(Meter& meter, const Step& step, const Situation& now,
                                  const std::stop_token& stop) {
  const std::optional<Readings> before = meter.read(step.start, step.sources, stop);
  std::optional<Readings> readings = before ? meter.read(now, step.sources, stop) : std::nullopt;
  if (!readings) return std::nullopt;
  for (const auto& [name, value] : *before) readings->emplace(std::string(before_prefix) + name, value);
  return readings;
}

PlayedStep play_step(Meter& meter, const Step& step) {
  PlayedStep played{read_step(meter, step, step.start).value(), read_step(meter, step, step.shown).value()};
  for (const Passage* passage : {&step.text, &step.question, &step.task})
    check_numbers(*passage, played.before, played.faults);
  if (!step.goal.empty() && step.reached(played.before))
    played.faults.emplace_back("the goal is reached before the student does anything");
  check_claims(step.goal, played.after, "show_me does not reach the goal ", played.faults);
  for (const Explanation& explanation : step.explanations) {
    check_claims(explanation.claims, played.after, "false claim ", played.faults);
    check_numbers(explanation.text, played.after, played.faults);
  }
  return played;
}

}  // namespace swarf::engine::lesson
