#include "render/image.hpp"

#include <epoxy/gl.h>
#include <stb_image_write.h>

#include <algorithm>
#include <stdexcept>

namespace swarf::render {

Image read_framebuffer(glm::ivec2 size_px) {
  const std::ptrdiff_t width = size_px.x;
  Image image{size_px, std::vector<glm::u8vec4>(width * size_px.y)};
  glReadPixels(0, 0, size_px.x, size_px.y, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
  for (int y = 0; y < size_px.y / 2; ++y) {
    const auto row = image.pixels.begin() + y * width;
    std::swap_ranges(row, row + width, image.pixels.end() - (y + 1) * width);
  }
  for (glm::u8vec4& pixel : image.pixels) pixel.a = 255;
  return image;
}

std::string encode_png(const Image& image) {
  std::string bytes;
  const auto append = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(append, &bytes, image.size_px.x, image.size_px.y, 4, image.pixels.data(), 0) ==
      0) {
    throw std::runtime_error("cannot encode the picture as PNG");
  }
  return bytes;
}

}  // namespace swarf::render
