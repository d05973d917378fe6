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

// Times a whole process, and records its peak memory. Returns its stdout, or nothing if it failed.
std::optional<std::string> time_process(benchmark::State& state, const std::vector<std::string>& arguments);

// Shows a hash of the result beside the timing, so that a speed-up that changes answers is caught.
void label_result(benchmark::State& state, std::string_view result);

}  // namespace swarf::bench
