#include <stb_image.h>

#include <catch2/catch.hpp>
#include <filesystem>

#include "sim/base/error.hpp"
#include "tests/support/files.hpp"
#include "tools/swarf/commands/options.hpp"
#include "tools/swarf/view/mid_cut.hpp"
#include "tools/swarf/view/picture_size.hpp"

using namespace swarf;
using namespace swarf::app;

namespace {

// Most of its time is spent feeding in air, after the only cut.
constexpr const char* program =
    "(T1 D=6 flat end mill)\nG21 G90\nT1 M6\nS8000 M3\nG0 X0 Y0 Z2\nG1 Z-2 F600\nG1 X20\nG1 Z5\nG1 X0 "
    "F20\nM30\n";

}  // namespace

TEST_CASE("The default moment of a shot is in the cut, however little of the job that is") {
  const test::ScratchFolder folder;
  const auto job = engine::prepare_job(engine::load_scene(folder.write("slot.nc", program)));
  const engine::Moment now = snapshot_mid_cut(job).now;
  CHECK(now.line == 7);
  CHECK_FALSE(now.chips.empty());
  CHECK(glm::length(now.sample.force_n) > 0.9 * now.load.peak_force_n);
}

TEST_CASE("swarf shot writes a PNG of the size asked for, the same each time") {
  const test::ScratchFolder folder;
  const CommonOptions common{.scene = folder.write("slot.nc", program)};
  const auto shot = [&](std::optional<double> at) {
    REQUIRE(shot_command(common, {.png_file = folder.path("a.png"), .at = at, .size = "321x200"}) == 0);
    return test::read_bytes(folder.path("a.png"));
  };
  const std::string png = shot({});
  glm::ivec2 size(0);
  stbi_info(folder.path("a.png").c_str(), &size.x, &size.y, nullptr);
  CHECK(size == glm::ivec2(321, 200));
  CHECK((shot({}) == png));
  CHECK((shot(1) != png));
}

TEST_CASE("swarf shot names a bad option, and writes nothing") {
  const test::ScratchFolder folder;
  const CommonOptions common{.scene = folder.write("slot.nc", program)};
  const std::string file = folder.path("a.png");
  for (const double at : {-0.1, 1.5, std::nan("")}) {
    CHECK_THROWS_WITH(shot_command(common, {.png_file = file, .at = at}), Catch::StartsWith("--at"));
  }
  CHECK_THROWS_WITH(shot_command(common, {.png_file = file, .view = "side"}), Catch::StartsWith("--view"));
  CHECK_THROWS_AS(shot_command(common, {.png_file = common.scene}), sim::InputError);
  CHECK_FALSE(std::filesystem::exists(file));
  CHECK(parse_size("800X600", {16, 16}) == glm::ivec2(800, 600));
  for (const char* size :
       {"", "800", "800x", "x600", "800x600x2", "-800x600", "8x600", "9000x600", "80.5x60"}) {
    CHECK_THROWS_AS(parse_size(size, {16, 16}), sim::InputError);
  }
}
