// The parts of an option such as A:B:N or A,B,…
#pragma once

#include <charconv>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/base/letters.hpp"

namespace swarf::app {

inline std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;
       text.remove_prefix(end + 1))
    parts.push_back(text.substr(0, end));
  parts.push_back(text);
  return parts;
}

template <class Number>
std::optional<Number> read_number(std::string_view text) {
  text = sim::stripped(text);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

}  // namespace swarf::app
