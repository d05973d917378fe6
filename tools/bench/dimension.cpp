// The correlation dimension of a long signal.
#include "sim/identify/dimension.hpp"

#include <fmt/core.h>

#include "tests/sim/damping/records.hpp"
#include "tools/bench/support.hpp"

namespace swarf::bench {
namespace {

void dimension_30000_points(benchmark::State& state) {
  const std::vector<double> signal = test::lorenz(30000, 0.01);
  sim::DimensionFit fit;
  for ([[maybe_unused]] auto iteration : state) fit = sim::fit_dimension(signal);
  state.counters["dimension"] = fit.dimension;
  label_result(state, fmt::format("{:.3f}", fit.dimension));
}
BENCHMARK(dimension_30000_points)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::bench
