#include "tools/swarf/export/video_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <sstream>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/letters.hpp"

namespace swarf::app {
namespace {

std::string format_options(const std::string& path) {
  const std::string ending = sim::lower_case(std::filesystem::path(path).extension().string());
  // Players want 4:2:0 colour, which needs even sizes.
  const std::string playable = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2 -pix_fmt yuv420p ";
  if (ending == ".mp4") return playable + "-c:v libx264 -preset veryfast -crf 20 -movflags +faststart -f mp4";
  if (ending == ".webm")
    return playable + "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -crf 30 -b:v 0 -f webm";
  // A palette for each frame, so that ffmpeg need not hold them all.
  if (ending == ".gif")
    return "-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1 -f gif";
  throw sim::InputError(path, 0, "a video's name must end in .mp4, .webm or .gif");
}

// Returns 0, or the error's number.
int spawn(std::vector<std::string> words, int input, int messages, pid_t& child) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, messages, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, messages, STDERR_FILENO);
  const int error = posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  return error;
}

render::Image resized(const render::Image& frame, glm::ivec2 size_px) {
  render::Image image{size_px, {}};
  image.pixels.assign(static_cast<std::size_t>(size_px.x) * size_px.y, {0, 0, 0, 255});
  for (int y = 0; y < std::min(size_px.y, frame.size_px.y); ++y) {
    std::copy_n(frame.pixels.begin() + y * frame.size_px.x, std::min(size_px.x, frame.size_px.x),
                image.pixels.begin() + y * size_px.x);
  }
  return image;
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw sim::InputError(path, 0, fmt::format("cannot be written: {}", std::strerror(error)));
}

}  // namespace

VideoFile::VideoFile(const std::string& path, glm::ivec2 size_px, int frames_per_s)
    : path_(path),
      temporary_(fmt::format("{}.{}.tmp", path, getpid())),
      size_px_(size_px),
      messages_(std::tmpfile(), std::fclose) {
  std::vector<std::string> words;
  std::istringstream options(
      fmt::format("ffmpeg -loglevel error -y -f rawvideo -pix_fmt rgba -s {}x{} -r {} -i - {}", size_px.x,
                  size_px.y, frames_per_s, format_options(path)));
  for (std::string word; options >> word;) words.push_back(word);
  words.push_back("file:" + temporary_);  // so that no name passes for an option or a protocol

  // A socket, because writing to a pipe whose reader has gone would end the program.
  std::array<int, 2> ends{};
  const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
  if (!messages_ || access(folder.c_str(), W_OK) != 0 ||
      socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    cannot_write(path, errno);
  const int error = spawn(std::move(words), ends[1], fileno(messages_.get()), encoder_);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    throw sim::InputError(
        path, 0,
        fmt::format("video needs ffmpeg, which could not be started: {}. On Debian, install "
                    "the package ffmpeg",
                    std::strerror(error)));
  }
  to_encoder_ = ends[0];
}

VideoFile::~VideoFile() {
  if (encoder_ > 0) kill(encoder_, SIGKILL);
  wait_for_encoder();
  std::remove(temporary_.c_str());
}

void VideoFile::add(const render::Image& frame) {
  if (frame.size_px != size_px_) return add(resized(frame, size_px_));
  std::string_view bytes(reinterpret_cast<const char*>(frame.pixels.data()), 4 * frame.pixels.size());
  while (!bytes.empty()) {
    const ssize_t sent = send(to_encoder_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) fail();
    bytes.remove_prefix(std::max<ssize_t>(sent, 0));
  }
}

void VideoFile::commit() {
  if (!wait_for_encoder()) fail();
  // Some versions of ffmpeg report a full disk, and still exit with 0.
  if (lseek(fileno(messages_.get()), 0, SEEK_END) > 0) fail();
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) cannot_write(path_, errno);
}

bool VideoFile::wait_for_encoder() {
  if (encoder_ < 0) return false;
  close(std::exchange(to_encoder_, -1));
  int status = -1;
  while (waitpid(encoder_, &status, 0) < 0 && errno == EINTR) {
  }
  encoder_ = -1;
  return status == 0;
}

void VideoFile::fail() {
  wait_for_encoder();
  std::array<char, 300> line{};
  if (std::fseek(messages_.get(), 0, SEEK_SET) != 0 ||
      std::fgets(line.data(), line.size(), messages_.get()) == nullptr)
    throw sim::InputError(path_, 0, "ffmpeg stopped before the video was written");
  line[std::strcspn(line.data(), "\n")] = '\0';
  throw sim::InputError(path_, 0, fmt::format("ffmpeg could not write it: {}", line.data()));
}

}  // namespace swarf::app
