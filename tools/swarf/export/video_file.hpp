// Writes a video through ffmpeg, whole or not at all.
#pragma once

#include <sys/types.h>

#include <array>
#include <cstdio>
#include <memory>
#include <string>

#include "render/image.hpp"

namespace swarf::app {

inline constexpr std::array video_extensions{".mp4", ".webm", ".gif"};

// Failures throw InputError, with ffmpeg's own words where it had any.
class VideoFile {
 public:
  // The path's ending chooses the format.
  VideoFile(const std::string& path, glm::ivec2 size_px, int frames_per_s);
  ~VideoFile();
  VideoFile(const VideoFile&) = delete;
  VideoFile& operator=(const VideoFile&) = delete;

  // A frame of another size is cropped, or padded with black. It waits while ffmpeg is behind.
  void add(const render::Image& frame);
  // Without it, the old file stays as it was.
  void commit();

 private:
  bool wait_for_encoder();
  [[noreturn]] void fail();

  std::string path_;
  std::string temporary_;
  glm::ivec2 size_px_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> messages_;
  int to_encoder_ = -1;
  pid_t encoder_ = -1;
};

}  // namespace swarf::app
