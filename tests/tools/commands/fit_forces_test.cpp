#include "tests/sim/slots/rig.hpp"
#include "tests/tools/commands/json.hpp"

using namespace swarf::test;
using Catch::Contains;

TEST_CASE("fit forces reads an oscilloscope's dumps, and prints a material that a scene takes") {
  const ScratchFolder folder;
  const Rig rig{.signs = {1, -1, 1}, .swapped = true, .with_z = false};
  std::vector<std::string> arguments{
      "fit",         "forces", "--flutes",           "2", "--axial-depth-mm", "3",
      "--feed-axis", "y",      "--newtons-per-volt", "2"};
  for (const double feed : {0.05, 0.1, 0.2})
    arguments.push_back(folder.write(fmt::format("{}.txt", feed), rig.rows(feed, '\t')));
  arguments.insert(arguments.end(), {"--feeds-mm-per-tooth", "0.05,0.1,0.2"});
  const nlohmann::json found = json_of(arguments);
  CHECK(number(found["ktc_n_per_mm2"]) == Approx(1600).epsilon(0.02));
  CHECK(number(found["kre_n_per_mm"]) == Approx(60).epsilon(0.02));
  CHECK(found["kac_n_per_mm2"].is_null());
  CHECK(number(found["regressions"]["x"]["r2"]) > 0.999);
  const std::string text = run_swarf(arguments).out;
  CHECK_THAT(text, Contains("x = -Fy, y = +Fx"));
  const std::string scene =
      folder.write("s.toml", text.substr(text.find("[material]")) +
                                 "[[tool]]\ndiameter_mm = 10\nflutes = 2\nmodes = []\n[cut]\naxial_depth_mm "
                                 "= 3\nradial_depth_mm = 10\nfeed_mm_per_tooth = 0.1\n");
  CHECK(number(json_of({"cut", scene})["mean_force_n"][1]) ==
        Approx(number(found["records"][1]["mean_force_n"][1])).epsilon(0.01));
  arguments.back() = "0.05,0.1";
  const Outcome outcome = run_swarf(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("one feed for each file"));
}

TEST_CASE("fit compare finds the true speed, the phase and the sensor's axes, and the errors") {
  const ScratchFolder folder;
  const Rig rig{.flutes = 3,
                .rpm = 2941,
                .runout_mm = 0,
                .last_angle = Rig::pi / 2,
                .noise_n = 3,
                .signs = {-1, 1, -1},
                .swapped = true,
                .slices = 48};
  const std::string record = folder.write("r.csv", rig.dynoware(0.1));
  for (const double scale : {1.0, 1.1}) {
    const std::string scene = folder.write(
        "s.toml",
        fmt::format("[[tool]]\ndiameter_mm = 10\nflutes = 3\nhelix_deg = 30\nmodes = "
                    "[]\n[material]\nktc_n_per_mm2 = {}\nkrc_n_per_mm2 = {}\n"
                    "kac_n_per_mm2 = 120\nkte_n_per_mm = {}\nkre_n_per_mm = {}\nkae_n_per_mm = "
                    "8\n[cut]\nspindle_rpm = 3000\n"
                    "feed_mm_per_tooth = 0.1\naxial_depth_mm = 3\nradial_depth_mm = 5\ndirection = 'up'\n",
                    800 * scale, 250 * scale, 25 * scale, 30 * scale));
    const nlohmann::json found = json_of(
        {"fit", "compare", scene, record, "--csv", folder.path("o.csv"), "--spectra", folder.path("f.csv")});
    CHECK(number(found["spindle_rpm"]) == Approx(2941).margin(0.3));
    CHECK(found["feed_axis"] == "y");
    CHECK(found["signs"] == nlohmann::json{1, -1, -1});
    CHECK(number(found["mean_error_percent"][0]) == Approx(100 * (scale - 1)).margin(1));
    CHECK(number(found["peak_error_percent"]) == Approx(100 * (scale - 1)).margin(1.5));
    CHECK(number(found["measured"]["strongest_hz"][0]) == Approx(147.05).margin(0.5));
    if (scale == 1) CHECK(number(found["rms_error_n"]) < 5);
    CHECK_THAT(read_bytes(folder.path("f.csv")),
               Catch::StartsWith("frequency_hz,measured_fx_n,simulated_fx_n"));
    CHECK(run_swarf({"fit", "compare", scene, record, "--csv", record}).status == 2);
  }
}
