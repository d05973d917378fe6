// What the benchmarks share.
#pragma once

#include <benchmark/benchmark.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace swarf::bench {

// A path under $SWARF_CORPUS. Without the corpus it marks the benchmark as skipped and returns nothing.
std::optional<std::string> corpus_path(benchmark::State& state, std::string_view relative);

// A name in the temporary folder.
std::string scratch_path(std::string_view name);

// A new folder there, which is removed with all it holds.
class ScratchFolder {
 public:
  explicit ScratchFolder(std::string_view name);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path(std::string_view name) const { return folder_ + "/" + std::string(name); }
  // Writes a file and returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::string folder_;
};

// What a process cost.
struct Usage {
  double wall_s = 0;
  double cpu_s = 0;  // of all its threads
  double peak_mb = 0;
  std::string output;
};

// Nothing if it failed.
std::optional<Usage> run_process(const std::vector<std::string>& arguments);

// Times a whole process, and records its peak memory. Returns its stdout, or nothing if it failed.
std::optional<std::string> time_process(benchmark::State& state, const std::vector<std::string>& arguments);

// Shows a hash of the result beside the timing, so that a speed-up that changes answers is caught.
void label_result(benchmark::State& state, std::string_view result);

}  // namespace swarf::bench
