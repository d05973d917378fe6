// Parts of a picture, for redrawing only what has changed. Pixels count from the bottom left, as in OpenGL.
#pragma once

#include <cstdint>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <vector>

#include "render/mesh.hpp"

namespace swarf::render {

struct Rect {
  glm::ivec2 min{0};
  glm::ivec2 max{0};  // just outside

  bool empty() const { return min.x >= max.x || min.y >= max.y; }
  Rect grown(int margin) const { return empty() ? *this : Rect{min - margin, max + margin}; }
  bool overlaps(const Rect& other) const;
  bool operator==(const Rect&) const = default;
};

// The pixels that a box may cover, clipped to the picture. A margin allows for what is drawn wider than it
// is.
Rect screen_rect(const Bounds& bounds, const glm::mat4& view_projection, glm::ivec2 size_px,
                 int margin_px = 1);

// A set of a picture's square tiles.
class Tiles {
 public:
  static constexpr int side_px = 32;

  Tiles() = default;
  explicit Tiles(glm::ivec2 size_px);

  void add(const Rect& rect);
  void add_all() { add({{0, 0}, size_px_}); }
  // These three take a set of the same size.
  void add(const Tiles& other);
  void remove(const Tiles& other);
  void keep(const Tiles& other);

  bool empty() const;
  bool touches(const Rect& rect) const;
  // The first `count` tiles of the set, from the bottom.
  Tiles first(int count) const;
  // Few rectangles that cover the set exactly, without overlap.
  std::vector<Rect> rects() const;

 private:
  Rect tiles_under(const Rect& rect) const;

  glm::ivec2 size_px_{0};
  glm::ivec2 count_{0};
  std::vector<std::uint8_t> marks_;
};

}  // namespace swarf::render
