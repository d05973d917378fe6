// Turns values into colours. Every map can be read with any kind of colour blindness.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include "render/mesh.hpp"

namespace swarf::render {

using ColourMap = std::array<Colour, 9>;  // evenly spaced, as in field.frag

// Van der Walt and Smith's viridis (CC0), whose lightness rises evenly.
inline constexpr ColourMap rising_map{rgb(68, 1, 84),    rgb(71, 45, 123),  rgb(59, 82, 139),
                                      rgb(44, 114, 142), rgb(33, 145, 140), rgb(40, 174, 128),
                                      rgb(94, 201, 98),  rgb(173, 220, 48), rgb(253, 231, 37)};
// Amber, through nearly white, to blue.
inline constexpr ColourMap diverging_map{rgb(196, 120, 0),   rgb(228, 158, 28),  rgb(242, 192, 96),
                                         rgb(244, 220, 170), rgb(238, 238, 236), rgb(178, 212, 236),
                                         rgb(116, 176, 224), rgb(58, 132, 200),  rgb(24, 88, 168)};

inline constexpr Colour no_value_colour = rgb(104, 108, 116);
// Surfaces in this colour are striped too.
inline constexpr Colour alarm_colour = rgb(255, 30, 70);

struct ColourScale {
  ColourMap map = rising_map;
  float low = 0;
  float high = 1;
  float alarm_below = std::numeric_limits<float>::lowest();

  // Values beyond an end take its colour.
  Colour colour(std::optional<double> value) const;
  bool operator==(const ColourScale&) const = default;
};

// Red, green and blue, from 0 to 1.
glm::vec3 channels(Colour colour);

// The tag of a vertex that field.vert draws.
std::uint32_t value_tag(std::optional<double> value);

}  // namespace swarf::render
