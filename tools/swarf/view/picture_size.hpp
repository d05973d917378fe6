// The --size option.
#pragma once

#include <glm/vec2.hpp>
#include <string>

namespace swarf::app {

// Reads "WIDTHxHEIGHT". Throws InputError unless it is from `smallest_px` to 8192x8192.
glm::ivec2 parse_size(const std::string& text, glm::ivec2 smallest_px);

}  // namespace swarf::app
