#include "tools/swarf/commands/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "engine/scene_file/write.hpp"

namespace swarf::app {

Json to_json(const sim::Vec3& vector) { return {vector.x, vector.y, vector.z}; }

std::vector<sim::Warning> warnings_of(const engine::Job& job) {
  std::vector<sim::Warning> warnings = job.program.warnings;
  for (const engine::Guess& guess : job.guesses) warnings.push_back({guess.line, guess.message});
  return warnings;
}

void print_result(const CommonOptions& common, Json result, const std::string& text,
                  const std::vector<sim::Warning>& warnings, const std::string& file) {
  if (common.json) {
    Json& list = result["warnings"] = Json::array();
    for (const auto& [line, message] : warnings) list.push_back({{"line", line}, {"message", message}});
    fmt::print("{}\n", result.dump(2, ' ', false, Json::error_handler_t::replace));
    return;
  }
  for (const auto& [line, message] : warnings) {
    fmt::print(stderr, "{}{}: warning: {}\n", file, line > 0 ? fmt::format(":{}", line) : "", message);
  }
  fmt::print("{}", text);
}

std::string row(std::string_view label, const std::string& value) {
  return fmt::format("{:<18}{}\n", label, value);
}

std::string clock_text(double time_s) {
  if (time_s < 59.995) return fmt::format("{:.2f} s", time_s);
  const double whole_s = std::round(time_s);
  const double minutes = std::floor(whole_s / 60);
  if (minutes < 60) return fmt::format("{:.0f} min {:.0f} s", minutes, std::fmod(whole_s, 60));
  return fmt::format("{:.0f} h {:.0f} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

void refuse_to_overwrite_input(const engine::Scene& scene, const std::string& output) {
  std::vector<std::string> inputs = scene_inputs(scene);
  inputs.push_back(scene.source);
  for (const std::string& input : inputs) {
    if (std::error_code absent; std::filesystem::equivalent(input, output, absent)) {
      throw sim::InputError(output, 0, "is an input of this command; choose another name for the output");
    }
  }
}

Progress::Progress(std::string label)
    : label_(std::move(label)),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_(std::chrono::steady_clock::now() + std::chrono::milliseconds(400)) {}

Progress::~Progress() {
  if (shown_) std::fputs("\r\033[K", stderr);
}

void Progress::show(double fraction) {
  if (!on_terminal_ || std::chrono::steady_clock::now() < next_) return;
  next_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
  shown_ = true;
  fmt::print(stderr, "\r{} {:3.0f}%", label_, 100 * fraction);
}

}  // namespace swarf::app
