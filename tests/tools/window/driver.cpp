#include "tests/tools/window/driver.hpp"

#include <catch2/catch.hpp>
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <thread>

namespace swarf::test {
namespace {

// Only a failing test waits this long.
bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(90);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

std::string contents(const std::string& file) {
  return std::filesystem::exists(file) ? read_bytes(file) : "";
}

}  // namespace

std::string swarf_program() {
  const char* program = std::getenv("SWARF_PROGRAM");
  return program != nullptr ? std::filesystem::absolute(program)
                            : std::filesystem::read_symlink("/proc/self/exe").replace_filename("swarf");
}

int wait_for_exit(Process& process) {
  if (!eventually([&] { return process.exit_status().has_value(); })) FAIL("the process did not end");
  return *process.exit_status();
}

WindowDriver::WindowDriver(const ScratchFolder& folder, std::vector<std::string> arguments, glm::ivec2 size) {
  const std::string size_text = std::to_string(size.x) + "x" + std::to_string(size.y);
  const std::string log = own_.path("xvfb.log");
  // The server picks a free display, and prints its number on a line once it is ready.
  server_.emplace(std::vector<std::string>{"Xvfb", "-displayfd", "1", "-screen", "0", size_text + "x24",
                                           "-nolisten", "tcp", "-noreset"},
                  Process::Options{.output_file = log});
  const auto ready = [&] {
    std::istringstream lines(contents(log));
    for (std::string line; std::getline(lines, line) && !lines.eof();) {
      if (!line.empty() && line.find_first_not_of("0123456789") == std::string::npos)
        display_ = "DISPLAY=:" + line;
    }
    return !display_.empty() || server_->exit_status();
  };
  if (!eventually(ready) || display_.empty()) FAIL("Xvfb did not start: " << contents(log));

  arguments.insert(arguments.begin(), swarf_program());
  arguments.insert(arguments.end(), {"--size", size_text});
  program_.emplace(arguments, Process::Options{{display_, "WAYLAND_DISPLAY",
                                                "XDG_CONFIG_HOME=" + folder.path("home/config"),
                                                "XDG_STATE_HOME=" + folder.path("home/state"),
                                                "XDG_DATA_HOME=" + folder.path("home/data"),
                                                "SWARF_WINDOW_STATUS=" + own_.path("status.json")},
                                               folder.path(""),
                                               own_.path("swarf.log")});
  wait("the first frames", [](const Status& s) { return s["frame"] >= 2; });
}

Status WindowDriver::wait(const std::string& what, const std::function<bool(const Status&)>& condition) {
  Status latest;
  std::string text;
  const bool met = eventually([&] {
    if (const auto status = program_->exit_status()) {
      FAIL("swarf ended with " << *status << " before " << what << ": " << contents(own_.path("swarf.log")));
    }
    std::string fresh = contents(own_.path("status.json"));
    if (fresh == text) return false;
    text = std::move(fresh);
    latest = Status::parse(text);
    return condition(latest);
  });
  if (!met) FAIL("waited in vain for " << what << "; the last status was " << latest.dump());
  return latest;
}

Status WindowDriver::wait_for(const std::string& key, const Status& value) {
  return wait(key + " = " + value.dump(), [&](const Status& s) { return s.at(key) == value; });
}

Status WindowDriver::wait_for_control(const std::string& name) {
  return wait(name, [&](const Status& s) { return s["controls"].contains(name); });
}

Status WindowDriver::status() {
  return wait("a status", [](const Status&) { return true; });
}

Status WindowDriver::wait_asleep() {
  return wait("sleep", [](const Status& s) { return s["asleep"] == true && s["playing"] == false; });
}

std::string WindowDriver::xdotool(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "xdotool");
  Process process(arguments,
                  {.environment = {display_, "LC_ALL=C.UTF-8"}, .output_file = own_.path("xdotool.log")});
  if (wait_for_exit(process) != 0) FAIL("xdotool failed: " << contents(own_.path("xdotool.log")));
  return contents(own_.path("xdotool.log"));
}

void WindowDriver::point_at(const std::string& control, glm::dvec2 fraction) {
  // A new menu or dialog takes a frame or two to find its place.
  Status box;
  wait(control, [&](const Status& s) {
    const Status previous = std::exchange(box, s["controls"].value(control, Status()));
    return !box.is_null() && (box == previous || s["asleep"] == true);
  });
  const auto along = [&](int axis) {
    return std::to_string(
        std::lround(std::lerp(box[axis].get<double>(), box[axis + 2].get<double>(), fraction[axis])));
  };
  xdotool({"mousemove", along(0), along(1)});
}

void WindowDriver::click(const std::string& control) {
  point_at(control, {0.5, 0.5});
  xdotool({"click", "--delay", "0", "1"});
}

void WindowDriver::right_click(const std::string& control) {
  point_at(control, {0.5, 0.5});
  xdotool({"click", "3"});
}

void WindowDriver::go_to(const std::string& workspace) {
  const Status now = wait(workspace, [&](const Status& s) { return s["workspaces"].contains(workspace); });
  const std::string group = now["workspaces"][workspace];
  click("tab." + group);
  const Status in_tab = wait(group, [&](const Status& s) {
    return s["workspaces"].value(s["workspace"].get<std::string>(), "") == group;
  });
  if (in_tab["workspace"] != workspace) click("workspace." + workspace);
  wait_for("workspace", workspace);
}

void WindowDriver::drag(const std::string& control, glm::dvec2 from, glm::dvec2 to, int button) {
  point_at(control, from);
  xdotool({"mousedown", std::to_string(button)});
  point_at(control, to);
  xdotool({"mouseup", std::to_string(button)});
}

void WindowDriver::scroll(const std::string& control, int notches_up) {
  point_at(control, {0.5, 0.5});
  xdotool({"click", "--delay", "1", "--repeat", std::to_string(std::abs(notches_up)),
           notches_up > 0 ? "4" : "5"});
}

void WindowDriver::enter(const std::string& control, const std::string& text) {
  wait_for("typing", false);
  click(control);
  type(text);
}

void WindowDriver::key(const std::string& name) { xdotool({"key", name}); }

void WindowDriver::type(const std::string& text) {
  wait_for("typing", true);
  xdotool({"type", "--delay", "1", "--", text});
  key("Return");
}

void WindowDriver::press_close_button() {
  send_close_request(display_.substr(display_.find(':')),
                     std::stoul(xdotool({"search", "--class", "swarf"})));
}

int WindowDriver::quit() {
  key("ctrl+q");
  const bool ended = eventually([&] {
    const Status box = Status::parse(contents(own_.path("status.json")))["controls"]["unsaved.discard"];
    if (!box.is_null()) {
      const auto inside = [&](int axis) { return std::to_string(box[axis].get<int>() + 4); };
      xdotool({"mousemove", inside(0), inside(1), "click", "1"});
    }
    return program_->exit_status().has_value();
  });
  if (!ended) FAIL("swarf did not quit: " << contents(own_.path("status.json")));
  return exit_status();
}

std::string WindowDriver::title() { return xdotool({"search", "--class", "swarf", "getwindowname"}); }

}  // namespace swarf::test
