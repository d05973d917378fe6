// libFuzzer's entry. $SWARF_FUZZ_TARGET names the reader.
#include <cstdint>
#include <cstdlib>

#include "engine/what_if/outcome.hpp"
#include "sim/base/error.hpp"
#include "sim/base/input_file.hpp"
#include "tests/fuzz/readers/properties.hpp"

namespace {

constexpr const char* input_path = "/fuzz/input.toml";
std::string_view input;

}  // namespace

// The input is the only file there is, so a scene that names others reads nothing of the machine's.
std::string swarf::sim::read_file_bytes(const std::string& path) {
  if (path != input_path) throw InputError(path, 0, "cannot open the file");
  return std::string(input);
}

// A lesson's reader asks the physics only for the names of its results, so the physics is left out.
std::optional<swarf::engine::Outcome> swarf::engine::evaluate(const Scene& /*scene*/,
                                                              const std::stop_token& /*stop*/) {
  return Outcome{.results = {{"chatter"}, {"peak_force_n", "", "N"}, {"depth_limit_mm", "", "mm"}}};
}

const swarf::engine::NamedResult* swarf::engine::Outcome::find(std::string_view /*key*/) const {
  return &results.back();
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("SWARF_FUZZ_TARGET");
  input = {reinterpret_cast<const char*>(data), size};
  swarf::fuzz::check_reader(target != nullptr ? target : "", input_path);
  return 0;
}
