// Whole jobs, timed as a user runs them: from the start of the process to its end.
#include <filesystem>
#include <nlohmann/json.hpp>

#include "tools/bench/support.hpp"

namespace swarf::bench {
namespace {

void removal(benchmark::State& state, const char* scene) {
  const auto path = corpus_path(state, scene);
  if (!path) return;
  const std::string stl = scratch_path("stock.stl");
  const auto output =
      time_process(state, {SWARF_PROGRAM, "run", *path, "--geometry-only", "--stl", stl, "--json"});
  std::filesystem::remove(stl);
  if (!output) return;
  state.counters["stock_mm3"] = nlohmann::json::parse(*output)["stock_volume_mm3"].get<double>();
  label_result(state, *output);
}
BENCHMARK_CAPTURE(removal, chips, "scenes/chips.toml")
    ->UseRealTime()
    ->Iterations(5)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(removal, bear, "scenes/bear.toml")
    ->UseRealTime()
    ->Iterations(5)
    ->Unit(benchmark::kMillisecond);

// A name with a slash is in the corpus.
void physics(benchmark::State& state, const std::string& scene) {
  const auto path = scene.find('/') == std::string::npos ? scene : corpus_path(state, scene);
  if (!path) return;
  const auto output = time_process(state, {SWARF_PROGRAM, "run", *path, "--json"});
  if (!output) return;
  const double cycle_s = nlohmann::json::parse(*output)["cycle_time_s"].get<double>();
  state.counters["machine_s"] = {cycle_s, benchmark::Counter::kIsIterationInvariantRate};
  label_result(state, *output);
}
#define SWARF_PHYSICS(name, scene) \
  BENCHMARK_CAPTURE(physics, name, scene)->UseRealTime()->Iterations(1)->Unit(benchmark::kMillisecond)
SWARF_PHYSICS(blade, "blade");
SWARF_PHYSICS(pocket, "pocket");
SWARF_PHYSICS(chips, "scenes/chips.toml");
SWARF_PHYSICS(bear, "scenes/bear.toml");
SWARF_PHYSICS(adaptive, "gcode/fusion_grbl_adaptive.nc");
SWARF_PHYSICS(plate, "gcode/nist_plate1.nc");

}  // namespace
}  // namespace swarf::bench
