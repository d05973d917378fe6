// Formulas as sums of products, in which like terms and like factors meet.
#include <algorithm>
#include <cmath>

#include "sim/search/formula/formula.hpp"

namespace swarf::sim::formula {
namespace {

// Sorted by base; no exponent is 0.
using Factors = std::vector<std::pair<Formula, int>>;

struct Term {
  double coefficient = 1;
  Factors factors;
};

// Sorted by factors, so a constant comes first. Empty for zero.
using Sum = std::vector<Term>;

Sum sum_of(const Formula& formula, std::size_t last);

Formula product_of(double coefficient, const Factors& factors) {
  Formula above = coefficient == 1 ? Formula{} : constant(coefficient);
  Formula below;
  for (const auto& [base, exponent] : factors) {
    Formula& side = exponent > 0 ? above : below;
    const Formula factor = std::abs(exponent) == 1 ? base : power_of(base, std::abs(exponent));
    side = side.empty() ? factor : joined(Op::multiply, std::move(side), factor);
  }
  if (above.empty()) above = constant(1);
  return below.empty() ? above : joined(Op::divide, std::move(above), below);
}

Formula formula_of(Sum sum) {
  if (sum.empty()) return constant(0);
  const auto lead = std::ranges::find_if(sum, [](const Term& term) { return term.coefficient > 0; });
  if (lead != sum.end()) std::rotate(sum.begin(), lead, lead + 1);
  Formula formula = product_of(sum[0].coefficient, sum[0].factors);
  for (std::size_t i = 1; i < sum.size(); ++i) {
    formula = joined(sum[i].coefficient < 0 ? Op::subtract : Op::add, std::move(formula),
                     product_of(std::abs(sum[i].coefficient), sum[i].factors));
  }
  return formula;
}

Sum added(Sum sum, Sum other, double sign) {
  for (Term& term : other) {
    term.coefficient *= sign;
    const auto place = std::ranges::lower_bound(sum, term.factors, std::less(), &Term::factors);
    if (place == sum.end() || place->factors != term.factors) {
      if (term.coefficient != 0) sum.insert(place, std::move(term));
    } else {
      place->coefficient += term.coefficient;
      if (place->coefficient == 0) sum.erase(place);
    }
  }
  return sum;
}

Term as_term(Sum sum) {
  if (sum.empty()) return {0};
  return sum.size() == 1 ? std::move(sum[0]) : Term{1, {{formula_of(std::move(sum)), 1}}};
}

// A number times a sum is multiplied out.
Sum as_sum(Term term) {
  if (term.coefficient == 0) return {};
  if (term.factors.size() == 1 && term.factors[0].second == 1) {
    const Formula& base = term.factors[0].first;
    if (base.back().op == Op::add || base.back().op == Op::subtract)
      return added({}, sum_of(base, base.size() - 1), term.coefficient);
  }
  return {std::move(term)};
}

// product · other^exponent
Term multiplied(Term product, Term other, int exponent) {
  product.coefficient *= std::pow(other.coefficient, exponent);
  for (auto& [base, power] : other.factors) {
    const auto place =
        std::ranges::lower_bound(product.factors, base, std::less(), &Factors::value_type::first);
    if (place == product.factors.end() || place->first != base) {
      product.factors.emplace(place, std::move(base), power * exponent);
    } else {
      place->second += power * exponent;
      if (place->second == 0) product.factors.erase(place);
    }
  }
  // sqrt(x)² is x.
  for (auto factor = product.factors.begin(); factor != product.factors.end(); ++factor) {
    if (factor->first.back().op != Op::root || std::abs(factor->second) < 2) continue;
    Term inside = as_term(sum_of(factor->first, factor->first.size() - 2));
    const int pairs = factor->second / 2;
    factor->second %= 2;
    if (factor->second == 0) product.factors.erase(factor);
    return multiplied(std::move(product), std::move(inside), pairs);
  }
  return product;
}

Sum root_sum(Sum operand) {
  if (operand.size() > 1) return {{1, {{root_of(formula_of(std::move(operand))), 1}}}};
  const Term term = as_term(std::move(operand));
  if (term.factors.empty()) return as_sum({std::sqrt(term.coefficient)});
  return {{std::sqrt(std::abs(term.coefficient)),
           {{root_of(product_of(std::copysign(1.0, term.coefficient), term.factors)), 1}}}};
}

Sum power_sum(Sum base, double exponent) {
  Term term = as_term(std::move(base));
  if (term.factors.empty() || exponent == 0) return as_sum({std::pow(term.coefficient, exponent)});
  const bool modest = std::ranges::all_of(
      term.factors, [&](const auto& factor) { return std::abs(factor.second * exponent) < 1000; });
  if (modest && exponent == std::round(exponent))
    return as_sum(multiplied({}, std::move(term), static_cast<int>(exponent)));
  return {{1, {{power_of(product_of(term.coefficient, term.factors), exponent), 1}}}};
}

Sum sum_of(const Formula& formula, std::size_t last) {
  const Node& node = formula[last];
  if (node.op == Op::constant) return as_sum({node.value});
  if (node.op == Op::input) return {{1, {{{node}, 1}}}};
  Sum right = sum_of(formula, last - 1);
  if (node.op == Op::root) return root_sum(std::move(right));
  if (node.op == Op::power) return power_sum(std::move(right), node.value);
  Sum left = sum_of(formula, branch_start(formula, last - 1) - 1);
  if (node.op == Op::add || node.op == Op::subtract)
    return added(std::move(left), std::move(right), node.op == Op::add ? 1 : -1);
  return as_sum(
      multiplied(as_term(std::move(left)), as_term(std::move(right)), node.op == Op::divide ? -1 : 1));
}

}  // namespace

Formula simplified(const Formula& formula) { return formula_of(sum_of(formula, formula.size() - 1)); }

std::vector<Formula> terms_of(const Formula& formula) {
  std::vector<Formula> terms;
  for (const Term& term : sum_of(formula, formula.size() - 1)) {
    if (!term.factors.empty()) terms.push_back(product_of(1, term.factors));
  }
  return terms;
}

}  // namespace swarf::sim::formula
