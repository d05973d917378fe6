#include <catch2/catch.hpp>
#include <filesystem>

#include "tests/fuzz/readers/properties.hpp"

// A seed that is refused leads the fuzzer nowhere, so each must be read. Files named refused-* once showed a
// fault.
TEST_CASE("The fuzzer's seeds keep their readers' properties") {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(SEED_FOLDER)) {
    if (entry.is_directory()) continue;
    const std::filesystem::path& file = entry.path();
    INFO(file);
    const bool taken = swarf::fuzz::check_reader(file.parent_path().filename().string(), file);
    CHECK(taken != file.filename().string().starts_with("refused-"));
    ++count;
  }
  CHECK(count > 20);
}
