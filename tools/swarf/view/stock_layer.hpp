// The stock's chunks on the GPU, and where each is in the picture.
#pragma once

#include <array>
#include <memory>

#include "render/canvas.hpp"
#include "render/relief.hpp"
#include "tools/swarf/view/stock_marks.hpp"

namespace swarf::app {

class StockLayer {
 public:
  // Forgets the surface.
  void set_blank(const render::Bounds& blank);
  void set_camera(const render::Camera& camera);
  // Takes the chunks that differ from the last surface's, and damages the part of the canvas that they
  // affect.
  void set_surface(const engine::Snapshot& snapshot, render::Canvas& canvas);

  bool has_chatter_marks() const { return marks_ && marks_->any_chatter(); }

  // The finest level of detail with no more than this many triangles in view, or else the coarsest.
  std::size_t level_for(std::size_t most_triangles) const;
  // The chunks that touch these tiles.
  void draw(const render::Tiles& tiles, std::size_t level);

 private:
  static constexpr std::size_t levels = sim::detail_strides.size();

  struct Chunk {
    std::shared_ptr<const sim::SurfaceChunk> source;
    std::shared_ptr<const StockMarks> marks;  // as they were when it was cut
    render::Bounds bounds;
    render::Rect rect;
    std::array<std::unique_ptr<render::GpuMesh>, levels> meshes;  // uploaded when first drawn

    void draw(std::size_t level);
  };

  Chunk make_chunk(const std::shared_ptr<const sim::SurfaceChunk>& source) const;
  render::Rect rect_of(const render::Bounds& bounds) const;
  void update_relief(const render::Bounds& changed);

  std::shared_ptr<const sim::SurfaceMesh> surface_;
  std::shared_ptr<const StockMarks> marks_;
  std::vector<Chunk> chunks_;  // in order of key
  render::Camera camera_;
  glm::mat4 view_projection_{1};
  render::Relief relief_;
  render::Shader shader_{"stock.vert", "stock.frag"};
};

}  // namespace swarf::app
