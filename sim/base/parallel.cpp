#include "sim/base/parallel.hpp"

#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <future>
#include <optional>
#include <utility>

#include "sim/base/stop.hpp"

namespace swarf::sim {
namespace {

thread_local bool in_background = false;
thread_local const std::stop_token* innermost_stop = nullptr;

#ifdef SWARF_PLAIN_THREADS
// ThreadSanitizer cannot see how TBB orders its threads. Here nothing but the loop's start and end orders two
// bodies, so it finds any race between them.
void share_out(std::size_t count, const std::function<void(std::size_t)>& body) {
  const auto every_other = [&](std::size_t first) {
    for (std::size_t i = first; i < count; i += 2) body(i);
  };
  std::future<void> odd = std::async(std::launch::async, every_other, 1);
  every_other(0);
  odd.get();
}
#else
void share_out(std::size_t count, const std::function<void(std::size_t)>& body) {
  // Isolation keeps a waiting thread from taking up another caller's long work.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, body); });
}
#endif

}  // namespace

StopScope::StopScope(const std::stop_token& stop) : outer_(std::exchange(innermost_stop, &stop)) {}

StopScope::~StopScope() { innermost_stop = outer_; }

const std::stop_token& present_stop() {
  static const std::stop_token never;
  return innermost_stop != nullptr ? *innermost_stop : never;
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  const auto unless_stopped = [&body, &stop = present_stop()](std::size_t i) {
    const StopScope scope(stop);
    throw_if_stopped(stop);
    body(i);
  };
  if (count == 1) unless_stopped(0);
  if (count > 1) share_out(count, unless_stopped);
}

void set_thread_count(int threads) {
  static std::optional<tbb::global_control> limit;
  limit.reset();
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
}

void become_background_thread() {
  setpriority(PRIO_PROCESS, gettid(), 10);  // on Linux, each thread has its own niceness
  in_background = true;
}

bool on_background_thread() { return in_background; }

}  // namespace swarf::sim
