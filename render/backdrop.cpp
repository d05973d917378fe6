#include "render/backdrop.hpp"

#include <epoxy/gl.h>

#include <glm/geometric.hpp>

namespace swarf::render {

void Backdrop::draw(const Camera& camera, const Look& look) const {
  shader_.use(camera);
  const glm::dvec3 corner = camera.ray({camera.size_px().x, 0}).direction;
  const glm::dvec2 slope(glm::dot(corner, camera.right()), glm::dot(corner, camera.up()));
  shader_.set("corner_slope", glm::vec2(slope / glm::dot(corner, camera.forward())));
  const bool table = look.grid_mm > 0 && !look.blank.empty() && camera.eye_mm().z > look.blank.min_mm.z;
  const Bounds blank = table ? look.blank : Bounds{glm::vec3(0), glm::vec3(1)};
  shader_.set("table", table ? 1.0F : 0.0F);
  shader_.set("grid_mm", table ? look.grid_mm : 1.0F);
  shader_.set("blank_centre_mm", glm::vec3(glm::vec2(blank.min_mm + blank.max_mm) / 2.0F, blank.min_mm.z));
  shader_.set("blank_half_mm", glm::vec2(blank.max_mm - blank.min_mm) / 2.0F);
  shader_.set("light", look.light ? 1.0F : 0.0F);
  glDepthFunc(GL_LEQUAL);
  glDepthMask(GL_FALSE);
  screen_.draw();
  glDepthMask(GL_TRUE);
  glDepthFunc(GL_LESS);
}

}  // namespace swarf::render
