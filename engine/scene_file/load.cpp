// Finds a scene by its name, and reads its file.
#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <filesystem>

#include "engine/assets.hpp"
#include "engine/job.hpp"
#include "engine/scene_file/keys.hpp"
#include "engine/scene_file/optimise.hpp"
#include "engine/scene_file/sections.hpp"
#include "engine/turning/settings.hpp"
#include "sim/base/error.hpp"
#include "sim/toolpath/guess.hpp"

namespace swarf::engine {
namespace {

constexpr int newest_format = 1;

std::vector<sim::GuessedTool> tools_of_program(const Scene& scene) {
  const std::string text = read_text(scene.program_file);
  return guess_tools(text, sim::read_program(text, bare_read_options(scene)));
}

// With a program, a tool that gives no number is the one that the program uses in that place, and one that
// gives no diameter, or comes from --set alone, changes the tool that would have been guessed.
void read_tools(Table& root, Scene& scene) {
  std::optional<std::vector<sim::GuessedTool>> guesses;
  for (Table& table : root.tables("tool").value_or(std::vector<Table>())) {
    int number = static_cast<int>(scene.tools.size()) + 1;
    const bool numbered = table.read("number", number);
    const bool partial = !table.has("diameter_mm") || !table.in_file();
    std::optional<sim::Tool> guessed;
    if (!scene.program_file.empty() && (partial || !numbered)) {
      if (!guesses) guesses = tools_of_program(scene);
      if (!numbered && scene.tools.size() < guesses->size())
        number = (*guesses)[scene.tools.size()].tool.number;
      for (const sim::GuessedTool& guess : *guesses) {
        if (!partial || guess.tool.number != number) continue;
        guessed = guess.tool;
        if (guess.wear_compensation && !scene.wear_compensation) scene.wear_compensation = true;
      }
    }
    scene.tools.push_back(read_tool(table, guessed, number));
  }
}

void read_cut(Table table, Scene& scene) {
  if (scene.blade) {  // a spiral takes wide, shallow laps
    const double diameter_mm = scene.tools.empty() ? sim::Tool().diameter_mm : scene.tools[0].diameter_mm;
    scene.cut.radial_depth_mm = diameter_mm / 2;
    scene.cut.axial_depth_mm = diameter_mm / 25;
  }
  // The default depths suit a small tool too.
  if (!scene.tools.empty()) {
    scene.cut.radial_depth_mm = std::min(scene.cut.radial_depth_mm, scene.tools[0].radius_mm());
    scene.cut.axial_depth_mm = std::min(scene.cut.axial_depth_mm, scene.tools[0].flute_length_mm);
  }
  table.read_numbers(scene.cut, cut_keys);
  table.read("direction", scene.cut.direction, {"down", "up"});
  table.finish();
}

void check(const Document& document, const Scene& scene) {
  if (const auto fault = find_fault(scene)) document.fail(fault->key, fault->cause);
}

void read_scene(const Document& document, Scene& scene) {
  Table root = document.root();
  if (int format = 0; root.read("format", format) && format != newest_format) {
    root.fail("format", fmt::format("is {}, but this swarf reads format {}", format, newest_format));
  }
  root.read("description", scene.description);
  Table program = root.table("program");
  program.read_path("file", scene.program_file);
  if (bool wear = false; program.read("wear_compensation", wear)) scene.wear_compensation = wear;
  program.read("block_delete", scene.block_delete);
  program.finish();
  if (program.exists() && scene.program_file.empty()) program.fail("file", "is missing");
  read_machine(root.table("machine"), scene.machine);
  check(document, scene);  // before the machine reads the program for its tools

  read_tools(root, scene);
  scene.material = read_material(root.table("material"));
  read_solids(root, scene);
  read_cut(root.table("cut"), scene);
  read_optimise(root.table("optimise"), scene.optimise);
  if (const Table turning = root.table("turning"); turning.exists())
    scene.turning = std::make_shared<TurningSettings>(read_turning(turning));
  root.finish();
  check(document, scene);
}

}  // namespace

Scene load_scene(const std::string& source, const std::vector<std::string>& settings) {
  Scene scene{.source = source};
  const std::filesystem::path path(source);
  std::error_code ignored;
  const bool on_disk =
      std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
  std::string file = on_disk ? source : find_asset("scenes", source).value_or(source);
  if (!on_disk && file == source && !path.has_extension() && !path.has_parent_path()) {
    throw sim::InputError(source, 0,
                          "is neither a file nor a built-in scene" + suggest(source, asset_names("scenes")));
  }
  if (sim::is_mesh_path(source)) {  // it takes the place of the built-in blade
    scene.part = MeshSettings{.file = source};
    file = find_asset("scenes", "blade").value();
  }
  const bool is_toml = strcasecmp(std::filesystem::path(file).extension().c_str(), ".toml") == 0;
  if (!is_toml) scene.program_file = source;

  const std::string text = is_toml ? read_text(file) : "";
  // Every key has a default, so a failed save would otherwise pass for a scene.
  if (is_toml && text.find_first_not_of(" \t\n") == std::string::npos)
    throw sim::InputError(file, 0, "is empty");
  Document document(text, file);
  for (const std::string& setting : settings) document.apply(setting);
  read_scene(document, scene);
  return scene;
}

std::vector<BuiltInScene> built_in_scenes() {
  std::vector<BuiltInScene> scenes;
  for (const std::string& name : asset_names("scenes")) {
    const std::string path = *find_asset("scenes", name);
    Document(read_text(path), path).root().read("description", scenes.emplace_back(name).description);
  }
  return scenes;
}

}  // namespace swarf::engine
