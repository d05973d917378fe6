#include "render/tiles.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <glm/common.hpp>

namespace swarf::render {

bool Rect::overlaps(const Rect& other) const {
  return !Rect{glm::max(min, other.min), glm::min(max, other.max)}.empty();
}

// Flattened, as -O2 leaves GLM's products as calls.
[[gnu::flatten]] Rect screen_rect(const Bounds& bounds, const glm::mat4& view_projection, glm::ivec2 size_px,
                                  int margin_px) {
  if (bounds.empty()) return {};
  std::array<glm::vec4, 8> corners{};
  for (int i = 0; i < 8; ++i) corners[i] = view_projection * glm::vec4(bounds.corner_mm(i), 1);
  Bounds seen;
  const auto past_near_plane = [](const glm::vec4& clip) { return clip.z + clip.w; };
  for (int i = 0; i < 8; ++i) {
    const float here = past_near_plane(corners[i]);
    if (here < 0) continue;
    seen.include(glm::vec3(corners[i]) / corners[i].w);
    for (const int axis : {1, 2, 4}) {
      const float there = past_near_plane(corners[i ^ axis]);
      if (there >= 0) continue;
      const glm::vec4 crossing = glm::mix(corners[i], corners[i ^ axis], here / (here - there));
      seen.include(glm::vec3(crossing) / crossing.w);
    }
  }
  if (seen.empty()) return {};
  const glm::vec2 size(size_px);
  const auto pixel = [&](const glm::vec3& device, float shift_px) {
    return glm::ivec2(glm::clamp((glm::vec2(device) + 1.0F) * size / 2.0F + shift_px, glm::vec2(0), size));
  };
  return {pixel(seen.min_mm, -margin_px), pixel(seen.max_mm, margin_px + 1)};
}

Tiles::Tiles(glm::ivec2 size_px)
    : size_px_(size_px), count_((size_px + side_px - 1) / side_px), marks_(count_.x * count_.y) {}

Rect Tiles::tiles_under(const Rect& rect) const {
  const Rect clipped{glm::max(rect.min, 0), glm::min(rect.max, size_px_)};
  if (clipped.empty()) return {};
  return {clipped.min / side_px, (clipped.max + side_px - 1) / side_px};
}

void Tiles::add(const Rect& rect) {
  const Rect under = tiles_under(rect);
  for (int y = under.min.y; y < under.max.y; ++y) {
    std::fill_n(marks_.begin() + y * count_.x + under.min.x, under.max.x - under.min.x, 1);
  }
}

void Tiles::add(const Tiles& other) {
  std::ranges::transform(marks_, other.marks_, marks_.begin(), std::bit_or{});
}

void Tiles::remove(const Tiles& other) {
  std::ranges::transform(marks_, other.marks_, marks_.begin(), std::greater{});
}

void Tiles::keep(const Tiles& other) {
  std::ranges::transform(marks_, other.marks_, marks_.begin(), std::bit_and{});
}

bool Tiles::empty() const { return std::ranges::find(marks_, 1) == marks_.end(); }

bool Tiles::touches(const Rect& rect) const {
  const Rect under = tiles_under(rect);
  for (int y = under.min.y; y < under.max.y; ++y) {
    for (int x = under.min.x; x < under.max.x; ++x) {
      if (marks_[y * count_.x + x]) return true;
    }
  }
  return false;
}

Tiles Tiles::first(int count) const {
  Tiles result = *this;
  for (std::uint8_t& mark : result.marks_) {
    if (mark && count-- <= 0) mark = 0;
  }
  return result;
}

std::vector<Rect> Tiles::rects() const {
  std::vector<Rect> result;
  for (int y = 0; y < count_.y; ++y) {
    const auto row = marks_.begin() + y * count_.x;
    const auto row_end = row + count_.x;
    for (auto start = std::find(row, row_end, 1); start != row_end;) {
      const auto end = std::find(start, row_end, 0);
      const Rect run{glm::ivec2(start - row, y) * side_px,
                     glm::min(glm::ivec2(end - row, y + 1) * side_px, size_px_)};
      const auto below = std::ranges::find_if(result, [&](const Rect& rect) {
        return rect.max.y == run.min.y && rect.min.x == run.min.x && rect.max.x == run.max.x;
      });
      if (below == result.end()) {
        result.push_back(run);
      } else {
        below->max.y = run.max.y;
      }
      start = std::find(end, row_end, 1);
    }
  }
  return result;
}

}  // namespace swarf::render
