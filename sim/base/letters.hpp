// Case and spaces in keys, names and extensions. Only ASCII is touched, whatever the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace swarf::sim {

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

// A view of the text without these characters at either end.
constexpr std::string_view stripped(std::string_view text, std::string_view blanks = " \t\n") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

}  // namespace swarf::sim
