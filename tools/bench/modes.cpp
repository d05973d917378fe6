// Reading a tap test and fitting its five modes.
#include <fmt/core.h>

#include "sim/identify/modal.hpp"
#include "tests/sim/modal/tap.hpp"
#include "tools/bench/support.hpp"

namespace swarf::bench {
namespace {

void modes_of_rows(benchmark::State& state) {
  const std::string text = test::tap_text(1, {}, static_cast<int>(state.range(0)));
  sim::ModalFit fit;
  for ([[maybe_unused]] auto iteration : state) fit = sim::fit_modes(sim::parse_response(text, "tap"));
  state.counters["modes"] = static_cast<double>(fit.modes.size());
  label_result(state, fmt::format("{:.1f}", fit.modes.front().frequency_hz));
}
BENCHMARK(modes_of_rows)->Arg(2500)->Arg(500000)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::bench
