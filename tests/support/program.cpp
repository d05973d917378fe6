#include "tests/support/program.hpp"

#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/files.hpp"

namespace swarf::test {
namespace {

std::string shell_word(const std::string& text) {
  std::string word = " '";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

}  // namespace

Outcome run_swarf(const std::vector<std::string>& arguments) {
  const char* program = std::getenv("SWARF_PROGRAM");
  const ScratchFolder folder;
  std::string line =
      "env -u DISPLAY -u WAYLAND_DISPLAY" +
      shell_word(program != nullptr
                     ? std::filesystem::path(program)
                     : std::filesystem::read_symlink("/proc/self/exe").replace_filename("swarf"));
  for (const std::string& argument : arguments) line += shell_word(argument);
  line += " >" + shell_word(folder.path("out")) + " 2>" + shell_word(folder.path("err"));
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(folder.path("out")),
          read_bytes(folder.path("err"))};
}

}  // namespace swarf::test
