#include "render/strokes.hpp"

#include <epoxy/gl.h>

#include <algorithm>
#include <glm/geometric.hpp>

namespace swarf::render {
namespace {

constexpr double dash_period_px = 9;

// Turns strokes into strips that face the eye. A vertex's normal holds (pixels across, dashes along, 0).
class Ribbons {
 public:
  Ribbons(const Camera& camera, const StrokePass::Look& look)
      : eye_mm_(camera.eye_mm()),
        forward_(camera.forward()),
        near_mm_(camera.near_mm()),
        pixel_slope_(camera.mm_per_pixel(camera.target_mm()) / camera.distance_mm()),
        dash_mm_(dash_period_px * camera.mm_per_pixel(camera.target_mm())),
        reach_px_(look.width_px / 2 + 0.5F),
        lift_mm_(look.lift_mm) {}

  void add(const Stroke& stroke, Mesh& mesh) const {
    const glm::vec3 run_mm = stroke.to_mm - stroke.from_mm;
    const glm::vec2 depths_mm(depth_mm(stroke.from_mm), depth_mm(stroke.to_mm));
    const glm::vec3 side = glm::cross(run_mm, stroke.from_mm - eye_mm_);
    if (std::max(depths_mm.x, depths_mm.y) <= near_mm_ || glm::length(side) < 1e-12F) return;
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (const int end : {0, 1}) {
      const float part =
          depths_mm[end] >= near_mm_ ? end : (near_mm_ - depths_mm.x) / (depths_mm.y - depths_mm.x);
      const glm::vec3 point_mm = lifted(stroke.from_mm + part * run_mm);
      const float dashes =
          stroke.dashed ? (stroke.dash_start_mm + part * glm::length(run_mm)) / dash_mm_ : 0.25F;
      for (const float across_px : {-reach_px_, reach_px_}) {
        const glm::vec3 shift_mm = glm::normalize(side) * across_px * pixel_slope_ * depth_mm(point_mm);
        mesh.vertices.push_back({point_mm + shift_mm, {across_px, dashes, 0}, stroke.colour});
      }
    }
    for (const std::uint32_t corner : {0, 1, 2, 2, 1, 3}) mesh.indices.push_back(first + corner);
  }

  float reach_px() const { return reach_px_; }

 private:
  float depth_mm(const glm::vec3& point_mm) const { return glm::dot(point_mm - eye_mm_, forward_); }

  glm::vec3 lifted(const glm::vec3& point_mm) const {
    const float part = lift_mm_ / depth_mm(point_mm) + 3 * reach_px_ * pixel_slope_;
    return glm::mix(point_mm, eye_mm_, std::min(part, 0.5F));
  }

  glm::vec3 eye_mm_;
  glm::vec3 forward_;
  float near_mm_;
  float pixel_slope_;
  float dash_mm_;
  float reach_px_;
  float lift_mm_;
};

}  // namespace

Rect stroke_rect(const Stroke& stroke, const StrokePass::Look& look, const glm::mat4& view_projection,
                 glm::ivec2 size_px) {
  const Bounds bounds{glm::min(stroke.from_mm, stroke.to_mm), glm::max(stroke.from_mm, stroke.to_mm)};
  return screen_rect(bounds, view_projection, size_px, static_cast<int>(look.width_px) + 2);
}

void StrokePass::draw(const Camera& camera, const Canvas& canvas, std::span<const Rect> rects,
                      std::span<const Stroke> strokes, const Look& look) {
  if (strokes.empty()) return;
  const Ribbons ribbons(camera, look);
  const glm::mat4 view_projection(camera.view_projection());
  std::vector<Mesh> meshes(rects.size());
  for (const Stroke& stroke : strokes) {
    const Rect covered = stroke_rect(stroke, look, view_projection, camera.size_px());
    for (std::size_t i = 0; i < rects.size(); ++i) {
      if (covered.overlaps(rects[i])) ribbons.add(stroke, meshes[i]);
    }
  }
  shader_.use(camera);
  shader_.set("reach_px", ribbons.reach_px());
  glEnable(GL_BLEND);
  glDisable(GL_CULL_FACE);
  glDepthMask(GL_FALSE);
  for (const bool hidden : {true, false}) {
    if (hidden && look.hidden_opacity <= 0) continue;
    glDepthFunc(hidden ? GL_GEQUAL : GL_LESS);
    shader_.set("opacity", hidden ? look.hidden_opacity : 1);
    for (std::size_t i = 0; i < rects.size(); ++i) {
      canvas.clip(rects[i]);
      quads_.upload(meshes[i]);
      quads_.draw();
    }
  }
  glDepthMask(GL_TRUE);
}

}  // namespace swarf::render
