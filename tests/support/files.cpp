#include "tests/support/files.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>
#include <fstream>
#include <iterator>

namespace swarf::test {

std::optional<std::filesystem::path> corpus_path(std::string_view relative) {
  const char* root = std::getenv("SWARF_CORPUS");
  if (root == nullptr || *root == '\0') {
    WARN("skipped: SWARF_CORPUS is not set");
    return std::nullopt;
  }
  return std::filesystem::path(root) / relative;
}

std::string read_bytes(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in) FAIL("cannot open " << file);
  return {std::istreambuf_iterator<char>(in), {}};
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "swarf-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) FAIL("cannot make " << name);
  folder_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string ScratchFolder::path(std::string_view name) const { return folder_ / name; }

std::string ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

}  // namespace swarf::test
