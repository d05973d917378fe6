#include "render/solids.hpp"

#include <epoxy/gl.h>

#include <glm/matrix.hpp>

namespace swarf::render {
namespace {

void enable(GLenum feature, bool on) { (on ? glEnable : glDisable)(feature); }

}  // namespace

Bounds Bend::reach(const Bounds& bounds) const {
  if (bounds.empty()) return bounds;
  Bounds result;
  for (const glm::vec3& offset_mm : offsets_mm) {
    result.include(bounds.min_mm + offset_mm);
    result.include(bounds.max_mm + offset_mm);
  }
  return result;
}

void SolidPass::draw(const Camera& camera, std::span<const Solid> solids) const {
  shader_.use(camera);
  for (const Solid& solid : solids) {
    shader_.set("placement", solid.placement);
    shader_.set("bend_mm", solid.bend.offsets_mm);
    shader_.set("bend_length_mm", solid.bend.length_mm);
    shader_.set("metal", solid.metal);
    enable(GL_CULL_FACE, !solid.two_sided);
    glFrontFace(glm::determinant(solid.placement) < 0 ? GL_CW : GL_CCW);
    glDepthRange(0, solid.on_top ? 0.01 : 1);
    if (solid.hidden_opacity > 0) draw_layer(solid, GL_GREATER, solid.hidden_opacity);
    draw_layer(solid, GL_LESS, solid.opacity);
  }
  glFrontFace(GL_CCW);
  glDepthRange(0, 1);
  glDepthMask(GL_TRUE);
}

void SolidPass::draw_layer(const Solid& solid, unsigned depth_test, float opacity) const {
  glDepthFunc(depth_test);
  glDepthMask(depth_test == GL_LESS && opacity >= 1);
  enable(GL_BLEND, opacity < 1);
  shader_.set("opacity", opacity);
  solid.mesh->draw();
}

}  // namespace swarf::render
