#include <sstream>

#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("path gives the length and time of a program") {
  const ScratchFolder folder;
  const auto result =
      json_of({"path", folder.write("a.nc", "G0 X0 Y0 Z0\nS900 M3\nG1 X30 Y40 F600\nG2 I10\n")});
  CHECK(number(result["feed_length_mm"]) == Approx(50 + 20 * 3.14159265));
  CHECK(number(result["cycle_time_s"]) >= 11.28);
  CHECK(number(result["moves"]) >= 2);
}

TEST_CASE("run machines a side cut, and writes its files") {
  const ScratchFolder folder;
  const std::string scene = folder.write("cut.toml", "stock = { min_mm = [0, 0, -5], max_mm = [20, 10, 0] }");
  const auto result = json_of({"run", scene, "--set", "cut.axial_depth_mm=3", "--stl", folder.path("a.stl"),
                               "--csv", folder.path("a.csv")});
  CHECK(number(result["removed_volume_mm3"]) == Approx(20 * 3 * 1.5).epsilon(0.001));
  CHECK(number(result["stock_volume_mm3"]) == Approx(1000 - 90).epsilon(0.001));
  CHECK(number(result["peak_force_n"]) > 50);
  CHECK(result["collisions"].empty());
  CHECK(read_bytes(folder.path("a.stl")).size() % 50 == 34);
  CHECK_THAT(read_bytes(folder.path("a.csv")), Catch::StartsWith("time_s,duration_s,line,"));
}

TEST_CASE("run gives the same output on any number of threads") {
  const auto one = json_of({"run", "pocket", "--threads", "1", "--set", "stock.voxel_mm=0.5"});
  CHECK(one == json_of({"run", "pocket", "--threads", "2", "--set", "stock.voxel_mm=0.5"}));
  CHECK(one["collisions"].empty());
}

TEST_CASE("cut gives the forces of a slot") {
  const ScratchFolder folder;
  const std::string scene = folder.write("slot.toml", R"(
    tool = [{ diameter_mm = 12, modes = [] }]
    material = { ktc_n_per_mm2 = 552.57, krc_n_per_mm2 = 186.88, kte_n_per_mm = 19.635, kre_n_per_mm = 14.137 }
    cut = { spindle_rpm = 3500, feed_mm_per_tooth = 0.1, axial_depth_mm = 4, radial_depth_mm = 12 })");
  const auto result = json_of({"cut", scene, "--csv", folder.path("a.csv")});
  CHECK(number(result["mean_force_n"][0]) == Approx(-73.38).epsilon(0.01));
  CHECK(number(result["mean_force_n"][1]) == Approx(160.51).epsilon(0.01));
  CHECK(number(result["peak_force_n"]) == Approx(323.6).epsilon(0.01));
  CHECK(number(result["mrr_mm3_per_min"]) == Approx(12 * 4 * 700));
  CHECK_THAT(read_bytes(folder.path("a.csv")), Catch::StartsWith("time_s,fx_n,fy_n,fz_n,x_um,y_um\n"));
}

TEST_CASE("bad input exits with 2 and says why") {
  const ScratchFolder folder;
  const std::string program = folder.write("a.nc", "G0 X0 Y0 Z1\nG1 Z-1 F100\n");
  const auto refuses = [](const std::vector<std::string>& arguments, const std::string& message) {
    const Outcome outcome = run_swarf(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains(message));
  };
  refuses({"run", folder.path("none.nc")}, "none.nc");
  refuses({"run", folder.write("empty.nc", "(nothing)\n")}, "empty.nc");
  refuses({"run", "pocket", "--set", "stock.voxel_mm=0.002"}, "too fine");
  refuses({"run", program, "--stl", program}, "is an input");
  refuses({"run", program, "--stl", folder.path("out"), "--csv", folder.path("./out")}, "name the same file");
  refuses({"run", program, "--csv", folder.path("no/a.csv")}, "cannot be written");
  refuses({"run", program, "--frobnicate"}, "--frobnicate");
  refuses({}, "display");
}

TEST_CASE("the corpus scenes leave the volumes of a fine height map") {
  const auto [scene, volume_mm3] =
      GENERATE(table<std::string, double>({{"scenes/chips.toml", 233470}, {"scenes/bear.toml", 39733}}));
  const auto path = corpus_path(scene);
  if (!path) return;
  CHECK(number(json_of({"run", *path, "--geometry-only"})["stock_volume_mm3"]) ==
        Approx(volume_mm3).epsilon(0.0005));
}

TEST_CASE("every sound three-axis program of the corpus runs bare") {
  const std::string name =
      GENERATE("camotics_bear.nc", "lcnc_3d_chips.ngc", "lcnc_cds.ngc", "lcnc_tort.ngc", "lcnc_flowsnake.ngc",
               "lcnc_comp_g1.ngc", "nist_plate1.nc", "nist_box_op5_cavity.nc", "fusion_fanuc_parallel.nc",
               "fusion_grbl_adaptive.nc", "bottle_mould.nc", "fanuc_g83.nc", "fanuc_helix_bore.nc",
               "thread_mill_r_arcs.gcode", "mach3_circular_pocket.nc");
  const auto path = corpus_path("gcode/" + name);
  if (!path) return;
  CAPTURE(name);
  const auto result = json_of({"run", *path, "--geometry-only"});
  CHECK(number(result["removed_volume_mm3"]) > 0);
  CHECK(number(result["stock_volume_mm3"]) > 0);
}

TEST_CASE("save writes a scene that runs the same, and every command follows its overrides") {
  const ScratchFolder folder;
  const std::string program = folder.write("a.nc", "S3000 M3\nG0 X-10 Y10 Z-1\nG1 X40 F600\n");
  const std::string scene = folder.write("a.toml", R"(
    program.file = "a.nc"
    tool = [{ diameter_mm = 10, modes = [] }]
    stock = { min_mm = [0, 0, -5], max_mm = [30, 20, 0], voxel_mm = 0.5 })");
  const std::string saved = folder.path("saved.toml");
  json_of({"save", scene, "-o", saved});
  const auto plain = json_of({"run", scene});
  CHECK(json_of({"run", saved}) == plain);
  CHECK(run_swarf({"save", scene, "-o", program}).status == 2);

  json_of({"save", saved, "--set", "overrides.feed_scale=2", "--set", "overrides.offset_mm=[0,0,-1]", "-o",
           saved});
  const auto fast = json_of({"run", saved});
  CHECK(number(fast["cycle_time_s"]) == Approx(number(plain["cycle_time_s"]) - 2.5).margin(0.02));
  CHECK(number(fast["removed_volume_mm3"]) == Approx(30 * 10 * 2).epsilon(0.002));
  CHECK(json_of({"run", saved, "--geometry-only"})["removed_volume_mm3"] == fast["removed_volume_mm3"]);
  const auto report = json_of({"report", saved, "--no-pictures", "-o", folder.path("a.html")});
  CHECK(number(report["cycle_time_s"]) == Approx(number(fast["cycle_time_s"])));
  const auto held = json_of({"run", saved, "--set", "adaptive.target_n=100"});
  CHECK(number(held["cycle_time_s"]) > 2 * number(fast["cycle_time_s"]));
}
