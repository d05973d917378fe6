#include "engine/lesson/formula.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/letters.hpp"

namespace swarf::engine::lesson {
namespace {

// It also bounds how deep the parser goes.
constexpr std::size_t longest_formula = 300;

using Node = std::function<double(const Readings&)>;

struct Operator {
  std::string_view sign;
  double (*apply)(double, double);
};

// A comparison with a missing value is neither true nor false.
template <class Compare>
double compare(double a, double b) {
  return std::isfinite(a) && std::isfinite(b) ? static_cast<double>(Compare()(a, b)) : std::nan("");
}

constexpr std::array comparisons{Operator{"<=", compare<std::less_equal<>>},
                                 Operator{">=", compare<std::greater_equal<>>},
                                 Operator{"==", compare<std::equal_to<>>},
                                 Operator{"<", compare<std::less<>>}, Operator{">", compare<std::greater<>>}};
constexpr Operator times{"*", [](double a, double b) { return a * b; }};
constexpr Operator minus{"-", [](double a, double b) { return a - b; }};
constexpr Operator power{"^", [](double a, double b) { return std::isnan(a + b) ? a + b : std::pow(a, b); }};
constexpr std::array sums{Operator{"+", [](double a, double b) { return a + b; }}, minus};
constexpr std::array products{times, Operator{"/", [](double a, double b) { return a / b; }}};

Node constant(double value) {
  return [value](const Readings& /*readings*/) { return value; };
}

Node join(Node left, const Operator& op, Node right) {
  return [left = std::move(left), apply = op.apply, right = std::move(right)](const Readings& readings) {
    return apply(left(readings), right(readings));
  };
}

bool in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.'; }

}  // namespace

std::string_view without_before(std::string_view name) {
  return name.starts_with(before_prefix) ? name.substr(before_prefix.size()) : name;
}

class Formula::Parser {
 public:
  explicit Parser(Formula& formula) : formula_(formula), rest_(formula.text_) {}

  Node whole() {
    const bool negated = take("not ");
    const std::string_view body = sim::stripped(rest_);
    Node node = chain();
    if (!sim::stripped(rest_).empty()) fail("an operator");
    formula_.is_name_ = formula_.names_.size() == 1 && std::ranges::all_of(body, in_name);
    return negated ? join(constant(1), minus, std::move(node)) : node;
  }

 private:
  bool take(std::string_view sign) {
    rest_ = sim::stripped(rest_);
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  template <class Operators>
  const Operator* take_any(const Operators& operators) {
    for (const Operator& op : operators) {
      if (take(op.sign)) return &op;
    }
    return nullptr;
  }

  [[noreturn]] void fail(const std::string& wanted) const {
    throw sim::InputError("needs " + wanted +
                          (rest_.empty() ? " at the end" : " at \"" + std::string(rest_) + "\"") + " of \"" +
                          formula_.text_ + "\"");
  }

  // a < b < c holds when both a < b and b < c do.
  Node chain() {
    Node left = sum();
    Node all = constant(1);
    while (const Operator* op = take_any(comparisons)) {
      formula_.compares_ = true;
      Node right = sum();
      all = join(std::move(all), times, join(std::move(left), *op, right));
      left = std::move(right);
    }
    return formula_.compares_ ? all : left;
  }

  Node sum() {
    Node node = product();
    while (const Operator* op = take_any(sums)) node = join(std::move(node), *op, product());
    return node;
  }

  Node product() {
    Node node = factor();
    while (const Operator* op = take_any(products)) node = join(std::move(node), *op, factor());
    return node;
  }

  Node factor() {
    if (take("-")) return join(constant(0), minus, factor());
    Node node = atom();
    return take("^") ? join(std::move(node), power, factor()) : node;
  }

  Node bracketed() {
    Node node = sum();
    if (!take(")")) fail("a closing bracket");
    return node;
  }

  Node atom() {
    if (take("(")) return bracketed();
    if (take("abs(")) return [inner = bracketed()](const Readings& all) { return std::abs(inner(all)); };
    if (!rest_.empty() && std::isalpha(static_cast<unsigned char>(rest_.front())) != 0) return name();
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) fail("a number or a name");
    rest_.remove_prefix(end - rest_.data());
    return constant(number);
  }

  Node name() {
    const std::string word = sim::lower_case({rest_.begin(), std::ranges::find_if_not(rest_, in_name)});
    rest_.remove_prefix(word.size());
    formula_.names_.push_back(word);
    return [word](const Readings& readings) {
      const auto found = readings.find(word);
      return found == readings.end() ? std::nan("") : found->second;
    };
  }

  Formula& formula_;
  std::string_view rest_;
};

Formula::Formula(std::string text) : text_(std::move(text)) {
  if (text_.size() > longest_formula)
    throw sim::InputError("has a formula of more than " + std::to_string(longest_formula) + " characters");
  root_ = Parser(*this).whole();
}

std::optional<double> Formula::value(const Readings& readings) const {
  const double result = root_(readings);
  return std::isfinite(result) ? std::optional(result) : std::nullopt;
}

std::vector<Passage::Span> Passage::spans(const Readings& readings, const ShowNumber& show) const {
  std::vector<Span> all;
  for (const Part& part : parts) {
    all.push_back({part.words});
    if (!part.number) continue;
    const std::optional<double> value = part.number->value(readings);
    all.push_back({value ? show(*value, part.unit) : readings.empty() ? "…" : "–", true});
  }
  return all;
}

std::string Passage::fill(const Readings& readings, const ShowNumber& show) const {
  std::string text;
  for (const Span& span : spans(readings, show)) text += span.text;
  return text;
}

bool Passage::complete(const Readings& readings) const {
  return std::ranges::all_of(parts,
                             [&](const Part& part) { return !part.number || part.number->value(readings); });
}

Passage parse_passage(std::string_view text) {
  Passage passage;
  for (text = sim::stripped(text); !text.empty();) {
    const std::size_t open = text.find('{');
    const std::size_t close = text.find('}');
    if (close < open) throw sim::InputError("has a } with no {");
    Passage::Part& part = passage.parts.emplace_back(std::string(text.substr(0, open)));
    std::ranges::replace(part.words, '\n', ' ');
    if (open == std::string_view::npos) break;
    if (close == std::string_view::npos) throw sim::InputError("has a { with no }");
    const std::string_view inside = text.substr(open + 1, close - open - 1);
    const std::size_t bar = inside.find('|');
    part.number.emplace(std::string(sim::stripped(inside.substr(0, bar))));
    if (bar != std::string_view::npos) part.unit = sim::stripped(inside.substr(bar + 1));
    text.remove_prefix(close + 1);
  }
  return passage;
}

}  // namespace swarf::engine::lesson
