#include "sim/turning/bar.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <random>

using namespace swarf::sim;

TEST_CASE("a pass along a bar removes a tube, and leaves its feed marks") {
  Bar bar;
  const Bar blank = bar;
  bar.cut({}, {2, 23}, {-10, 23}, 0.2);
  const BarCut steady = bar.cut({}, {-10, 23}, {-30, 23}, 0.2);
  CHECK(steady.depth_mm == Approx(2));
  CHECK(steady.radius_mm == Approx(24));
  CHECK(steady.volume_mm3 == Approx(pi * (25 * 25 - 23 * 23) * 20));
  CHECK(blank.volume_mm3() == Approx(pi * 25 * 25 * 100));
  CHECK(bar.cut({}, {2, 23}, {-30, 23}, 0.1).area_mm2 == 0);
  for (const BarEdge& edge : bar.outline()) {
    if (edge.from_mm.x == 0 && edge.to_mm.x < 0) CHECK(edge.marks == FeedMarks{0.2, 0.8});
  }
}

TEST_CASE("many small steps cut what one long one does, and no more edges") {
  Bar whole;
  Bar stepped;
  const Vec2 from(2, 20);
  const Vec2 to(-40, 24);
  whole.cut({}, from, to, 0.1);
  for (int i = 0; i < 500; ++i)
    stepped.cut({}, glm::mix(from, to, i / 500.0), glm::mix(from, to, (i + 1) / 500.0), 0.1);
  CHECK(stepped.volume_mm3() == Approx(whole.volume_mm3()).epsilon(1e-7));
  CHECK(stepped.outline().size() <= whole.outline().size() + 2);
}

TEST_CASE("after any cuts the volumes add up, and the mesh is closed") {
  const std::vector<Insert> inserts{{},
                                    {.kind = InsertKind::grooving},
                                    {.kind = InsertKind::drill},
                                    {.leading_edge_deg = -87, .trailing_edge_deg = -32, .tip = {-1, 1}}};
  std::mt19937 random(3);
  const auto point = [&] {
    return Vec2(2 - 0.5 * static_cast<double>(random() % 120), 0.5 * static_cast<double>(random() % 56));
  };
  for (int trial = 0; trial < 30; ++trial) {
    Bar bar;
    double left_mm3 = bar.volume_mm3();
    for (int i = 0; i < 8; ++i) {
      const Insert& insert = inserts[random() % inserts.size()];
      const Vec2 from = point();
      left_mm3 -= bar.cut(insert, from, point(), 0.1).volume_mm3;
    }
    CHECK(bar.volume_mm3() == Approx(left_mm3));
    const TriangleMesh mesh = bar.mesh(12);
    CHECK(volume_mm3(mesh) == Approx(left_mm3 * 3 / pi));  // a dodecagon's share of its circle
    std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
    for (const auto& face : mesh.triangles) {
      for (int i = 0; i < 3; ++i)
        balance[std::minmax(face[i], face[(i + 1) % 3])] += face[i] < face[(i + 1) % 3] ? 1 : -1;
    }
    CHECK(std::ranges::all_of(balance, [](const auto& edge) { return edge.second == 0; }));
  }
}
