#include "tests/tools/window/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace swarf::test {
namespace {

[[noreturn]] void become(std::vector<std::string> arguments, const Process::Options& options) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  for (const std::string& setting : options.environment) {
    const auto equals = setting.find('=');
    if (equals == std::string::npos) {
      unsetenv(setting.c_str());
    } else {
      setenv(setting.substr(0, equals).c_str(), setting.c_str() + equals + 1, 1);
    }
  }
  if (!options.output_file.empty()) {
    const int output = open(options.output_file.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
  }
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();
  if (options.folder.empty() || chdir(options.folder.c_str()) == 0) execvp(pointers[0], pointers.data());
  std::perror(pointers[0]);
  _exit(127);
}

}  // namespace

Process::Process(const std::vector<std::string>& arguments, const Options& options) : id_(fork()) {
  if (id_ < 0) throw std::runtime_error("cannot start " + arguments.front());
  if (id_ == 0) become(arguments, options);
}

Process::~Process() {
  if (exit_status()) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (!status_) kill(id_, number);
}

std::optional<int> Process::exit_status() {
  if (int status = 0; !status_ && waitpid(id_, &status, WNOHANG) == id_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return status_;
}

}  // namespace swarf::test
