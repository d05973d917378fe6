#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>

#include "sim/cutter/profile.hpp"
#include "tests/tools/view/fixture.hpp"
#include "tools/swarf/view/chip_stream.hpp"
#include "tools/swarf/view/cut_model.hpp"
#include "tools/swarf/view/force_arrows.hpp"
#include "tools/swarf/view/path_trace.hpp"
#include "tools/swarf/view/tool_model.hpp"

using namespace swarf;
using namespace swarf::app;

namespace {

double area_mm2(const render::Mesh& mesh) {
  double sum = 0;
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const auto at = [&](std::size_t k) { return mesh.vertices[mesh.indices[i + k]].position_mm; };
    sum += glm::length(glm::cross(at(1) - at(0), at(2) - at(0))) / 2;
  }
  return sum;
}

double length_mm(const std::vector<render::Stroke>& strokes) {
  double sum = 0;
  for (const render::Stroke& stroke : strokes) sum += glm::distance(stroke.from_mm, stroke.to_mm);
  return sum;
}

}  // namespace

TEST_CASE("The drawn edges are where the force model has them") {
  sim::Tool tool = sim::typical_tool(sim::ToolShape::flat, 12);
  tool.flutes = GENERATE(1, 2, 3, 6);
  tool.helix_deg = GENERATE(0, 38);
  const double turn = GENERATE(1, -1);
  const double spindle_rad = 0.7;
  render::Mesh mesh;
  render::append(mesh, cutter_mesh(tool), spin_matrix(spindle_rad, turn < 0));
  int on_edges = 0;
  double worst_rad = 0;
  for (const render::Vertex& vertex : mesh.vertices) {
    const glm::vec3& p = vertex.position_mm;
    if (p.z > 20 || std::hypot(p.x, p.y) < 5.9999) continue;
    const double first_rad = spindle_rad - turn * p.z * std::tan(sim::radians(tool.helix_deg)) / 6;
    worst_rad = std::max(
        worst_rad, std::abs(std::remainder(std::atan2(p.x, p.y) - first_rad, sim::two_pi / tool.flutes)));
    ++on_edges;
  }
  CHECK(on_edges > 10 * tool.flutes);
  CHECK(worst_rad < 1e-4);
}

TEST_CASE("Every shape of tool stays inside its profile, and the holder fills its cylinder") {
  using enum sim::ToolShape;
  const sim::Tool tool = sim::typical_tool(GENERATE(flat, ball, bull, cone), 8);
  const sim::Profile profile(tool);
  const render::Mesh cutter = cutter_mesh(tool);
  CHECK(std::ranges::all_of(cutter.vertices, [&](const render::Vertex& vertex) {
    const glm::vec3& p = vertex.position_mm;
    return std::hypot(p.x, p.y) <= profile.at(profile.edge_at_height_mm(p.z)).radius_mm + 1e-3 &&
           std::abs(glm::length(vertex.normal) - 1) < 1e-3;
  }));
  CHECK(cutter.bounds().min_mm.z == 0);
  const render::Bounds holder = holder_mesh(tool).bounds();
  CHECK(holder.min_mm.z == Approx(tool.overhang_mm));
  CHECK(holder.max_mm.z == Approx(tool.overhang_mm + tool.holder_length_mm));
  CHECK(holder.max_mm.x == Approx(tool.holder_diameter_mm / 2));
}

TEST_CASE("The engagement of half a ball is a quarter sphere on the feed side") {
  const sim::Tool tool = sim::typical_tool(sim::ToolShape::ball, 10);
  const render::Mesh mesh = engagement_mesh(tool, {{0, sim::pi * 5 / 2, 0, sim::pi}}, 0);
  CHECK(area_mm2(mesh) == Approx(sim::pi * 25).epsilon(0.04));
  CHECK(mesh.bounds().min_mm.x > -1e-3);
}

TEST_CASE("The forming chip is as wide as the cut, and as long as the arc cut so far") {
  engine::Moment now = test::slot_cut_to(40).now;
  now.chips = {
      {.from_edge_mm = 5, .to_edge_mm = 9, .angle_rad = 1.2, .entry_rad = 0.2, .thickness_mm = 0.09}};
  const render::Mesh mesh = forming_chips_mesh(now, 1, 0);
  CHECK(mesh.bounds().max_mm.z - mesh.bounds().min_mm.z == Approx(4).epsilon(0.01));
  CHECK(area_mm2(mesh) == Approx(2 * 4 * 5 * 1.0).epsilon(0.05));  // both faces
  CHECK(chip_magnification(now) == 5);
}

TEST_CASE("One chip leaves for each tooth, and none in air") {
  engine::Moment now = test::slot_cut_to(40).now;
  ChipStream stream;
  for (int frame = 1; frame <= 40; ++frame)
    stream.advance(now, {.tooth_clock = 0.1 * frame, .teeth_elapsed = 0.1});
  CHECK(stream.meshes().size() == 4);
  CHECK(area_mm2(stream.meshes().back()) == Approx(2 * 4 * 5 * sim::pi).epsilon(0.08));
  now.conditions.engagement.clear();
  stream.advance(now, {.teeth_elapsed = 20});
  CHECK(stream.empty());
}

TEST_CASE("The spindle is shown truly when it is slow or paused, and never strobes") {
  engine::Snapshot snapshot = test::slot_cut_to(40);
  SpinClock clock;
  CHECK(clock.advance(snapshot, 0.05).angle_rad == 2);
  snapshot.playback = {.playing = true, .requested_speed = 0.01};
  CHECK_FALSE(clock.advance(snapshot, 0.05).blurred);
  snapshot.playback.requested_speed = sim::infinity;
  const Spin spin = clock.advance(snapshot, 0.1);
  CHECK(spin.blurred);
  CHECK(spin.angle_rad > 2);
  CHECK(spin.angle_rad < 2 + sim::pi / 2);
}

TEST_CASE("Arrows have the length that their scale says, and their components add up") {
  engine::Moment now = test::slot_cut_to(40).now;
  now.sample.force_n = {300, 0, -400};
  render::Camera camera;
  camera.set_view(render::StandardView::front);
  const ForceArrows forces = force_arrows(now, false, camera, {});
  REQUIRE(forces.arrows.size() == 3);
  const auto span = [&](int i) {
    return *camera.project(forces.arrows[i].to_mm) - *camera.project(forces.arrows[i].from_mm);
  };
  CHECK(glm::length(span(0)) / forces.scale_px * forces.scale_n == Approx(500));
  CHECK(glm::distance(span(0), span(1) + span(2)) < 1e-6);
  CHECK(span(1).x > 0);
  CHECK(span(2).y > 0);
  now.sample.force_n *= 0.8F;
  CHECK(force_arrows(now, false, camera, forces).scale_n == forces.scale_n);
  CHECK(force_arrows(now, true, camera, forces).arrows.front().force_n == Approx(std::hypot(40, 60, 20)));
}

TEST_CASE("The path is split at the tool") {
  const PathTrace path(*test::job_through({{0, 0, 0}, {80, 0, 0}, {80, 40, 0}}));
  const PathWindow window = path.window({.progress = 0.75});
  CHECK(path.is_whole(window));
  CHECK_FALSE(path.strays(window, {80, 20, 0}));
  CHECK(path.strays(window, {80, 20, -2}));
  const auto done = path.strokes(window.from_mm, window.now_mm, true);
  CHECK(length_mm(done) == Approx(100));
  CHECK(done.back().to_mm == glm::vec3(80, 20, 0));
  CHECK(length_mm(path.strokes(window.now_mm, window.to_mm, false)) == Approx(20));
  CHECK(length_mm(path.difference(path.window({.progress = 0.25}), window)) == Approx(60));
}

TEST_CASE("A path of very many moves needs few strokes") {
  std::vector<sim::Vec3> points_mm(200'000);
  for (std::size_t i = 0; i < points_mm.size(); ++i) {
    points_mm[i] = {45 + 25 * std::cos(1e-3 * i), 30 + 25 * std::sin(1e-3 * i), -1e-4 * i};
  }
  const PathTrace path(*test::job_through(points_mm));
  const PathWindow window = path.window({.progress = 0.5});
  const auto done = path.strokes(window.from_mm, window.now_mm, true);
  CHECK_FALSE(path.is_whole(window));
  CHECK(done.size() < 2000);
  CHECK(glm::distance(sim::Vec3(done.back().to_mm), points_mm[100'000]) < 0.05);
}

TEST_CASE("At an absurd feed, chips are drawn thinner and stay near the tool") {
  engine::Moment now = test::slot_cut_to(40).now;
  now.conditions.feed_mm_per_tooth = {200, 0, 0};
  now.load.max_chip_mm = now.chips.front().thickness_mm = 200;
  CHECK(chip_magnification(now) == Approx(0.002));
  CHECK(forming_chips_mesh(now, chip_magnification(now), 0).bounds().max_mm.x < 6);
  ChipStream stream;
  stream.advance(now, {.teeth_elapsed = 1});
  const render::Bounds chip = stream.meshes().at(0).bounds();
  CHECK(glm::distance(chip.min_mm, chip.max_mm) < 10);
}
