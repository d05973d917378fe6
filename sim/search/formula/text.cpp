// Formulas to and from ordinary infix.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text_file.hpp"
#include "sim/search/formula/formula.hpp"

namespace swarf::sim::formula {
namespace {

enum Binding { sum, product, power, atom };

struct Piece {
  std::string text;
  Binding binding = atom;
};

std::string wrapped(const Piece& piece, Binding least, bool leads) {
  return piece.binding < least || (!leads && piece.text.starts_with('-')) ? "(" + piece.text + ")"
                                                                          : piece.text;
}

// A minus stands only before a number that is not raised: spreadsheets and Python differ over -x^2.
Piece printed(const Node& node, const Piece& left, const Piece& right) {
  switch (node.op) {
    case Op::root:
      return {"sqrt(" + left.text + ")"};
    case Op::power:
      return {wrapped(left, atom, false) + "^" + wrapped({fmt::format("{}", node.value)}, atom, false),
              power};
    case Op::add:
    case Op::subtract:
      return {left.text + (node.op == Op::add ? " + " : " - ") + wrapped(right, product, false), sum};
    default:
      return {
          wrapped(left, product, true) + (node.op == Op::multiply ? "*" : "/") + wrapped(right, power, false),
          product};
  }
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_word(char c) { return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
char small(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

class Parser {
 public:
  Parser(std::string_view text, std::span<const std::string> names) : text_(text), names_(names) {}

  Formula whole() {
    if (text_.size() > 4000) fail("the formula is longer than 4000 characters");
    Formula formula = chain("+", "-", Op::add, Op::subtract);
    if (at_ < text_.size()) fail("expected +, -, *, / or ^");
    return formula;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("in the formula, at character {}: {}", at_ + 1, cause));
  }

  bool take(std::string_view token) {
    for (std::size_t space = 1; space > 0; at_ += space) {
      at_ = std::min(text_.find_first_not_of("\t\n", at_), text_.size());
      space = space_size(text_.substr(at_));
    }
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  Formula chain(std::string_view one, std::string_view other, Op one_op, Op other_op) {
    const auto operand = [&] {
      return one_op == Op::add ? chain("*", "/", Op::multiply, Op::divide) : factor();
    };
    for (Formula formula = operand();;) {
      const bool first = take(one);
      if (!first && !take(other)) return formula;
      const Formula right = operand();
      formula = joined(first ? one_op : other_op, std::move(formula), right);
    }
  }

  Formula factor() {
    if (++depth_ > 100) fail("it is nested more than 100 deep");
    Formula formula;
    if (take("-")) {
      formula = factor();
      const bool number = formula.size() == 1 && formula[0].op == Op::constant;
      formula = number ? constant(-formula[0].value) : joined(Op::multiply, constant(-1), formula);
    } else {
      formula = take("+") ? factor() : primary();
      if (take("^") || take("**")) formula = power_of(std::move(formula), exponent());
    }
    --depth_;
    return formula;
  }

  double exponent() {
    const Formula formula = factor();
    if (std::ranges::count(formula, Op::input, &Node::op) > 0) fail("an exponent must be a number");
    const double value = evaluate(formula, {});
    if (!std::isfinite(value)) fail("the exponent has no value");
    return value;
  }

  Formula bracketed() {
    Formula formula = chain("+", "-", Op::add, Op::subtract);
    if (!take(")")) fail("expected ')'");
    return formula;
  }

  Formula primary() {
    if (take("(")) return bracketed();
    const std::string_view rest = text_.substr(at_);
    if (!rest.empty() && (is_digit(rest[0]) || rest[0] == '.')) {
      double value = 0;
      const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
      if (error != std::errc()) fail("this number cannot be read");
      at_ += end - rest.data();
      return constant(value);
    }
    const std::string_view word = rest.substr(0, std::ranges::find_if_not(rest, is_word) - rest.begin());
    if (word.empty()) fail("expected a number, a name or '('");
    auto name = std::ranges::find(names_, word);
    const auto alike = [&](std::string_view other) {
      return std::ranges::equal(word, other, [](char a, char b) { return small(a) == small(b); });
    };
    // Letter case matters only between names that differ in nothing else.
    if (name == names_.end() && std::ranges::count_if(names_, alike) == 1)
      name = std::ranges::find_if(names_, alike);
    if (word == "sqrt" || (name == names_.end() && alike("sqrt"))) {
      at_ += word.size();
      if (!take("(")) fail("expected '(' after sqrt");
      return root_of(bracketed());
    }
    if (name == names_.end()) {
      std::string known;
      for (const std::string& each : names_) known += each + ", ";
      fail(fmt::format("'{}' is not known; the names are {}sqrt", word, known));
    }
    at_ += word.size();
    return input(static_cast<int>(name - names_.begin()));
  }

  std::string_view text_;
  std::span<const std::string> names_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string to_text(const Formula& formula, std::span<const std::string> names) {
  std::vector<Piece> stack;
  for (const Node& node : formula) {
    const int operands = arity(node.op);
    Piece piece = operands > 0
                      ? printed(node, stack[stack.size() - operands], stack.back())
                      : Piece{node.op == Op::input ? names[node.input] : fmt::format("{}", node.value)};
    stack.resize(stack.size() - operands);
    stack.push_back(std::move(piece));
  }
  return stack.back().text;
}

Formula parse(std::string_view text, std::span<const std::string> names) {
  return Parser(text, names).whole();
}

std::vector<std::string> identifiers(std::span<const std::string> names) {
  static constexpr std::string_view reserved =
      " sqrt False None True and as assert async await break class continue def del elif else except finally "
      "for from global if import in is lambda nonlocal not or pass raise return try while with yield ";
  std::vector<std::string> made;
  for (const std::string& name : names) {
    std::string word;
    for (const char c : name) {
      if (is_word(c) || (!word.empty() && word.back() != '_')) word += is_word(c) ? c : '_';
    }
    while (word.ends_with('_')) word.pop_back();
    if (word.empty()) word = std::to_string(made.size() + 1);
    if (is_digit(word[0])) word.insert(0, "x_");
    while (reserved.find(" " + word + " ") != std::string_view::npos || std::ranges::count(made, word) > 0)
      word += '_';
    made.push_back(word);
  }
  return made;
}

}  // namespace swarf::sim::formula
