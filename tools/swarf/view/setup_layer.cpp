#include "tools/swarf/view/setup_layer.hpp"

#include "sim/solid/mesh.hpp"

namespace swarf::app {
namespace {

render::Mesh faceted(std::span<const std::shared_ptr<const sim::TriangleMesh>> solids,
                     render::Colour colour) {
  render::Mesh mesh;
  for (const auto& solid : solids) {
    for (const sim::TriangleMesh::Face& face : solid->triangles) {
      const auto [a, b, c] = solid->corners_mm(face);
      const sim::Vec3 normal = glm::cross(b - a, c - a);
      if (normal == sim::Vec3(0)) continue;
      for (const sim::Vec3& corner_mm : {a, b, c}) {
        mesh.indices.push_back(mesh.vertices.size());
        mesh.vertices.push_back({corner_mm, glm::normalize(normal), colour});
      }
    }
  }
  return mesh;
}

}  // namespace

void SetupLayer::draw(const engine::Job& job, bool show_design, const render::Camera& camera,
                      const render::Canvas& canvas, std::span<const render::Rect> rects) {
  const auto draw_solid = [&](const render::Solid& solid) {
    const render::Rect covered =
        render::screen_rect(solid.bounds(), camera.view_projection(), camera.size_px());
    for (const render::Rect& rect : rects) {
      if (!rect.overlaps(covered)) continue;
      canvas.clip(rect);
      pass_.draw(camera, {&solid, 1});
    }
  };
  if (!job.clamp_meshes.empty()) {
    if (clamp_sources_ != job.clamp_meshes) clamps_.upload(faceted(job.clamp_meshes, clamp_colour));
    clamp_sources_ = job.clamp_meshes;
    draw_solid({.mesh = &clamps_, .metal = 0.45F});
  }
  if (show_design && job.design) {
    if (design_source_ != job.design) design_.upload(faceted({&job.design, 1}, design_colour));
    design_source_ = job.design;
    // Lifted towards the eye, so that a face that it shares with the stock does not flicker.
    glm::mat4 lift(1);
    lift[3] = glm::vec4(-1e-4 * camera.distance_mm() * camera.forward(), 1);
    draw_solid(
        {.mesh = &design_, .placement = lift, .metal = 0.4F, .opacity = 0.5F, .hidden_opacity = 0.36F});
  }
}

}  // namespace swarf::app
