// Reading a long table, and evolving formulas for measured roughness.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "sim/search/formula/evolution.hpp"
#include "sim/search/random.hpp"
#include "tools/bench/support.hpp"

namespace swarf::bench {
namespace {

using namespace sim::formula;

void table_500000_rows(benchmark::State& state) {
  std::string text = "Time;Fx;Fy;Fz\ns;N;N;N\n";
  for (int i = 0; i < 500000; ++i)
    text += fmt::format("{:.4f};{:.3f};{:.3f};{:.3f}\n", i * 1e-4, 200 * std::sin(i), 90 * std::cos(i),
                        std::sin(2 * i));
  std::ranges::replace(text, '.', ',');
  sim::Table table;
  for ([[maybe_unused]] auto iteration : state) table = sim::parse_table(text, "record");
  label_result(state, fmt::format("{} {}", table.rows(), table.numbers(1).back()));
}
BENCHMARK(table_500000_rows)->UseRealTime()->Unit(benchmark::kMillisecond);

// The fold of each row. The specimens are dealt out in an order that the seed shuffles.
std::vector<std::size_t> folds_by_specimen(const sim::Column& specimen, std::uint64_t seed) {
  std::vector<std::string> names;
  for (const auto& [row, name] : specimen.texts) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  sim::search::Random random(seed);
  for (std::size_t i = names.size(); i > 1; --i) std::swap(names[i - 1], names[random.below(i)]);
  std::vector<std::size_t> folds(specimen.values.size());
  for (const auto& [row, name] : specimen.texts)
    folds[row] = (std::ranges::find(names, name) - names.begin()) % 3;
  return folds;
}

// Three fits. R² is that of all the held-out predictions together.
void equation_ra_folds(benchmark::State& state) {
  const auto path = corpus_path(state, "measurements/51CrV4_hardness_roughness_hard_turning.csv");
  if (!path) return;
  sim::Table table = sim::read_table(*path);
  const auto at = [&](const char* name) { return table.index_of(name); };
  const Samples all =
      samples_of(table, at("Ra"), {at("HV_init"), at("v_c"), at("f"), at("a_p")}, table.warnings);
  const auto seed = static_cast<std::uint64_t>(state.range(0));
  const std::vector<std::size_t> folds = folds_by_specimen(table.columns[at("Specimen")], seed);
  const Score of_zero = *score(constant(0), all);
  const double spread = of_zero.rmse * of_zero.rmse * static_cast<double>(all.rows()) / (1 - *of_zero.r2);
  double error = 0;
  double slowest_s = 0;
  std::string equations;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::size_t fold = 0; fold < 3; ++fold) {
      std::vector<std::size_t> rows[2];
      for (std::size_t row = 0; row < all.rows(); ++row) rows[folds[row] == fold].push_back(row);
      const auto start = std::chrono::steady_clock::now();
      const Findings found = evolve(all.subset(rows[0]), {}, seed);
      slowest_s = std::max(slowest_s,
                           std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
      const std::optional<Score> held_out = score(found.front[found.chosen].formula, all.subset(rows[1]));
      error += held_out ? held_out->rmse * held_out->rmse * static_cast<double>(rows[1].size()) : HUGE_VAL;
      equations += found.front[found.chosen].text;
    }
  }
  state.counters["r2"] = 1 - error / spread;
  state.counters["slowest_fit_s"] = slowest_s;
  label_result(state, equations);
}
BENCHMARK(equation_ra_folds)->DenseRange(1, 5)->UseRealTime()->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::bench
