#include "render/canvas.hpp"

#include <epoxy/gl.h>

#include <algorithm>
#include <glm/common.hpp>
#include <utility>

namespace swarf::render {
namespace {

constexpr int smoothing_reach_px = 3;

// Larger pictures have pixels too small to need it, and would take gigabytes.
bool can_supersample(glm::ivec2 size_px) {
  return size_px.x * size_px.y <= 2560 * 1600 &&
         2 * std::max(size_px.x, size_px.y) <= Target::largest_side_px();
}

}  // namespace

void Canvas::configure(glm::ivec2 size_px, Smoothing smoothing) {
  const int most_samples = can_supersample(size_px) ? 2 : 1;
  if (smoothing == Smoothing::supersampled && most_samples == 1) smoothing = Smoothing::edges;
  const int samples = smoothing == Smoothing::supersampled ? 2 : 1;
  if (size_px != size_px_) {
    still_.emplace(size_px * most_samples, Target::Format::colour_and_depth);
    both_.emplace(size_px * most_samples, Target::Format::colour_and_depth);
    picture_.emplace(size_px, Target::Format::colour);
    stale_ = repaint_ = covered_ = Tiles(size_px);
    size_px_ = size_px;
    damage_all();
  } else if (samples < samples_) {
    damage_all();  // smoothing edges reads neighbouring tiles, so all must be at one scale
  } else if (smoothing > smoothing_) {
    refine_all();
  }
  smoothing_ = smoothing;
  samples_ = samples;
}

void Canvas::damage(const Rect& rect) {
  stale_.add(rect);
  repaint_.add(rect.grown(smoothing_reach_px));
}

void Canvas::damage_all() { damage({{0, 0}, size_px_}); }

void Canvas::cover(const Rect& rect) { covered_.add(rect.grown(smoothing_reach_px)); }

void Canvas::clip(const Rect& rect) const { scissor(in_samples(rect)); }

void Canvas::begin(const Target& target) const {
  target.bind();
  glViewport(0, 0, size_px_.x * samples_, size_px_.y * samples_);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LESS);
  glDepthMask(GL_TRUE);
  glEnable(GL_CULL_FACE);
  glDisable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

void Canvas::paint(const Painters& painters, int refine_tiles) {
  repaint_.add(covered_);
  Tiles waiting = stale_;
  waiting.remove(repaint_);
  repaint_.add(waiting.first(refine_tiles));

  Tiles redraw = repaint_;
  redraw.keep(stale_);
  stale_.remove(redraw);
  if (!redraw.empty()) {
    begin(*still_);
    for (const Rect& rect : redraw.rects()) {
      clip(rect);
      glClear(GL_DEPTH_BUFFER_BIT);
    }
    begin(*still_);
    painters.still(redraw);
  }

  const std::vector<Rect> rects = repaint_.rects();
  for (const Rect& rect : rects) still_->copy_to(*both_, in_samples(rect));
  begin(*both_);
  painters.moving();
  resolve(rects);
  // What the moving layer covers now must be restored in the next frame.
  repaint_ = std::exchange(covered_, Tiles(size_px_));
  glDisable(GL_SCISSOR_TEST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void Canvas::resolve(const std::vector<Rect>& rects) const {
  glDisable(GL_DEPTH_TEST);
  glDisable(GL_BLEND);
  if (smoothing_ == Smoothing::none) {
    for (const Rect& rect : rects) both_->copy_to(*picture_, rect);
    return;
  }
  picture_->bind();
  both_->bind_texture();
  const Shader& shader = smoothing_ == Smoothing::edges ? smooth_edges_ : average_;
  shader.use();
  shader.set("texel", 1.0F / glm::vec2(both_->size_px()));
  shader.set("size_px", glm::vec2(size_px_));
  for (const Rect& rect : rects) {
    scissor(rect);
    screen_.draw();
  }
}

Image Canvas::image() const {
  picture_->bind();
  Image image = read_framebuffer(size_px_);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  return image;
}

float Canvas::depth_at(glm::ivec2 pixel) const {
  const Rect rect{pixel, pixel + 1};
  if (!rect.overlaps({{0, 0}, size_px_}) || stale_.touches(rect)) return 1;
  float depth = 1;
  still_->bind();
  glReadPixels(pixel.x * samples_, pixel.y * samples_, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  return depth;
}

}  // namespace swarf::render
