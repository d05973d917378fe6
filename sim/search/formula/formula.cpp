#include "sim/search/formula/formula.hpp"

#include <algorithm>
#include <cmath>

namespace swarf::sim::formula {
namespace {

double raised(double base, double exponent) {
  return exponent == 2 ? base * base : exponent == 3 ? base * base * base : std::pow(base, exponent);
}

// `right` is not read by the operators that have one operand.
void apply(const Node& node, double* left, const double* right, std::size_t rows) {
  const auto each = [&](auto result) {
    for (std::size_t i = 0; i < rows; ++i) left[i] = result(i);
  };
  switch (node.op) {
    case Op::add:
      return each([&](std::size_t i) { return left[i] + right[i]; });
    case Op::subtract:
      return each([&](std::size_t i) { return left[i] - right[i]; });
    case Op::multiply:
      return each([&](std::size_t i) { return left[i] * right[i]; });
    case Op::divide:
      return each([&](std::size_t i) { return right[i] == 0 ? std::nan("") : left[i] / right[i]; });
    case Op::root:
      return each([&](std::size_t i) { return std::sqrt(left[i]); });
    default:
      return each([&](std::size_t i) { return raised(left[i], node.value); });
  }
}

Interval hull(std::initializer_list<double> values) { return {std::min(values), std::max(values)}; }
bool holds_zero(const Interval& x) { return x.least <= 0 && x.most >= 0; }

std::optional<Interval> apply(const Node& node, const Interval& a, const Interval& b) {
  switch (node.op) {
    case Op::add:
      return Interval{a.least + b.least, a.most + b.most};
    case Op::subtract:
      return Interval{a.least - b.most, a.most - b.least};
    case Op::multiply:
      return hull({a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most});
    case Op::divide:
      if (holds_zero(b)) return std::nullopt;
      return hull({a.least / b.least, a.least / b.most, a.most / b.least, a.most / b.most});
    case Op::root:
      if (a.least < 0) return std::nullopt;
      return Interval{std::sqrt(a.least), std::sqrt(a.most)};
    default:
      if (a.least < 0 && node.value != std::round(node.value)) return std::nullopt;
      return hull({raised(a.least, node.value), raised(a.most, node.value),
                   raised(holds_zero(a) ? 0 : a.least, node.value)});
  }
}

}  // namespace

Formula constant(double value) { return {{Op::constant, 0, value}}; }
Formula input(int index) { return {{Op::input, index}}; }

Formula joined(Op op, Formula left, const Formula& right) {
  left.insert(left.end(), right.begin(), right.end());
  left.push_back({op});
  return left;
}

Formula root_of(Formula operand) {
  operand.push_back({Op::root});
  return operand;
}

Formula power_of(Formula base, double exponent) {
  base.push_back({Op::power, 0, exponent});
  return base;
}

std::size_t branch_start(const Formula& formula, std::size_t last) {
  for (int wanted = arity(formula[last].op); wanted > 0;) wanted += arity(formula[--last].op) - 1;
  return last;
}

int size_of(const Formula& formula) {
  int size = 0;
  for (const Node& node : formula) size += node.op == Op::power && node.value != 2 && node.value != 3 ? 2 : 1;
  return size;
}

bool uses_input(const Formula& formula, int index) {
  return std::ranges::find(formula, Node{Op::input, index}) != formula.end();
}

double evaluate(const Formula& formula, std::span<const double> inputs) {
  std::vector<std::vector<double>> columns;
  for (const double value : inputs) columns.push_back({value});
  return evaluate(formula, columns, 1)[0];
}

std::vector<double> evaluate(const Formula& formula, const std::vector<std::vector<double>>& columns,
                             std::size_t rows) {
  std::size_t depth = 0;
  std::size_t deepest = 0;
  for (const Node& node : formula) deepest = std::max(deepest, depth += 1 - arity(node.op));
  std::vector<double> stack(deepest * rows);
  double* top = stack.data();
  for (const Node& node : formula) {
    top -= arity(node.op) * rows;
    if (node.op == Op::constant) {
      std::fill_n(top, rows, node.value);
    } else if (node.op == Op::input) {
      std::copy_n(columns[node.input].begin(), rows, top);
    } else {
      apply(node, top, top + rows, rows);
    }
    top += rows;
  }
  stack.resize(rows);
  return stack;
}

std::optional<Interval> bounds(const Formula& formula, std::span<const Interval> box) {
  constexpr double largest = 1e120;  // its square, summed over rows, is still finite
  std::vector<Interval> stack;
  stack.reserve(formula.size());
  for (const Node& node : formula) {
    const int operands = arity(node.op);
    const std::optional<Interval> result = operands > 0
                                               ? apply(node, stack[stack.size() - operands], stack.back())
                                           : node.op == Op::input ? box[node.input]
                                                                  : Interval{node.value, node.value};
    if (!result || !(result->least > -largest && result->most < largest)) return std::nullopt;
    stack.resize(stack.size() - operands);
    stack.push_back(*result);
  }
  return stack.back();
}

}  // namespace swarf::sim::formula
