#include "render/pacer.hpp"

#include <epoxy/gl.h>

#include <algorithm>
#include <string_view>

namespace swarf::render {

void Pacer::record(double frame_s) {
  // One slow frame is no trend: the driver may have been compiling a shader.
  slow_frames_ = frame_s > budget_s_ ? slow_frames_ + 1 : std::max(slow_frames_ - 1, 0);
  const double dearer = step_ == 1 ? 2.5 : 1.5;  // the next effort up; supersampling is the big step
  quick_frames_ = frame_s * dearer < budget_s_ ? quick_frames_ + 1 : 0;
  if (slow_frames_ >= 4 && step_ + 1 < efforts.size()) {
    ++step_;
    patience_ = std::min(2 * patience_, 240);
    slow_frames_ = 0;
  } else if (quick_frames_ >= patience_ && step_ > 0) {
    --step_;
    quick_frames_ = slow_frames_ = 0;
  }
}

bool software_renderer() {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

}  // namespace swarf::render
