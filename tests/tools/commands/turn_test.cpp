#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/tools/commands/json.hpp"

using namespace swarf::test;

TEST_CASE("turn gives the totals of the scene hard-turning") {
  const ScratchFolder folder;
  const auto fixed =
      json_of({"turn", "hard-turning", "--controller", "fixed", "--csv", folder.path("t.csv")});
  CHECK(number(fixed["life_s"]) == Approx(497).epsilon(0.01));
  CHECK(number(fixed["volume_cm3"]) == Approx(364).epsilon(0.01));
  CHECK(number(fixed["performance_area"]) == Approx(323).epsilon(0.01));
  CHECK(std::ranges::count(read_bytes(folder.path("t.csv")), '\n') == 1 + std::ceil(number(fixed["life_s"])));

  const auto nine = json_of({"turn", "hard-turning", "--controller", "nine-point"});
  CHECK(number(nine["first_move"]["speed_m_per_min"]) == Approx(176));
  CHECK(number(nine["first_candidates"][0]["performance"]) == Approx(0.3712).epsilon(0.002));

  const auto tracking = json_of({"turn", "hard-turning", "--controller", "tracking"});
  CHECK(number(tracking["volume_cm3"]) > 1.8 * number(fixed["volume_cm3"]));
  CHECK(number(tracking["max_temperature_c"]) <= 505);
  CHECK(number(tracking["max_ra_um"]) <= 20);
  CHECK(number(json_of({"run", "hard-turning"})["removed_volume_mm3"]) ==
        Approx(1000 * number(tracking["volume_cm3"])));
}

TEST_CASE("run turns a lathe program, and says that it is one") {
  const ScratchFolder folder;
  folder.write("shaft.nc", "G18 G21 G7 G95\nG97 S1000 M3\nG0 X16 Z2\nG1 Z-30 F0.2\nG1 X24\nM2\n");
  const std::string scene = folder.write("shaft.toml", R"(
    program.file = "shaft.nc"
    [turning]
    bar_diameter_mm = 20
    bar_length_mm = 60
    bar_face_z_mm = 0
    insert = [{ nose_radius_mm = 0, leading_edge_deg = 90 }])");
  const auto result = json_of({"run", scene, "--stl", folder.path("shaft.stl")});
  CHECK(result["lathe"] == true);
  CHECK(number(result["removed_volume_mm3"]) == Approx(std::numbers::pi * (100 - 64) * 30).epsilon(1e-3));
  CHECK(number(result["cycle_time_s"]) == Approx(36.0 / 200 * 60).margin(0.5));
  CHECK(result["collisions"].empty());
  CHECK(std::ranges::any_of(result["profile"][0], [](const auto& point) {
    return number(point["z_mm"]) == Approx(-30).margin(0.01) &&
           number(point["radius_mm"]) == Approx(8).margin(0.01);
  }));
  const auto solid = json_of({"run", "side-cut", "--geometry-only", "--set", "stock.voxel_mm=0.5", "--set",
                              "stock.mesh=" + folder.path("shaft.stl")});
  CHECK(number(solid["stock_volume_mm3"]) + number(solid["removed_volume_mm3"]) ==
        Approx(number(result["stock_volume_mm3"])).epsilon(0.01));
  CHECK_THAT(run_swarf({"run", scene}).out, Catch::Contains("lathe program"));
}

TEST_CASE("Commands refuse a scene of the other process") {
  const ScratchFolder folder;
  const std::vector<std::vector<std::string>> milling{{"cut"},
                                                      {"optimise"},
                                                      {"lobes", "--rpm", "3000"},
                                                      {"report", "-o", folder.path("out.html")},
                                                      {"feeds", "-o", folder.path("out.nc")}};
  for (std::vector<std::string> arguments : milling) {
    arguments.insert(arguments.begin() + 1, "hard-turning");
    const Outcome outcome = run_swarf(arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Catch::Contains("lathe job"));
  }
  CHECK(run_swarf({"tool", "hard-turning"}).status == 2);
  CHECK_THAT(run_swarf({"turn", "side-cut"}).err, Catch::Contains("no [turning]"));
  CHECK_THAT(run_swarf({"turn", "hard-turning", "--controller", "traking"}).err, Catch::Contains("tracking"));
}
