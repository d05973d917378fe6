#include "tools/swarf/window/frame_log.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <ctime>

namespace swarf::app {
namespace {

double clock_s(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

FrameLog::FrameLog() {
  if (const char* path = std::getenv("SWARF_FRAME_LOG")) file_.open(path);
}

void FrameLog::begin_frame() {
  if (file_.is_open()) began_cpu_s_ = clock_s(CLOCK_THREAD_CPUTIME_ID);
}

void FrameLog::end_frame() {
  if (!file_.is_open()) return;
  const double cpu_ms = 1000 * (clock_s(CLOCK_THREAD_CPUTIME_ID) - began_cpu_s_);
  file_ << fmt::format("{:.4f} {:.3f}\n", clock_s(CLOCK_MONOTONIC), cpu_ms) << std::flush;
}

}  // namespace swarf::app
