#include "sim/base/text_file.hpp"

#include <catch2/catch.hpp>
#include <filesystem>

#include "sim/base/error.hpp"
#include "tests/support/files.hpp"

using namespace swarf::sim;
using namespace std::string_literals;
using Catch::Contains;

namespace {

std::string wide(std::u32string_view text, int width, bool big_endian) {
  std::string bytes;
  for (const char32_t c : text) {
    for (int i = 0; i < width; ++i) bytes += static_cast<char>(c >> (8 * (big_endian ? width - 1 - i : i)));
  }
  return bytes;
}

}  // namespace

TEST_CASE("UTF-16 and UTF-32 are read with or without a mark") {
  const int width = GENERATE(2, 4);
  const bool big_endian = GENERATE(false, true);
  const std::u32string mark = GENERATE(std::u32string(), std::u32string(U"\uFEFF"));
  CHECK(decode_text(wide(mark + U"G1 X5 (Ø6 刀)\r\nM2", width, big_endian), "f") == "G1 X5 (Ø6 刀)\nM2");
}

TEST_CASE("UTF-8 loses its marks, and a legacy code page becomes UTF-8") {
  CHECK(decode_text("\xEF\xBB\xBFx\n\xEF\xBB\xBFØ", "f") == "x\nØ");
  CHECK(decode_text("\xD8 90\xB0 \x93q\x94", "f") == "Ø 90° “q”");
  CHECK(decode_text("\x81\xD8", "f") == "\u0081Ø");
  CHECK(decode_text("", "f").empty());
}

TEST_CASE("every kind of line end counts once") {
  CHECK(decode_text("a\rb\r\nc\nd\r\r\ne\n\r\rf\r\rg\r\n\r\nh", "f") == "a\nb\nc\nd\ne\nf\n\ng\n\nh");
}

TEST_CASE("tape padding is dropped") {
  CHECK(decode_text("\0\0\0\0%\nG0\n%\x1A\0\0\0"s, "f") == "%\nG0\n%");
  CHECK(decode_text("G0 X1\n" + std::string(506, '\0'), "f") == "G0 X1\n");
}

TEST_CASE("what is not text is refused") {
  CHECK_THROWS_WITH(decode_text("a\nb\x01", "f"), Contains("f:2:") && Contains("0x01"));
  CHECK_THROWS_WITH(decode_text("G1 X1\0 5 and more\n"s, "f"), Contains("not a text file"));
  CHECK_THROWS_WITH(decode_text("\xFF\xFEG\0001"s, "f"), Contains("UTF-16LE"));
}

TEST_CASE("a file that cannot be read is named, with the cause") {
  const swarf::test::ScratchFolder folder;
  CHECK(read_text_file(folder.write("a.nc", "G0\r\n")) == "G0\n");
  CHECK_THROWS_WITH(read_text_file(folder.path("b.nc")), Contains("b.nc") && Contains("No such file"));
  CHECK_THROWS_WITH(read_text_file(folder.path("")), Contains("folder"));
  std::filesystem::resize_file(folder.path("a.nc"), 300 << 20);
  CHECK_THROWS_WITH(read_text_file(folder.path("a.nc")), Contains("256 MB"));
}
