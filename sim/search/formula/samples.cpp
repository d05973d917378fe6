#include "sim/search/formula/samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace swarf::sim::formula {
namespace {

std::vector<double> picked(const std::vector<double>& values, std::span<const std::size_t> rows) {
  std::vector<double> result;
  result.reserve(rows.size());
  for (const std::size_t row : rows) result.push_back(values[row]);
  return result;
}

void check_columns(const Table& table, const std::vector<std::size_t>& used) {
  if (used.size() < 2) throw InputError(table.source, 0, "a formula needs at least one input");
  for (const std::size_t index : used) {
    const Column& column = table.columns.at(index);
    if (std::ranges::count(used, index) > 1) {
      throw InputError(table.source, 0,
                       fmt::format("'{}' is given twice among the target and the inputs", column.name));
    }
    const auto huge =
        std::ranges::find_if(column.values, [](double value) { return std::abs(value) > 1e30; });
    if (huge == column.values.end()) continue;
    throw InputError(
        table.source, table.lines[huge - column.values.begin()],
        fmt::format("'{}' holds {:g}, which is too large to be a measurement", column.name, *huge));
  }
}

}  // namespace

Samples Samples::subset(std::span<const std::size_t> wanted) const {
  Samples part{.names = names, .target = picked(target, wanted)};
  for (const std::vector<double>& column : inputs) part.inputs.push_back(picked(column, wanted));
  return part;
}

std::vector<Interval> Samples::box() const {
  std::vector<Interval> ranges;
  for (const std::vector<double>& column : inputs) {
    const auto [least, most] = std::ranges::minmax(column);
    ranges.push_back({least, most});
  }
  return ranges;
}

Samples samples_of(const Table& table, std::size_t target, const std::vector<std::size_t>& inputs,
                   std::vector<Warning>& warnings) {
  std::vector<std::size_t> used = inputs;
  used.push_back(target);
  check_columns(table, used);
  const std::vector<std::size_t> rows = table.complete_rows(used);
  if (rows.empty()) throw InputError(table.source, 0, "no row has a value for the target and every input");
  if (rows.size() < table.rows()) {
    std::size_t first = 0;
    while (first < rows.size() && rows[first] == first) ++first;
    warnings.push_back({table.lines[first], fmt::format("Rows with an empty cell were left out: {} of {}.",
                                                        table.rows() - rows.size(), table.rows())});
  }
  Samples samples{.target = picked(table.columns[target].values, rows)};
  for (const std::size_t index : inputs) {
    samples.names.push_back(table.columns[index].name);
    samples.inputs.push_back(picked(table.columns[index].values, rows));
  }
  samples.names = identifiers(samples.names);
  return samples;
}

std::optional<Score> score(const Formula& formula, const Samples& samples) {
  const std::vector<double>& target = samples.target;
  const std::vector<double> predicted = evaluate(formula, samples.inputs, samples.rows());
  const double mean = std::accumulate(target.begin(), target.end(), 0.0) / static_cast<double>(target.size());
  double error = 0;
  double spread = 0;
  for (std::size_t i = 0; i < target.size(); ++i) {
    error += (predicted[i] - target[i]) * (predicted[i] - target[i]);
    spread += (mean - target[i]) * (mean - target[i]);
  }
  if (!std::isfinite(error)) return std::nullopt;
  Score result{std::sqrt(error / static_cast<double>(target.size()))};
  if (spread > 0 && std::ranges::min(target) < std::ranges::max(target)) result.r2 = 1 - error / spread;
  return result;
}

}  // namespace swarf::sim::formula
