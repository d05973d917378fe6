#include "render/plot.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <random>

using namespace swarf::render;

namespace {

using Labels = std::vector<std::string>;
using Points = std::vector<PlotPoint>;
constexpr ImU32 red = IM_COL32(255, 0, 0, 255);

Labels labels(const PlotScale& scale, int intervals, double base_step = 0) {
  Labels found;
  for (const PlotTick& tick : plot_ticks(scale, intervals, base_step)) {
    if (!tick.label.empty()) found.push_back(tick.label);
  }
  return found;
}

// ImGui with nothing to draw on: a 600×400 window whose vertices can be inspected.
class Canvas {
 public:
  Canvas() : context_(ImGui::CreateContext()) {
    ImGui::SetCurrentContext(context_);
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.DisplaySize = {600, 400};
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.Fonts->Build();
  }
  ~Canvas() { ImGui::DestroyContext(context_); }

  PlotResult frame(Plot plot) {
    ImGui::NewFrame();
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({600, 400});
    ImGui::Begin("canvas", nullptr, ImGuiWindowFlags_NoDecoration);
    const PlotResult result = plot.show();
    const auto& drawn = ImGui::GetWindowDrawList()->VtxBuffer;
    vertices.assign(drawn.begin(), drawn.end());
    ImGui::End();
    ImGui::Render();
    return result;
  }

  PlotResult press(const Plot& plot, const ImVec2& at) {
    ImGui::GetIO().MousePos = at;
    frame(plot);
    ImGui::GetIO().MouseDown[0] = true;
    const PlotResult result = frame(plot);
    ImGui::GetIO().MouseDown[0] = false;
    frame(plot);
    return result;
  }

  std::vector<ImDrawVert> vertices;

 private:
  ImGuiContext* context_;
};

}  // namespace

TEST_CASE("plot ticks are round numbers") {
  CHECK(labels({0, 10}, 5) == Labels{"0", "2", "4", "6", "8", "10"});
  CHECK(labels({-0.12, 0.31}, 5) == Labels{"-0.1", "0", "0.1", "0.2", "0.3"});
  CHECK(labels({0, 2e7}, 2) == Labels{"0", "1e7", "2e7"});
  CHECK(labels({1000.01, 1000.03}, 2) == Labels{"1000.01", "1000.02", "1000.03"});
  CHECK(labels({-720, 0}, 5, 90) == Labels{"-720", "-540", "-360", "-180", "0"});
  CHECK(labels({0.1, 100, true}, 4) == Labels{"0.1", "1", "10", "100"});
  CHECK(labels({1, 10, true}, 4) == Labels{"1", "2", "5", "10"});
}

TEST_CASE("plot ticks lie in any range, with labels that read back") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int i = 0; i < 500; ++i) {
    const double span = std::pow(10.0, 9 * unit(random));
    const double low = 100 * span * unit(random);
    const auto ticks = plot_ticks({low, low + span}, 6);
    REQUIRE((ticks.size() >= 2 && ticks.size() <= 7));
    for (const PlotTick& tick : ticks) {
      REQUIRE(std::abs(tick.value - (low + span / 2)) <= span * 0.5001);
      REQUIRE(std::abs(std::stod(tick.label) - tick.value) < span * 1e-6);
    }
  }
}

TEST_CASE("a log scale puts the geometric mean in the middle") {
  const PlotScale scale{1, 100, true, 300, 100};
  CHECK(scale.to_screen(10) == Approx(200));
  CHECK(scale.to_data(200) == Approx(10));
  CHECK(std::isfinite(scale.to_screen(0)));
}

TEST_CASE("decimation keeps single-sample peaks and breaks at gaps") {
  Points points(200000);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {i, std::sin(i)};
  points[12345].y = 9;
  points[54321].y = -7;
  points[150000].y = NAN;
  const auto lines = decimate(points, {{0, 200000, false, 0, 100}, {0, 1, false, 0, 1}});
  REQUIRE(lines.size() == 2);
  CHECK(lines[0].size() + lines[1].size() <= 4 * 102);
  const auto [lowest, highest] = std::ranges::minmax(lines[0], {}, &ImVec2::y);
  CHECK(lowest.y == -7);
  CHECK(highest.y == 9);
}

TEST_CASE("hovering finds a curve's value by x, and a dot only within reach") {
  const PlotTransform transform{{0, 10, false, 0, 100}, {0, 10, false, 100, 0}};
  PlotItem item{.series = Points{{1, 1}, {5, 9}, {9, 2}}};
  CHECK(hovered_point(item, transform, {55, 95}, 10) == PlotPoint(5, 9));
  item.kind = PlotItem::Kind::scatter;
  CHECK_FALSE(hovered_point(item, transform, {55, 95}, 10));
  CHECK(hovered_point(item, transform, {88, 83}, 10) == PlotPoint(9, 2));
}

TEST_CASE("a plot reports clicks in data units") {
  Canvas canvas;
  Plot plot("p", {.x = {.min = 0, .max = 100}, .y = {.min = 1, .max = 1000, .log = true}});
  const PlotResult before = canvas.frame(plot);
  CHECK_FALSE(before.mouse);
  const PlotResult after = canvas.press(plot, before.transform.to_screen({25, 10}));
  REQUIRE(after.clicked);
  CHECK(after.mouse->x == Approx(25).margin(0.3));
  CHECK(after.mouse->y == Approx(10).epsilon(0.03));
}

TEST_CASE("a click on the legend hides a series, and the axes close in on the rest") {
  Canvas canvas;
  Plot plot("p", {});
  plot.line("small", Points{{0, 0}, {1, 1}}, red);
  plot.line("large", Points{{0, 0}, {1, 1000}}, red);
  CHECK(canvas.frame(plot).transform.y.max >= 1000);
  canvas.press(plot, {570, 14});
  CHECK(canvas.frame(plot).transform.y.max < 2);
}

TEST_CASE("equal aspect makes a circle round") {
  Canvas canvas;
  Plot plot("p", {.equal_aspect = true});
  plot.scatter("", Points{{-1, -3}, {1, 3}}, red);
  const PlotTransform transform = canvas.frame(plot).transform;
  const ImVec2 origin = transform.to_screen({0, 0});
  const ImVec2 corner = transform.to_screen({1, 1});
  CHECK(corner.x - origin.x == Approx(origin.y - corner.y).epsilon(1e-3));
  CHECK(transform.y.max >= 3);
}

TEST_CASE("a band covers the area between its curves") {
  Canvas canvas;
  Plot plot("p", {.x = {.min = 0, .max = 10}, .y = {.min = 0, .max = 10}});
  plot.band("", Points{{2, 1}, {8, 1}}, Points{{2, 5}, {8, 5}}, red);
  const PlotTransform transform = canvas.frame(plot).transform;
  std::erase_if(canvas.vertices, [](const ImDrawVert& vertex) { return vertex.col != red; });
  REQUIRE(canvas.vertices.size() == 4);
  for (const ImDrawVert& vertex : canvas.vertices) {
    const PlotPoint point = transform.to_data(vertex.pos);
    CHECK(std::abs(point.x - 5) == Approx(3));
    CHECK(std::abs(point.y - 3) == Approx(2));
  }
}

TEST_CASE("awkward data still gives a finite picture") {
  const Points points = GENERATE(Points{}, Points{{3, 3}}, Points{{0, 0}, {0, 0}}, Points{{-1, -5}, {2, -5}},
                                 Points{{NAN, 1}, {1, INFINITY}}, Points{{1e-30, 1e30}, {1e30, 1e-30}});
  const bool log = GENERATE(false, true);
  Canvas canvas;
  Plot plot("p", {.x = {.title = "x", .log = log}, .y = {.title = "y", .log = log}});
  plot.line("line", points, red);
  plot.scatter("dots", points, red);
  plot.band("band", points, points, red);
  plot.marker("here", {1, 1}, red);
  plot.horizontal_line("limit", NAN, red);
  const PlotTransform transform = canvas.press(plot, {300, 200}).transform;
  CHECK(transform.x.min < transform.x.max);
  CHECK(transform.y.min < transform.y.max);
  CHECK(std::ranges::all_of(canvas.vertices, [](auto& v) { return std::isfinite(v.pos.x + v.pos.y); }));
}
