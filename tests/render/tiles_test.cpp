#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

#include "render/camera.hpp"
#include "render/pacer.hpp"
#include "render/tiles.hpp"

using namespace swarf::render;

TEST_CASE("A set's rectangles cover each of its pixels once, and no others") {
  std::mt19937 random(4);
  const glm::ivec2 size_px(333, 201);
  for (int trial = 0; trial < 20; ++trial) {
    Tiles tiles(size_px);
    std::vector<Rect> added;
    for (int i = 0; i < 5; ++i) {
      const glm::ivec2 corner = glm::ivec2(random() % 400, random() % 260) - 40;
      tiles.add(added.emplace_back(Rect{corner, corner + glm::ivec2(random() % 120, random() % 120)}));
    }
    const std::vector<Rect> rects = tiles.rects();
    int wrong = 0;
    for (int y = 0; y < size_px.y; y += 8) {
      for (int x = 0; x < size_px.x; x += 8) {
        const glm::ivec2 start = glm::ivec2(x, y) / Tiles::side_px * Tiles::side_px;
        const Rect tile{start, glm::min(start + Tiles::side_px, size_px)};
        const bool wanted = std::ranges::any_of(added, [&](const Rect& r) { return r.overlaps(tile); });
        const auto covers = [&](const Rect& r) { return r.overlaps({{x, y}, {x + 1, y + 1}}); };
        wrong += std::ranges::count_if(rects, covers) != (wanted ? 1 : 0);
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("A box's rectangle holds every point of it that is seen, even when the eye is inside it") {
  std::mt19937 random(5);
  std::uniform_real_distribution<float> share(0, 1);
  const Bounds box{{-40, -5, -3}, {40, 5, 3}};
  int seen = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Camera camera;
    camera.set_angles(7 * share(random), share(random) - 0.5);
    camera.look_at({0, 0, 0}, 3 + 100 * share(random));
    const Rect rect = screen_rect(box, camera.view_projection(), camera.size_px());
    for (int i = 0; i < 30; ++i) {
      const glm::vec3 part(share(random), share(random), share(random));
      const auto pixel = camera.project(glm::mix(box.min_mm, box.max_mm, part));
      if (!pixel) continue;
      const glm::ivec2 at = glm::floor(glm::dvec2(pixel->x, camera.size_px().y - pixel->y));
      if (!Rect{{0, 0}, camera.size_px()}.overlaps({at, at + 1})) continue;
      ++seen;
      REQUIRE(rect.overlaps({at, at + 1}));
    }
  }
  CHECK(seen > 500);
}

TEST_CASE("The pacer settles on the best effort that meets its budget") {
  const auto settled = [](std::size_t first, std::array<double, efforts.size()> frame_s) {
    Pacer pacer(first, 0.03);
    const auto step = [&] { return std::ranges::find(efforts, pacer.effort()) - efforts.begin(); };
    for (int frame = 0; frame < 500; ++frame) pacer.record(frame_s.at(step()));
    return step();
  };
  CHECK(settled(0, {0.2, 0.08, 0.05, 0.02, 0.01}) == 3);
  CHECK(settled(4, {0.004, 0.002, 0.002, 0.001, 0.001}) == 0);
  CHECK(settled(0, {1, 1, 1, 1, 1}) == 4);
}
