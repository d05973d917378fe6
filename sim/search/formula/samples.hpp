// The rows that a formula is fitted to or tested on.
#pragma once

#include "sim/search/formula/formula.hpp"
#include "sim/table/table.hpp"

namespace swarf::sim::formula {

struct Samples {
  std::vector<std::string> names;           // of the inputs, as identifiers
  std::vector<std::vector<double>> inputs;  // one list an input
  std::vector<double> target;

  std::size_t rows() const { return target.size(); }
  Samples subset(std::span<const std::size_t> wanted) const;
  std::vector<Interval> box() const;
};

// Leaves out rows with gaps, and says so in `warnings`. Throws InputError.
Samples samples_of(const Table& table, std::size_t target, const std::vector<std::size_t>& inputs,
                   std::vector<Warning>& warnings);

struct Score {
  double rmse = 0;
  std::optional<double> r2;  // none where the target never varies
};

// Nothing if the formula has no value in some row.
std::optional<Score> score(const Formula& formula, const Samples& samples);

}  // namespace swarf::sim::formula
