// The command line. Each command is carried out in its own file under commands/.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <functional>
#include <map>

#include "engine/scene.hpp"
#include "sim/base/error.hpp"
#include "sim/base/parallel.hpp"
#include "tools/swarf/commands/options.hpp"

namespace swarf::app {
namespace {

constexpr int bad_input_status = 2;

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "swarf " SWARF_VERSION);
    app_.require_subcommand(0, 1);
    std::string footer = "SCENE is a .toml file, a G-code file, or one of these:";
    for (const auto& [name, description] : engine::built_in_scenes())
      footer += fmt::format("\n  {:<14}{}", name, description);
    app_.footer(footer);
    app_.add_option("SCENE", common_.scene, "The scene to open in the window");
    app_.add_option("--size", window_.size, "The window's size in pixels")->type_name("WxH");
    add_common(app_);

    add("path", "Read a program's moves, with tool diameters as zero",
        [this] { return path_command(common_); });

    CLI::App& run =
        add("run", "Machine a whole job, with no window", [this] { return run_command(common_, run_); });
    run.add_flag("--geometry-only", run_.geometry_only,
                 "Remove material and find collisions, with no physics");
    run.add_option("--stl", run_.stl_file, "Write the finished stock")->type_name("FILE");
    run.add_option("--csv", run_.csv_file, "Write the load along the job")->type_name("FILE");

    CLI::App& shot =
        add("shot", "Draw a picture, with no display", [this] { return shot_command(common_, shot_); });
    shot.add_option("-o,--output", shot_.png_file, "The PNG file to write")->required()->type_name("FILE");
    shot.add_option("--at", shot_.at, "How far through the job, from 0 to 1");
    shot.add_option("--size", shot_.size, "The picture's size in pixels")
        ->type_name("WxH")
        ->capture_default_str();
    shot.add_option("--view", shot_.view, "iso, top, front, right or tool")->capture_default_str();

    CLI::App& cut =
        add("cut", "Simulate the steady cut of [cut]", [this] { return cut_command(common_, cut_); });
    cut.add_option("--csv", cut_.csv_file, "Write force and vibration against time")->type_name("FILE");

    CLI::App& lobes = add("lobes", "Find the lowest depth that chatters at each speed",
                          [this] { return lobes_command(common_, lobes_); });
    lobes.add_option("--rpm", lobes_.speeds, "N speeds from A to B, or a list")->type_name("A:B:N|A,B,...");
    lobes.add_option("--max-depth-mm", lobes_.max_depth_mm, "How deep to look")->type_name("D");
    lobes.add_option("--map", lobes_.map_rows, "Also give the largest multiplier at this many depths")
        ->type_name("ROWS");
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? 0 : bad_input_status;
    }
    sim::set_thread_count(common_.threads);
    for (const auto& [command, action] : actions_) {
      if (command->parsed()) return action();
    }
    if (common_.scene.empty()) common_.scene = engine::default_scene;
    return window_command(common_, window_);
  }

 private:
  void add_common(CLI::App& command) {
    command.add_option("--set", common_.settings, "Change one value of the scene; repeatable")
        ->type_name("TABLE.KEY=VALUE")
        ->allow_extra_args(false);
    command.add_flag("--json", common_.json, "Print the result as one JSON object");
    command.add_option("--threads", common_.threads, "Use at most this many threads")
        ->check(CLI::Range(1, 1024));
    command.add_option("--seed", common_.seed, "Seed for anything random");
  }

  CLI::App& add(const std::string& name, const std::string& description, std::function<int()> action) {
    CLI::App& command = *app_.add_subcommand(name, description);
    command.add_option("SCENE", common_.scene, "A .toml file, a G-code file or a built-in scene")->required();
    add_common(command);
    actions_.emplace(&command, std::move(action));
    return command;
  }

  CLI::App app_{"swarf: an interactive 3D machining simulator. With no command, it opens the window.",
                "swarf"};
  std::map<const CLI::App*, std::function<int()>> actions_;
  CommonOptions common_;
  WindowOptions window_;
  RunOptions run_;
  ShotOptions shot_;
  CutOptions cut_;
  LobesOptions lobes_;
};

}  // namespace
}  // namespace swarf::app

int main(int argc, char** argv) {
  try {
    const int status = swarf::app::CommandLine().run(argc, argv);
    if (std::fflush(stdout) != 0)
      throw swarf::sim::InputError("the result could not be written to standard output");
    return status;
  } catch (const swarf::sim::InputError& error) {
    std::fprintf(stderr, "swarf: %s\n", error.what());
    return swarf::app::bad_input_status;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "swarf: %s\n", error.what());
    return 1;
  }
}
