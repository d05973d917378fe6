#include "tools/bench/support.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

namespace swarf::bench {

std::optional<std::string> corpus_path(benchmark::State& state, std::string_view relative) {
  const char* root = std::getenv("SWARF_CORPUS");
  if (root != nullptr) return std::filesystem::path(root) / relative;
  state.SkipWithError("skipped: SWARF_CORPUS is not set");
  return std::nullopt;
}

std::string scratch_path(std::string_view name) {
  return std::filesystem::temp_directory_path() / fmt::format("swarf-bench-{}-{}", getpid(), name);
}

ScratchFolder::ScratchFolder(std::string_view name) : folder_(scratch_path(name)) {
  std::filesystem::create_directory(folder_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

// GNU time starts the process, because a child's peak memory counts that of the parent that forked it.
std::optional<Usage> run_process(const std::vector<std::string>& arguments) {
  const ScratchFolder folder("process");
  const std::string output = folder.path("stdout");
  const std::string peak = folder.path("peak");
  std::vector<const char*> words{"/usr/bin/time", "-f", "%M", "-o", peak.c_str()};
  for (const std::string& argument : arguments) words.push_back(argument.c_str());
  words.push_back(nullptr);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    dup2(open(output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
    execv(words[0], const_cast<char**>(words.data()));
    _exit(127);
  }
  int status = 0;
  rusage used{};
  if (wait4(child, &status, 0, &used) != child || status != 0) return std::nullopt;
  const auto seconds = [](const timeval& time) { return time.tv_sec + 1e-6 * time.tv_usec; };
  Usage usage{.wall_s = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
              .cpu_s = seconds(used.ru_utime) + seconds(used.ru_stime)};
  std::ifstream(peak) >> usage.peak_mb;
  usage.peak_mb /= 1024;
  std::ifstream stream(output);
  usage.output.assign(std::istreambuf_iterator<char>(stream), {});
  return usage;
}

std::optional<std::string> time_process(benchmark::State& state, const std::vector<std::string>& arguments) {
  std::optional<Usage> usage;
  for ([[maybe_unused]] const auto iteration : state) {
    usage = run_process(arguments);
    if (usage) continue;
    state.SkipWithError("the command failed");
    break;
  }
  if (!usage) return std::nullopt;
  state.counters["peak_MB"] = usage->peak_mb;
  state.counters["cpu_s"] = usage->cpu_s;
  return usage->output;
}

void label_result(benchmark::State& state, std::string_view result) {
  state.SetLabel(fmt::format("result {:08x}", std::hash<std::string_view>()(result) & 0xffffffffU));
}

}  // namespace swarf::bench
