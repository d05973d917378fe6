#include "tests/tools/commands/json.hpp"

using namespace swarf::test;

TEST_CASE("feeds reports what running its program gives, and keeps the input") {
  const ScratchFolder folder;
  const std::string typed = "(slot)\r\nG20 S3000 M3\r\nG0 X-1 Y0.4 Z-0.15\r\nG1 X2 F24\r\nM2\r\n";
  const std::string input = folder.write("in.nc", typed);
  const std::string scene = folder.write("scene.toml", R"(
    program.file = "in.nc"
    tool = [{ diameter_mm = 10, modes = [] }]
    stock = { min_mm = [0, 0, -10], max_mm = [30, 20, 0], voxel_mm = 0.5 })");
  const auto result = json_of({"feeds", scene, "-o", folder.path("out.nc"), "--max-force-n", "250"});
  CHECK(number(result["before"]["peak_force_n"]) > 280);
  CHECK(number(result["after"]["peak_force_n"]) == Approx(247).margin(8));
  const auto again = json_of({"run", scene, "--set", "program.file=" + folder.path("out.nc")});
  CHECK(again["peak_force_n"] == result["after"]["peak_force_n"]);
  CHECK(again["cycle_time_s"] == result["after"]["cycle_time_s"]);
  CHECK_THAT(read_bytes(folder.path("out.nc")),
             Catch::StartsWith("(slot)\r\nG20") && Catch::EndsWith("\r\nM2\r\n"));

  CHECK(run_swarf({"feeds", scene, "-o", input}).status == 2);
  CHECK(run_swarf({"feeds", scene, "-o", folder.path("out.nc"), "--max-chip-mm", "0"}).status == 2);
  CHECK(read_bytes(input) == typed);
}
