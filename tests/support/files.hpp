// Files for tests: scratch folders, and the corpus of other people's programs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace swarf::test {

// A path under $SWARF_CORPUS. Without the corpus it reports a skip and returns nothing.
std::optional<std::filesystem::path> corpus_path(std::string_view relative);

std::string read_bytes(const std::filesystem::path& file);

// A new folder that is removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path(std::string_view name) const;
  // Writes a file and returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace swarf::test
