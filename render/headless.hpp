// An OpenGL context that needs no display.
#pragma once

namespace swarf::render {

// OpenGL 3.3 core on EGL's surfaceless platform, current on this thread for as long as the object lives.
// It has no framebuffer of its own. Throws std::runtime_error, saying what to install, if there is none.
class HeadlessContext {
 public:
  HeadlessContext();
  ~HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace swarf::render
