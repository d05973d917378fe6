#include <epoxy/gl.h>
#include <stb_image.h>

#include <catch2/catch.hpp>
#include <cstring>

#include "render/headless.hpp"
#include "render/image.hpp"
#include "render/target.hpp"

using namespace swarf::render;

TEST_CASE("A framebuffer is read top row first, and survives as a PNG") {
  const HeadlessContext context;
  const Target target({5, 3}, Target::Format::colour);
  glClearColor(0, 0, 1, 0);
  glClear(GL_COLOR_BUFFER_BIT);
  scissor({{0, 0}, {2, 1}});
  glClearColor(1, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  const Image image = read_framebuffer({5, 3});
  CHECK(image.at(1, 2) == glm::u8vec4(255, 0, 0, 255));
  CHECK(image.at(1, 0) == glm::u8vec4(0, 0, 255, 255));

  const std::string png = encode_png(image);
  glm::ivec2 size(0);
  stbi_uc* decoded = stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(png.data()), png.size(), &size.x,
                                           &size.y, nullptr, 4);
  REQUIRE(size == image.size_px);
  CHECK(std::memcmp(decoded, image.pixels.data(), 4 * image.pixels.size()) == 0);
  stbi_image_free(decoded);
}
