#include "tools/swarf/view/picture_size.hpp"

#include <fmt/core.h>

#include <charconv>

#include "sim/base/error.hpp"

namespace swarf::app {

glm::ivec2 parse_size(const std::string& text, glm::ivec2 smallest_px) {
  constexpr int largest_px = 8192;
  const auto side_px = [&](std::string_view digits, int least_px) {
    int value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error == std::errc{} && end == digits.end() && value >= least_px && value <= largest_px) return value;
    throw sim::InputError(fmt::format("--size: '{}' is not WIDTHxHEIGHT from {}x{} to {}x{}", text,
                                      smallest_px.x, smallest_px.y, largest_px, largest_px));
  };
  const std::size_t cross = text.find_first_of("xX");
  return {side_px(text.substr(0, cross), smallest_px.x),
          side_px(cross == std::string::npos ? "" : text.substr(cross + 1), smallest_px.y)};
}

}  // namespace swarf::app
