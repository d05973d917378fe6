// Ends long work part-way, without a token in every signature on the way down to it.
#pragma once

#include <exception>
#include <stop_token>

namespace swarf::sim {

// Unwinds work that is no longer wanted.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "the work was stopped"; }
};

// While it lasts, parallel loops, time simulations and stability analyses that this thread starts throw
// Stopped soon after a stop is requested. An inner scope hides an outer one. The token must outlive it.
class StopScope {
 public:
  explicit StopScope(const std::stop_token& stop);
  explicit StopScope(std::stop_token&&) = delete;
  ~StopScope();
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;

 private:
  const std::stop_token* outer_;
};

// The innermost scope's token; outside any, one that never stops.
const std::stop_token& present_stop();

inline void throw_if_stopped(const std::stop_token& stop = present_stop()) {
  if (stop.stop_requested()) throw Stopped();
}

}  // namespace swarf::sim
