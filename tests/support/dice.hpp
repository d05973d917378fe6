// Seeded choices for the storms and sweeps. $SWARF_TEST_SEED gives others, and $SWARF_TEST_LENGTH multiplies
// how many are made.
#pragma once

#include <cstdlib>
#include <iterator>
#include <random>

namespace swarf::test {

inline int whole_setting(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? static_cast<int>(std::strtol(text, nullptr, 10)) : 1;
}
inline int test_seed() { return whole_setting("SWARF_TEST_SEED"); }
inline int test_length() { return whole_setting("SWARF_TEST_LENGTH"); }

class Dice {
 public:
  explicit Dice(int stream = 0) : engine_(1000 * test_seed() + stream) {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  double between(double least, double most) { return least + (most - least) * below(1001) / 1000; }
  template <class List>
  auto one_of(const List& list) {
    return *std::next(std::begin(list), static_cast<std::ptrdiff_t>(below(std::size(list))));
  }

 private:
  std::mt19937 engine_;
};

}  // namespace swarf::test
