#include <catch2/catch.hpp>
#include <glm/geometric.hpp>
#include <random>

#include "render/camera.hpp"
#include "render/mesh.hpp"

using namespace swarf::render;

namespace {

Camera random_camera(std::mt19937& random) {
  std::uniform_real_distribution<double> any(-1, 1);
  Camera camera;
  camera.resize({700 + 500 * any(random), 700 + 500 * any(random)});
  camera.set_angles(3 * any(random), 2 * any(random));
  camera.look_at({50 * any(random), 50 * any(random), 50 * any(random)}, 300 + 100 * any(random));
  return camera;
}

}  // namespace

TEST_CASE("A pixel's ray, project() and the OpenGL matrix agree") {
  std::mt19937 random(1);
  for (int i = 0; i < 50; ++i) {
    const Camera camera = random_camera(random);
    const glm::dvec2 pixel(random() % 200, random() % 200);
    const Ray ray = camera.ray(pixel);
    const glm::dvec3 point_mm = ray.origin_mm + 250.0 * ray.direction;
    CHECK(glm::distance(*camera.project(point_mm), pixel) < 1e-6);
    const glm::dvec4 clip = camera.view_projection() * glm::dvec4(point_mm, 1);
    CHECK((1 + clip.x / clip.w) * camera.size_px().x / 2 == Approx(pixel.x).margin(1e-6));
    CHECK((1 - clip.y / clip.w) * camera.size_px().y / 2 == Approx(pixel.y).margin(1e-6));
    CHECK_FALSE(camera.project(ray.origin_mm - ray.direction));
  }
}

TEST_CASE("Zooming keeps what is under the cursor, and panning follows the pointer") {
  std::mt19937 random(2);
  for (int i = 0; i < 50; ++i) {
    Camera camera = random_camera(random);
    const glm::dvec3 point_mm = camera.target_mm() + 9.0 * camera.right() - 4.0 * camera.up();
    const glm::dvec2 pixel = *camera.project(point_mm);
    const double distance_mm = camera.distance_mm();
    camera.zoom(3, pixel);
    CHECK(camera.distance_mm() < distance_mm);
    CHECK(glm::distance(*camera.project(point_mm), pixel) < 1e-6);
    camera.pan({20, -7});
    CHECK(glm::distance(*camera.project(point_mm), pixel + glm::dvec2(20, -7)) < 1e-6);
  }
}

TEST_CASE("A fitted box is all in the picture, and fills most of it one way") {
  std::mt19937 random(3);
  for (int i = 0; i < 100; ++i) {
    Camera camera = random_camera(random);
    const Bounds box{{-5, 7, -30}, {random() % 300, 8 + random() % 300, 0}};
    camera.fit(box.min_mm, box.max_mm);
    Bounds seen;
    for (int corner = 0; corner < 8; ++corner) {
      seen.include({*camera.project(box.corner_mm(corner)) / glm::dvec2(camera.size_px()), 0});
    }
    CHECK(std::min(seen.min_mm.x, seen.min_mm.y) > 0);
    CHECK(std::max(seen.max_mm.x, seen.max_mm.y) < 1);
    CHECK(std::max(seen.max_mm.x - seen.min_mm.x, seen.max_mm.y - seen.min_mm.y) > 0.8);
  }
}

TEST_CASE("Standard views show the axes as a drawing does") {
  const auto [name, right, up] =
      GENERATE(table<const char*, glm::dvec3, glm::dvec3>({{"top", {1, 0, 0}, {0, 1, 0}},
                                                           {"front", {1, 0, 0}, {0, 0, 1}},
                                                           {"right", {0, 1, 0}, {0, 0, 1}},
                                                           {"bottom", {1, 0, 0}, {0, -1, 0}}}));
  Camera camera;
  camera.set_view(standard_view(name).value());
  CHECK(glm::distance(camera.right(), right) < 1e-9);
  CHECK(glm::distance(camera.up(), up) < 1e-9);
  CHECK_FALSE(standard_view("sideways"));
}
