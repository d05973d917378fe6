// A lesson's arithmetic: claims such as "peak_force_n > 1.5 * before.peak_force_n", and text with live
// numbers.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace swarf::engine::lesson {

// By name. One that has no value, such as a stable cut's chatter frequency, is left out. Yes is 1 and no is
// 0.
using Readings = std::map<std::string, double, std::less<>>;

// A name with this prefix is read as the step began.
inline constexpr std::string_view before_prefix = "before.";
std::string_view without_before(std::string_view name);

// Numbers and names with + - * / ^, brackets and abs(); then a chain of < <= > >= ==; and perhaps "not"
// first.
class Formula {
 public:
  // Throws InputError, with the cause alone.
  explicit Formula(std::string text);

  const std::string& text() const { return text_; }
  const std::vector<std::string>& names() const { return names_; }
  bool compares() const { return compares_; }
  // Whether it is one name and nothing more, but for "not".
  bool is_name() const { return is_name_; }

  // Nothing if a name has no value, or the result is not finite.
  std::optional<double> value(const Readings& readings) const;
  bool holds(const Readings& readings) const { return value(readings).value_or(0) != 0; }

 private:
  class Parser;
  std::string text_;
  std::vector<std::string> names_;
  bool compares_ = false;
  bool is_name_ = false;
  std::function<double(const Readings&)> root_;
};

// Writes a metric value and its unit as the user prefers them.
using ShowNumber = std::function<std::string(double value, const std::string& unit)>;

// Text in which {formula} or {formula | unit} stands for a number.
struct Passage {
  struct Part {
    std::string words;
    std::optional<Formula> number;  // follows the words
    std::string unit;
  };
  std::vector<Part> parts;

  struct Span {
    std::string text;
    bool number = false;
  };
  // A number that has no value is shown as a dash.
  std::vector<Span> spans(const Readings& readings, const ShowNumber& show) const;
  std::string fill(const Readings& readings, const ShowNumber& show) const;
  bool complete(const Readings& readings) const;
  bool empty() const { return parts.empty(); }
};

// Throws InputError, with the cause alone.
Passage parse_passage(std::string_view text);

}  // namespace swarf::engine::lesson
