#include "sim/search/formula/breeder.hpp"

#include <array>

namespace swarf::sim::formula {
namespace {

constexpr std::array<Node, 7> operators = {{{Op::add},
                                            {Op::subtract},
                                            {Op::multiply},
                                            {Op::divide},
                                            {Op::root},
                                            {Op::power, 0, 2},
                                            {Op::power, 0, 3}}};

Formula branch(const Formula& formula, std::size_t last) {
  return {formula.begin() + branch_start(formula, last), formula.begin() + last + 1};
}

Formula replaced(const Formula& formula, std::size_t last, const Formula& graft) {
  Formula result(formula.begin(), formula.begin() + branch_start(formula, last));
  result.insert(result.end(), graft.begin(), graft.end());
  result.insert(result.end(), formula.begin() + last + 1, formula.end());
  return result;
}

}  // namespace

Formula Breeder::leaf() {
  if (random.chance(0.25)) return constant(random.uniform(-10, 10));
  return input(static_cast<int>(random.below(scales_.size())));
}

Node Breeder::any_operator() { return operators[random.below(operators.size())]; }

Formula Breeder::tree(int depth) {
  if (depth == 0 || random.chance(0.2)) return leaf();
  const Node top = any_operator();
  Formula formula = tree(depth - 1);
  if (arity(top.op) == 2) return joined(top.op, std::move(formula), tree(depth - 1));
  formula.push_back(top);
  return formula;
}

Formula Breeder::crossed(const Formula& formula, const Formula& donor) {
  const Formula graft = branch(donor, random.below(donor.size()));
  return replaced(formula, random.below(formula.size()), graft);
}

Formula Breeder::changed_at(Formula formula, std::size_t node) {
  if (random.chance(0.3)) return replaced(formula, node, tree(2));
  Node& old = formula[node];
  if (old.op == Op::constant && random.chance(0.7)) {
    old.value *= random.uniform(0.8, 1.25);
  } else if (arity(old.op) == 0) {
    old = leaf()[0];
  } else {
    old = operators[arity(old.op) == 2 ? random.below(4) : 4 + random.below(3)];
  }
  return formula;
}

Formula Breeder::mutated(Formula formula, double chance) {
  // From the root down, so that a new branch does not move the nodes that are still to come.
  for (std::size_t node = formula.size(); node-- > 0;) {
    if (!random.chance(chance)) continue;
    const std::size_t start = branch_start(formula, node);
    formula = changed_at(std::move(formula), node);
    node = start;
  }
  return formula;
}

Formula Breeder::nudged(const Formula& formula) {
  const std::size_t node = random.below(formula.size());
  const double way = random.uniform();
  if (way < 0.3) return changed_at(formula, node);
  Formula part = branch(formula, node);
  if (way < 0.5 && part.size() > 1)
    return replaced(formula, node, branch(part, random.below(part.size() - 1)));
  if (way < 0.62 && part.back().op == Op::input) {
    const double shift = scales_[part.back().input] * random.uniform(-1, 2);
    return replaced(formula, node, joined(Op::add, part, constant(shift)));
  }
  const Node top = any_operator();
  if (arity(top.op) == 1) {
    part.push_back(top);
  } else {
    const Formula other = tree(random.chance(0.3) ? 1 : 0);
    part = random.chance(0.7) ? joined(top.op, part, other) : joined(top.op, other, part);
  }
  return replaced(formula, node, part);
}

}  // namespace swarf::sim::formula
