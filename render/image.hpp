// A picture in memory.
#pragma once

#include <cstdint>
#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec2.hpp>
#include <string>
#include <vector>

namespace swarf::render {

struct Image {
  glm::ivec2 size_px{0};
  std::vector<glm::u8vec4> pixels;  // RGBA, in rows from the top

  const glm::u8vec4& at(int x, int y) const { return pixels.at(static_cast<std::size_t>(y) * size_px.x + x); }
  bool operator==(const Image&) const = default;
};

// The lower left corner of the framebuffer that is bound for reading, made opaque.
Image read_framebuffer(glm::ivec2 size_px);

// The bytes of a PNG file.
std::string encode_png(const Image& image);

}  // namespace swarf::render
