#include "tools/bench/support.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

namespace swarf::bench {
namespace {

// GNU time starts the process, because a child's peak memory counts that of the parent that forked it.
bool run_measured(const std::vector<std::string>& arguments, const std::string& output,
                  const std::string& usage) {
  std::vector<const char*> words{"/usr/bin/time", "-f", "%M", "-o", usage.c_str()};
  for (const std::string& argument : arguments) words.push_back(argument.c_str());
  words.push_back(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    dup2(open(output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
    execv(words[0], const_cast<char**>(words.data()));
    _exit(127);
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

std::optional<std::string> corpus_path(benchmark::State& state, std::string_view relative) {
  const char* root = std::getenv("SWARF_CORPUS");
  if (root != nullptr) return std::filesystem::path(root) / relative;
  state.SkipWithError("skipped: SWARF_CORPUS is not set");
  return std::nullopt;
}

std::string scratch_path(std::string_view name) {
  return std::filesystem::temp_directory_path() / fmt::format("swarf-bench-{}-{}", getpid(), name);
}

std::optional<std::string> time_process(benchmark::State& state, const std::vector<std::string>& arguments) {
  const std::string output = scratch_path("stdout");
  const std::string usage = scratch_path("usage");
  bool succeeded = true;
  for ([[maybe_unused]] const auto iteration : state)
    succeeded = succeeded && run_measured(arguments, output, usage);
  double peak_kb = 0;
  std::ifstream(usage) >> peak_kb;
  state.counters["peak_MB"] = peak_kb / 1024;
  std::ifstream stream(output);
  std::string text(std::istreambuf_iterator<char>(stream), {});
  std::filesystem::remove(output);
  std::filesystem::remove(usage);
  if (succeeded) return text;
  state.SkipWithError("the command failed");
  return std::nullopt;
}

void label_result(benchmark::State& state, std::string_view result) {
  state.SetLabel(fmt::format("result {:08x}", std::hash<std::string_view>()(result) & 0xffffffffU));
}

}  // namespace swarf::bench
