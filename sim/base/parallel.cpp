#include "sim/base/parallel.hpp"

#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <optional>

namespace swarf::sim {
namespace {

thread_local bool in_background = false;

}  // namespace

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count == 1) {
    body(0);
    return;
  }
  // Isolation keeps a waiting thread from taking up another caller's long work.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, body); });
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
