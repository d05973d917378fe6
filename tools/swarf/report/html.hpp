// Markup that is safe by construction: whatever is not already Html is escaped as it goes in.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace swarf::app {

// Fit for an element's text or a quoted attribute. Invalid UTF-8, control characters and marks that reorder
// text become U+FFFD.
std::string escape_html(std::string_view text);

class Html {
 public:
  Html() = default;
  Html(std::string_view text) : markup_(escape_html(text)) {}
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}

  // For swarf's own markup only.
  static Html trusted(std::string markup) {
    Html html;
    html.markup_ = std::move(markup);
    return html;
  }

  const std::string& markup() const { return markup_; }
  bool empty() const { return markup_.empty(); }
  Html& operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
  }

 private:
  std::string markup_;
};

// Markup that is known when swarf is compiled, and so cannot come from a file.
struct Pattern {
  consteval Pattern(const char* literal) : text(literal) {}
  const char* text;
};

// As fmt::format, with every value but numbers and Html escaped.
template <class... Values>
Html html(Pattern pattern, const Values&... values) {
  [[maybe_unused]] const auto safe = []<class Value>(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      return value;
    } else {
      return Html(value).markup();
    }
  };
  return Html::trusted(fmt::format(fmt::runtime(pattern.text), safe(values)...));
}

using TableRow = std::vector<Html>;
// With no header, each row's first cell names it.
Html html_table(const TableRow& header, const std::vector<TableRow>& rows);
Html html_list(const std::vector<Html>& items);

std::string base64(std::string_view bytes);

}  // namespace swarf::app
