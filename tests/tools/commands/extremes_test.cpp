// Every option that takes a number, given an absurd one. A seeded few are tried; with SWARF_TEST_LENGTH=20
// all are.
#include <regex>

#include "tests/sim/damping/records.hpp"
#include "tests/sim/modal/tap.hpp"
#include "tests/sim/slots/rig.hpp"
#include "tests/support/dice.hpp"
#include "tests/tools/commands/json.hpp"

using namespace swarf::test;

namespace {

using Words = std::vector<std::string>;

// A quick, sound use of each command that has numeric options.
std::vector<Words> sound_commands(const ScratchFolder& folder) {
  const std::string csv = folder.path("out.csv");
  const std::string coarse = "--set=stock.voxel_mm=1";
  const std::string record = folder.write("record.csv", csv_of({.turns = 8}));
  const std::string light = folder.write("light.csv", Rig().dynoware(0.1));
  const std::string heavy = folder.write("heavy.csv", Rig().dynoware(0.2));
  std::string series;
  for (const double value : henon(1000)) series += std::to_string(value) + "\n";
  return {{"run", "steps", coarse, "--csv", csv},
          {"lobes", "side-cut", "--rpm", "3000:5000:3"},
          {"optimise", "side-cut", "--set=optimise.population=8", "--set=optimise.generations=1",
           "--set=optimise.grid_points=16"},
          {"feeds", "steps", coarse, "-o", csv},
          {"engagement", "steps", coarse, "--csv", csv},
          {"sweep", "side-cut", "--vary", "cut.spindle_rpm=3000", "--csv", csv},
          {"shot", "steps", coarse, "--size", "160x90", "-o", folder.path("out.png")},
          {"video", "steps", coarse, "--size", "160x90", "--seconds", "0.2", "-o", folder.path("out.gif")},
          {"fit", "forces", light, heavy, "--flutes", "2", "--axial-depth-mm", "3", "--feeds-mm-per-tooth",
           "0.1,0.2"},
          {"fit", "compare", "straight-cut", light, "--csv", csv},
          {"fit", "modes", folder.write("tap.txt", tap_text(7)), "--to-hz", "1500"},
          {"fit", "damping", "side-cut", record},
          {"fit", "dimension", folder.write("series.txt", series)},
          {"fit", "equation", "builtin:tables/synthetic-contact-length.csv", "--target", "lc", "--inputs",
           "v,f,d", "--population", "50", "--generations", "2"}};
}

struct NumericOption {
  std::string name;
  std::string form;  // with # for the number
};

// From the command's help, so that none is forgotten.
std::vector<NumericOption> numeric_options(Words command) {
  static const std::regex option(
      R"(\n  (--[-a-z]+) (?!FILE|NAME|TABLE|TEXT|WHAT|UNIT|KEY,|KIND)([A-Z0]\S*))");
  command.emplace_back("--help");
  const std::string help = run_swarf(command).out;
  std::vector<NumericOption> options;
  for (std::sregex_iterator found(help.begin(), help.end(), option), end; found != end; ++found) {
    const std::string name = (*found)[1];
    const std::string value = (*found)[2];
    const std::string key = value.starts_with("KEY=") ? "cut.spindle_rpm=" : "";
    options.push_back({name, value == "WxH" ? "#x#" : value == "F,…" ? "0.1,#" : key + "#"});
    if (value.find("A:B:N") == std::string::npos) continue;
    for (const char* range : {"#:5000:3", "3000:#:3", "3000:5000:#"}) options.push_back({name, key + range});
  }
  return options;
}

void check_sound_or_refused(Words command, const std::string& name, const std::string& value,
                            const std::string& csv_file) {
  if (const auto given = std::ranges::find(command, name); given != command.end())
    command.erase(given, given + 2);
  command.push_back(name + "=" + value);
  std::filesystem::remove(csv_file);
  const Outcome outcome = run_swarf(command);
  INFO(command[0] << " " << command[1] << " " << command.back() << "\n" << outcome.err);
  CHECK((outcome.status == 0 || (outcome.status == 2 && !outcome.err.empty())));
  if (outcome.status != 0) return;
  const std::string text =
      outcome.out + outcome.err + (std::filesystem::exists(csv_file) ? read_bytes(csv_file) : "");
  static const std::regex not_a_number(R"(\b(nan|inf)\b)");
  INFO(outcome.out);
  CHECK_FALSE(std::regex_search(text, not_a_number));
}

}  // namespace

TEST_CASE("an absurd number in an option gives a message or a sound result") {
  const ScratchFolder folder;
  Dice dice;
  for (const Words& command : sound_commands(folder)) {
    json_of(command);
    for (const auto& [name, form] : numeric_options(command)) {
      for (const char* number : {"0", "-1", "nan", "inf", "1e300", "1e-300", "2147483647"}) {
        if (static_cast<int>(dice.below(20)) >= test_length()) continue;
        check_sound_or_refused(command, name, std::regex_replace(form, std::regex("#"), number),
                               folder.path("out.csv"));
      }
    }
  }
}
