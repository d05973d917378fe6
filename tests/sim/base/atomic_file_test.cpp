#include "sim/base/atomic_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <functional>

#include "sim/base/error.hpp"
#include "tests/support/files.hpp"

namespace swarf::sim {
namespace {

// Runs the work in a process of its own, and returns its wait status.
int status_of(const std::function<int()>& work) {
  const pid_t child = fork();
  if (child == 0) _exit(work());
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

std::ptrdiff_t files_in(const test::ScratchFolder& folder) {
  return std::distance(std::filesystem::directory_iterator(folder.path(".")), {});
}

bool has_nameless_files(const test::ScratchFolder& folder) {
  const int descriptor = open(folder.path(".").c_str(), O_TMPFILE | O_WRONLY, 0600);
  return descriptor >= 0 && close(descriptor) == 0;
}

TEST_CASE("a full disk leaves the old file whole, and nothing else") {
  // The first fails only as its buffer is flushed, and the second as it is written.
  const std::size_t bytes = GENERATE(2000, 1000000);
  const bool synced = GENERATE(true, false);
  const test::ScratchFolder folder;
  const std::string path = folder.write("part.toml", "old");
  const int status = status_of([&] {
    std::signal(SIGXFSZ, SIG_IGN);
    const rlimit room{1000, 1000};
    setrlimit(RLIMIT_FSIZE, &room);
    try {
      AtomicFile file(path);
      file.write(std::string(bytes, 'x'));
      synced ? file.commit() : file.commit_unsynced();
    } catch (const InputError& error) {
      return std::string(error.what()).find("part.toml: cannot be written") == std::string::npos ? 2 : 0;
    }
    return 1;
  });
  CHECK(status == 0);
  CHECK(test::read_bytes(path) == "old");
  CHECK(files_in(folder) == 1);
}

TEST_CASE("a kill during a save leaves the old file whole") {
  const test::ScratchFolder folder;
  const std::string path = folder.write("part.toml", "old");
  const int status = status_of([&] {
    AtomicFile file(path);
    file.write(std::string(1000000, 'x'));
    return std::raise(SIGKILL);
  });
  CHECK(WIFSIGNALED(status));
  CHECK(test::read_bytes(path) == "old");
  if (has_nameless_files(folder)) CHECK(files_in(folder) == 1);
}

TEST_CASE("either way of committing replaces the file, and leaves nothing else") {
  const test::ScratchFolder folder;
  const std::string path = folder.write("part.stl", "old");
  AtomicFile file(path);
  file.write("new ?");
  file.rewrite(4, "!");
  CHECK(test::read_bytes(path) == "old");
  GENERATE(true, false) ? file.commit() : file.commit_unsynced();
  CHECK(test::read_bytes(path) == "new !");
  CHECK(files_in(folder) == 1);
}

}  // namespace
}  // namespace swarf::sim
