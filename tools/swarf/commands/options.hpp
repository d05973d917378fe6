// What the command line says, as plain data, and the function that carries out each command.
// A command returns its exit status, and throws InputError for bad input.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace swarf::app {

struct CommonOptions {
  std::string scene;
  std::vector<std::string> settings;  // --set
  bool json = false;
  int threads = 0;
  std::uint64_t seed = 1;
};

struct WindowOptions {
  std::string size;  // WxH; empty to suit the screen
};
int window_command(const CommonOptions& common, const WindowOptions& options);

int path_command(const CommonOptions& common);

struct RunOptions {
  bool geometry_only = false;
  std::string stl_file;
  std::string csv_file;
};
int run_command(const CommonOptions& common, const RunOptions& options);

struct ShotOptions {
  std::string png_file;
  std::optional<double> at;  // 0 to 1
  std::string size = "1280x720";
  std::string view = "iso";
};
int shot_command(const CommonOptions& common, const ShotOptions& options);

struct CutOptions {
  std::string csv_file;
};
int cut_command(const CommonOptions& common, const CutOptions& options);

struct LobesOptions {
  std::optional<std::string> speeds;  // A:B:N or A,B,…
  std::optional<double> max_depth_mm;
  std::optional<int> map_rows;
};
int lobes_command(const CommonOptions& common, const LobesOptions& options);

}  // namespace swarf::app
