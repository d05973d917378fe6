#include "render/colour_scale.hpp"

#include <algorithm>
#include <bit>
#include <glm/common.hpp>

namespace swarf::render {

Colour ColourScale::colour(std::optional<double> value) const {
  if (!value) return no_value_colour;
  if (*value < alarm_below) return alarm_colour;
  const float steps = std::clamp<float>((*value - low) / (high - low), 0, 1) * (map.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(steps), map.size() - 2);
  const glm::uvec3 mixed(
      glm::round(255.0F * glm::mix(channels(map[below]), channels(map[below + 1]), steps - below)));
  return rgb(mixed.x, mixed.y, mixed.z);
}

glm::vec3 channels(Colour colour) {
  return glm::vec3(colour & 255, colour >> 8 & 255, colour >> 16 & 255) / 255.0F;
}

std::uint32_t value_tag(std::optional<double> value) {
  return value ? std::bit_cast<std::uint32_t>(static_cast<float>(*value)) : 0xffffffff;
}

}  // namespace swarf::render
