// The options that every command has, and those of the two commands that draw.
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
  std::string size;   // WxH; empty to suit the screen
  std::string units;  // these two are empty to follow the preferences
  std::string theme;
};
int window_command(const CommonOptions& common, const WindowOptions& options);

struct ShotOptions {
  std::string png_file;
  std::optional<double> at;  // 0 to 1
  std::string size = "1280x720";
  std::string view = "iso";
  std::string colour = "none";
  std::string colour_on = "part";
  std::string units = "metric";
  std::string theme = "dark";
};
int shot_command(const CommonOptions& common, const ShotOptions& options);

}  // namespace swarf::app
