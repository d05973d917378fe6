// Formulas as trees: evaluated, bounded, simplified, printed and read back.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace swarf::sim::formula {

enum class Op : std::uint8_t { constant, input, add, subtract, multiply, divide, root, power };

constexpr int arity(Op op) { return op <= Op::input ? 0 : op <= Op::divide ? 2 : 1; }

struct Node {
  Op op = Op::constant;
  int input = 0;
  double value = 0;  // a constant, or a power's exponent

  auto operator<=>(const Node&) const = default;
};

// In postfix order: each node follows its operands, and the root is last.
using Formula = std::vector<Node>;

Formula constant(double value);
Formula input(int index);
Formula joined(Op op, Formula left, const Formula& right);
Formula root_of(Formula operand);
Formula power_of(Formula base, double exponent);

// Where the branch that ends at node `last` begins.
std::size_t branch_start(const Formula& formula, std::size_t last);
// Its nodes. A power other than a square or a cube counts twice, as it takes two of those.
int size_of(const Formula& formula);
bool uses_input(const Formula& formula, int index);

// Not finite at a pole or a negative root.
double evaluate(const Formula& formula, std::span<const double> inputs);
// For many rows at once; `columns` holds one list an input.
std::vector<double> evaluate(const Formula& formula, const std::vector<std::vector<double>>& columns,
                             std::size_t rows);

struct Interval {
  double least = 0;
  double most = 0;
};

// Encloses every value that the formula takes over the box. Nothing if it may have a pole, a negative root or
// an overflow there.
std::optional<Interval> bounds(const Formula& formula, std::span<const Interval> box);

// The same function wherever the original is defined, with constants folded and like terms and factors
// joined.
Formula simplified(const Formula& formula);
// The terms of the simplified sum, without their coefficients or the constant.
std::vector<Formula> terms_of(const Formula& formula);

// Infix with sqrt() and ^, which parse() reads back to the same values, bit for bit.
std::string to_text(const Formula& formula, std::span<const std::string> names);
// Exponents must be constant. Throws InputError, which gives the place.
Formula parse(std::string_view text, std::span<const std::string> names);
// Different names that Python accepts, as near to the given ones as may be.
std::vector<std::string> identifiers(std::span<const std::string> names);

}  // namespace swarf::sim::formula
