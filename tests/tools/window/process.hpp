// Child processes for tests. None outlives its owner.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

namespace swarf::test {

class Process {
 public:
  struct Options {
    std::vector<std::string> environment;  // NAME=value sets one, and NAME alone removes it
    std::string folder;
    std::string output_file;  // for stdout and stderr
  };

  Process(const std::vector<std::string>& arguments, const Options& options);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  // Nothing while it runs; 128 plus the signal, if one ended it.
  std::optional<int> exit_status();
  void signal(int number) const;

 private:
  pid_t id_ = -1;
  std::optional<int> status_;
};

}  // namespace swarf::test
