#include "tools/swarf/document/file_watch.hpp"

#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <utility>

namespace swarf::app {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds look_period{250};
constexpr std::chrono::milliseconds stillness{400};
constexpr std::chrono::seconds patience_with_open_file{15};  // some programs never close theirs

// Stamps find the changes, since they work on network drives too. inotify only tells of a writer that has
// paused with its file still open.
class Watched {
 public:
  Watched() = default;
  ~Watched() { close(inotify_); }
  Watched(const Watched&) = delete;
  Watched& operator=(const Watched&) = delete;

  bool empty() const { return files_.empty(); }

  void set(const FileStamps& stamps) {
    std::map<std::string, File> old = std::exchange(files_, {});
    for (const auto& [path, stamp] : stamps) {
      File& file = files_[path] = old[path];
      file.known = stamp;
      std::error_code error;
      const std::filesystem::path real = std::filesystem::weakly_canonical(path, error);
      file.name = real.filename();
      file.folder =
          inotify_add_watch(inotify_, real.parent_path().c_str(), IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO);
    }
  }

  FileStamps look() {
    hear_writers();
    FileStamps changes;
    const Clock::time_point now = Clock::now();
    for (auto& [path, file] : files_) {
      const FileStamp stamp = stamp_of(path);
      if (std::exchange(file.seen, stamp) != stamp) file.seen_since = now;
      const Clock::duration wait = file.being_written ? patience_with_open_file : stillness;
      if (stamp == file.known || stamp == FileStamp() || now - file.seen_since < wait) continue;
      changes[path] = file.known = stamp;
      file.being_written = false;
    }
    return changes;
  }

 private:
  struct File {
    FileStamp known;
    FileStamp seen;
    Clock::time_point seen_since;
    int folder = -1;  // inotify's number for it
    std::string name;
    bool being_written = false;
  };

  void hear_writers() {
    std::array<char, 8192> bytes{};
    for (ssize_t size = 0; (size = read(inotify_, bytes.data(), bytes.size())) > 0;) {
      for (const char* at = bytes.data(); at < bytes.data() + size;) {
        inotify_event event{};
        std::memcpy(&event, at, sizeof event);
        at += sizeof event;
        if (event.len > 0) hear(event, at);
        at += event.len;
      }
    }
  }

  void hear(const inotify_event& event, const char* name) {
    for (auto& [path, file] : files_) {
      if (file.folder == event.wd && file.name == name) file.being_written = (event.mask & IN_MODIFY) != 0;
    }
  }

  int inotify_ = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  std::map<std::string, File> files_;
};

}  // namespace

FileStamp stamp_of(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return {};
  return {file.st_ino, file.st_size, file.st_mtim.tv_sec * 1'000'000'000 + file.st_mtim.tv_nsec};
}

FileWatch::FileWatch(std::function<void()> wake)
    : wake_(std::move(wake)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void FileWatch::watch(FileStamps files) {
  const std::lock_guard lock(mutex_);
  wanted_ = std::move(files);
  changes_.clear();
  asked_.notify_one();
}

FileStamps FileWatch::take_changes() {
  const std::lock_guard lock(mutex_);
  return std::exchange(changes_, {});
}

void FileWatch::run(const std::stop_token& stop) {
  Watched watched;
  const auto asked = [this] { return wanted_.has_value(); };
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested()) {
    if (watched.empty()) {
      asked_.wait(lock, stop, asked);
    } else {
      asked_.wait_for(lock, stop, look_period, asked);
    }
    const std::optional<FileStamps> wanted = std::exchange(wanted_, std::nullopt);
    lock.unlock();
    if (wanted) watched.set(*wanted);
    const FileStamps changes = watched.look();
    lock.lock();
    if (changes.empty() || asked()) continue;
    for (const auto& [path, stamp] : changes) changes_[path] = stamp;
    wake_();
  }
}

}  // namespace swarf::app
