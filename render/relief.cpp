#include "render/relief.hpp"

#include <epoxy/gl.h>

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

namespace swarf::render {
namespace {

constexpr int blur_texels = 12;  // as in blur.frag
constexpr float offset_texels = 1.5F;

}  // namespace

void Relief::cover(const Bounds& blank) {
  blank_ = blank;
  const glm::vec3 size_mm = glm::max(blank.max_mm - blank.min_mm, 1e-3F);
  texel_mm_ = std::max(size_mm.x, size_mm.y) / (side_texels - 2 * blur_texels);
  const glm::vec3 span_mm(glm::vec2(texel_mm_ * side_texels), size_mm.z);
  to_map_ = glm::translate(glm::scale(glm::mat4(1), 1.0F / span_mm), -widened(blank, blur_texels).min_mm);
}

Bounds Relief::widened(const Bounds& bounds, float texels) const {
  const float margin_mm = texels * texel_mm_;
  return {glm::vec3(glm::vec2(bounds.min_mm) - margin_mm, blank_.min_mm.z),
          glm::vec3(glm::vec2(bounds.max_mm) + margin_mm, blank_.max_mm.z)};
}

Bounds Relief::reach(const Bounds& changed) const {
  return widened(changed, blur_texels + offset_texels + 1);
}

void Relief::update(const Bounds& changed, const std::function<void(const Bounds&)>& draw) const {
  const Bounds on_map = changed.transformed(to_map_);
  const Rect rect{glm::vec2(on_map.min_mm) * float{side_texels},
                  glm::vec2(on_map.max_mm) * float{side_texels} + 1.0F};
  glDisable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  heights_.bind();
  scissor(rect);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT);
  glEnable(GL_BLEND);
  glBlendEquation(GL_MAX);
  height_.use();
  height_.set("to_map", to_map_);
  draw(widened(changed, 1));
  glBlendEquation(GL_FUNC_ADD);
  glDisable(GL_BLEND);

  blur_.use();
  const auto blur = [&](const Target& from, const Target& to, const glm::vec2& direction) {
    to.bind();
    scissor(rect.grown(blur_texels));
    from.bind_texture();
    blur_.set("direction", direction);
    screen_.draw();
  };
  blur(heights_, half_blurred_, {1, 0});
  blur(half_blurred_, blurred_, {0, 1});
}

void Relief::apply(const Shader& shader) const {
  blurred_.bind_texture();
  shader.set("to_map", to_map_);
  shader.set("map_offset_mm", offset_texels * texel_mm_);
  shader.set("map_height_texels", (blank_.max_mm.z - blank_.min_mm.z) / texel_mm_);
}

}  // namespace swarf::render
