#include "sim/base/atomic_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "sim/base/error.hpp"

namespace swarf::sim {

AtomicFile::AtomicFile(const std::string& path) : name_(path), target_(path) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    file_ = std::fopen(path.c_str(), "wb");
  } else {
    static std::atomic<int> serial = 0;
    if (exists) target_ = std::filesystem::canonical(path);
    temporary_ = fmt::format("{}.{}-{}.tmp", target_, getpid(), serial++);
    file_ = std::fopen(temporary_.c_str(), "wb");
    if (file_ != nullptr && exists) fchmod(fileno(file_), old.st_mode & 0777);
  }
  if (file_ == nullptr) fail();
}

AtomicFile::~AtomicFile() {
  if (file_ != nullptr) std::fclose(file_);
  if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void AtomicFile::rewrite(long offset, std::string_view bytes) {
  if (std::fseek(file_, offset, SEEK_SET) != 0) fail();
  write(bytes);
  if (std::fseek(file_, 0, SEEK_END) != 0) fail();
}

void AtomicFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void AtomicFile::fail() const {
  throw InputError(name_, 0, fmt::format("cannot be written: {}", std::strerror(errno)));
}

void write_file(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace swarf::sim
