#include "sim/base/input_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "sim/base/error.hpp"

namespace swarf::sim {
namespace {

constexpr std::size_t max_file_bytes = std::size_t{256} << 20;
constexpr int writer_wait_ms = 2000;

class OpenFile {
 public:
  // Opening a named pipe would otherwise wait for a writer, for ever.
  explicit OpenFile(const std::string& path)
      : path_(path), file_(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)) {
    if (file_ < 0) refuse(fmt::format("cannot open the file: {}", std::strerror(errno)));
  }
  ~OpenFile() { close(file_); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  std::string read_all() const {
    struct stat status {};
    if (fstat(file_, &status) != 0) refuse("cannot read the file");
    if (S_ISDIR(status.st_mode)) refuse("this is a folder, not a file");
    if (S_ISBLK(status.st_mode) || isatty(file_) != 0) refuse("this is a device, not a file");
    check_size(status.st_size);
    const bool has_writer = !S_ISFIFO(status.st_mode) || wait(writer_wait_ms);
    std::string bytes;
    bytes.reserve(status.st_size);
    std::array<char, 65536> buffer{};
    // A slow writer shows as EAGAIN, and none at all as the end of the file.
    while (const ssize_t count = read(file_, buffer.data(), buffer.size())) {
      if (count > 0) {
        check_size(bytes.size() + count);
        bytes.append(buffer.data(), count);
      } else if (errno == EAGAIN || errno == EINTR) {
        wait(-1);
      } else {
        refuse(fmt::format("cannot read the file: {}", std::strerror(errno)));
      }
    }
    if (bytes.empty() && !has_writer) refuse("this is a pipe, and nothing is writing to it");
    return bytes;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(path_, 0, cause); }

  void check_size(std::size_t size) const {
    if (size > max_file_bytes)
      refuse(fmt::format("the file is over the limit of {} MB", max_file_bytes >> 20));
  }

  bool wait(int timeout_ms) const {
    pollfd readable{.fd = file_, .events = POLLIN};
    return poll(&readable, 1, timeout_ms) > 0;
  }

  const std::string& path_;
  int file_;
};

}  // namespace

std::string read_file_bytes(const std::string& path) {
  if (path.find('\0') != std::string::npos) throw InputError("a file's name cannot hold the character 0");
  return OpenFile(path).read_all();
}

}  // namespace swarf::sim
