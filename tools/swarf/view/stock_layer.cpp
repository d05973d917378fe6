#include "tools/swarf/view/stock_layer.hpp"

#include <algorithm>

namespace swarf::app {
namespace {

constexpr std::size_t relief_level = 1;

render::Mesh to_mesh(const sim::SurfacePatch& patch, const StockMarks& marks) {
  render::Mesh mesh{.indices = patch.indices};
  mesh.vertices.reserve(patch.vertices.size());
  mesh.marks.reserve(patch.vertices.size());
  for (const sim::SurfaceVertex& v : patch.vertices) {
    mesh.vertices.push_back({v.position_mm, v.normal, v.move});
    mesh.marks.push_back(marks.at(v));
  }
  return mesh;
}

bool overlap_from_above(const render::Bounds& a, const render::Bounds& b) {
  return a.min_mm.x <= b.max_mm.x && b.min_mm.x <= a.max_mm.x && a.min_mm.y <= b.max_mm.y &&
         b.min_mm.y <= a.max_mm.y;
}

}  // namespace

void StockLayer::Chunk::draw(std::size_t level) {
  if (!meshes[level])
    meshes[level] = std::make_unique<render::GpuMesh>(to_mesh(source->levels[level], *marks));
  meshes[level]->draw();
}

StockLayer::Chunk StockLayer::make_chunk(const std::shared_ptr<const sim::SurfaceChunk>& source) const {
  Chunk chunk{source, marks_};
  for (const sim::SurfacePatch& patch : source->levels) {
    for (const sim::SurfaceVertex& vertex : patch.vertices) chunk.bounds.include(vertex.position_mm);
  }
  chunk.rect = rect_of(chunk.bounds);
  return chunk;
}

render::Rect StockLayer::rect_of(const render::Bounds& bounds) const {
  return render::screen_rect(bounds, view_projection_, camera_.size_px());
}

void StockLayer::set_blank(const render::Bounds& blank) {
  surface_.reset();
  chunks_.clear();
  relief_.cover(blank);
  update_relief(relief_.reach(blank));
}

void StockLayer::set_camera(const render::Camera& camera) {
  camera_ = camera;
  view_projection_ = camera.view_projection();
  for (Chunk& chunk : chunks_) chunk.rect = rect_of(chunk.bounds);
}

void StockLayer::set_surface(const engine::Snapshot& snapshot, render::Canvas& canvas) {
  const std::shared_ptr<const sim::SurfaceMesh>& surface = snapshot.surface;
  if (surface == surface_) return;
  surface_ = surface;
  marks_ = std::make_shared<StockMarks>(snapshot);
  render::Bounds changed;
  const auto touch = [&](const Chunk& chunk) {
    if (chunk.bounds.empty()) return;
    changed.include(chunk.bounds.min_mm);
    changed.include(chunk.bounds.max_mm);
    canvas.damage(chunk.rect);
    canvas.damage(rect_of(relief_.reach(chunk.bounds)));
  };
  std::vector<Chunk> next;
  next.reserve(surface->size());
  auto old = chunks_.begin();
  for (const auto& source : *surface) {
    for (; old != chunks_.end() && old->source->key <= source->key && old->source != source; ++old)
      touch(*old);
    if (old != chunks_.end() && old->source == source) {
      next.push_back(std::move(*old++));
    } else {
      touch(next.emplace_back(make_chunk(source)));
    }
  }
  std::for_each(old, chunks_.end(), touch);
  chunks_ = std::move(next);
  if (!changed.empty()) update_relief(changed);
}

void StockLayer::update_relief(const render::Bounds& changed) {
  relief_.update(changed, [&](const render::Bounds& region) {
    for (Chunk& chunk : chunks_) {
      if (overlap_from_above(chunk.bounds, region)) chunk.draw(relief_level);
    }
  });
}

std::size_t StockLayer::level_for(std::size_t most_triangles) const {
  for (std::size_t level = 0; level + 1 < levels; ++level) {
    std::size_t triangles = 0;
    for (const Chunk& chunk : chunks_) {
      if (!chunk.rect.empty()) triangles += chunk.source->levels[level].indices.size() / 3;
    }
    if (triangles <= most_triangles) return level;
  }
  return levels - 1;
}

void StockLayer::draw(const render::Tiles& tiles, std::size_t level) {
  // Nearest first, so that hidden pixels are never shaded.
  const glm::vec3 forward(camera_.forward());
  std::vector<std::pair<float, Chunk*>> seen;
  for (Chunk& chunk : chunks_) {
    if (tiles.touches(chunk.rect))
      seen.emplace_back(glm::dot(chunk.bounds.min_mm + chunk.bounds.max_mm, forward), &chunk);
  }
  std::ranges::sort(seen);
  shader_.use(camera_);
  relief_.apply(shader_);
  for (const auto& [depth, chunk] : seen) chunk->draw(level);
}

}  // namespace swarf::app
