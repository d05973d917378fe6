// Reading long force records, and fitting coefficients to them.
#include <filesystem>

#include "sim/base/atomic_file.hpp"
#include "tests/sim/slots/rig.hpp"
#include "tools/bench/support.hpp"

namespace swarf::bench {
namespace {

// The whole command, on two records of 500,000 rows each.
void fit_forces_500000_rows(benchmark::State& state) {
  const test::Rig rig{
      .rate_hz = 50000, .before_s = 1, .entry_s = 1, .steady_s = 6, .exit_s = 1, .after_s = 1};
  const std::array files{scratch_path("slot-slow.csv"), scratch_path("slot-fast.csv")};
  for (std::size_t i = 0; i < files.size(); ++i) {
    sim::AtomicFile file(files[i]);
    file.write(rig.dynoware(i == 0 ? 0.1 : 0.2));
    file.commit();
  }
  const std::optional<std::string> result =
      time_process(state, {SWARF_PROGRAM, "fit", "forces", files[0], files[1], "--flutes", "2",
                           "--axial-depth-mm", "3", "--feeds-mm-per-tooth", "0.1,0.2"});
  if (result) label_result(state, result->substr(result->find("[material]")));
  for (const std::string& file : files) std::filesystem::remove(file);
}
BENCHMARK(fit_forces_500000_rows)->UseRealTime()->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::bench
