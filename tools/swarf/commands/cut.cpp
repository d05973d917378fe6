// swarf cut: the steady cut of a scene's [cut].
#include <fmt/core.h>

#include "sim/base/atomic_file.hpp"
#include "sim/milling/steady_cut.hpp"
#include "tools/swarf/commands/command.hpp"
#include "tools/swarf/commands/output.hpp"

namespace swarf::app {
namespace {

struct CutOptions {
  std::string csv_file;
};

void write_csv(const std::vector<sim::ToothSample>& samples, const std::string& path) {
  sim::AtomicFile file(path);
  file.write("time_s,fx_n,fy_n,fz_n,x_um,y_um\n");
  for (const sim::ToothSample& s : samples) {
    file.write(
        fmt::format("{:.9f},{:.4f},{:.4f},{:.4f},0,0\n", s.time_s, s.force_n.x, s.force_n.y, s.force_n.z));
  }
  file.commit();
}

int carry_out(const CommonOptions& common, const CutOptions& options) {
  const engine::Scene scene = engine::load_scene(common.scene, common.settings);
  refuse_to_overwrite_input(scene, options.csv_file);
  const sim::SteadyCut cut =
      simulate_side_cut(sim::make_cutter_model(side_cut_tool(scene)), scene.material, scene.cut);
  if (!options.csv_file.empty()) write_csv(cut.samples, options.csv_file);

  Json result{{"mean_force_n", to_json(cut.mean_force_n)},
              {"peak_force_n", cut.peak_force_n},
              {"mean_torque_nm", cut.mean_torque_nm},
              {"mean_power_w", cut.mean_power_w},
              {"max_chip_mm", cut.max_chip_mm},
              {"mrr_mm3_per_min", cut.mrr_mm3_per_min}};
  const std::string text = row("mean force", fmt::format("x {:.2f}, y {:.2f}, z {:.2f} N", cut.mean_force_n.x,
                                                         cut.mean_force_n.y, cut.mean_force_n.z)) +
                           row("peak force", fmt::format("{:.1f} N", cut.peak_force_n)) +
                           row("mean torque", fmt::format("{:.3f} N·m", cut.mean_torque_nm)) +
                           row("mean power", fmt::format("{:.1f} W", cut.mean_power_w)) +
                           row("thickest chip", fmt::format("{:.4f} mm", cut.max_chip_mm)) +
                           row("removal rate", fmt::format("{:.0f} mm³/min", cut.mrr_mm3_per_min));
  print_result(common, std::move(result), text, {}, scene.source);
  return 0;
}

}  // namespace

Command cut_command() {
  const auto options = std::make_shared<CutOptions>();
  return {.name = "cut",
          .order = 50,
          .description = "Simulate the steady cut of [cut]",
          .options = {{"--csv", &options->csv_file, "FILE", "Write force and vibration against time"}},
          .run = [options](const CommonOptions& common) { return carry_out(common, *options); }};
}

}  // namespace swarf::app
