// Random trees over + − × ÷ √ x² x³, and the ways in which they change.
#pragma once

#include "sim/search/formula/formula.hpp"
#include "sim/search/random.hpp"

namespace swarf::sim::formula {

class Breeder {
 public:
  // `scales` holds a typical magnitude of each input.
  Breeder(std::uint64_t seed, std::vector<double> scales) : random(seed), scales_(std::move(scales)) {}

  Formula tree(int depth);
  // One of its branches is replaced by one of the donor's.
  Formula crossed(const Formula& formula, const Formula& donor);
  // Each node, with this chance, becomes another of its kind or gives way to a new branch.
  Formula mutated(Formula formula, double chance);
  // One node is changed, put in or taken out.
  Formula nudged(const Formula& formula);

  search::Random random;

 private:
  Formula leaf();
  Node any_operator();
  Formula changed_at(Formula formula, std::size_t node);

  std::vector<double> scales_;
};

}  // namespace swarf::sim::formula
