// Drives the real window as a user does: xdotool on a private Xvfb. It sees through the status file.
#pragma once

#include <functional>
#include <glm/vec2.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/files.hpp"
#include "tests/tools/window/process.hpp"

namespace swarf::test {

using Status = nlohmann::json;

// $SWARF_PROGRAM, or else the one beside this test.
std::string swarf_program();

// Fails the test if it has not ended within the drivers' patience.
int wait_for_exit(Process& process);

// Tells a window, as a window manager would, that its close button was pressed.
void send_close_request(const std::string& display, unsigned long window);

class WindowDriver {
 public:
  // Starts swarf in `folder` and waits for its first frames. The user's own folders are `folder`/home/config,
  // state and data, so a second window in the same folder finds what the first one left.
  WindowDriver(const ScratchFolder& folder, std::vector<std::string> arguments,
               glm::ivec2 size = {1280, 720});

  // Returns the first status that meets the condition. Fails the test if none comes, or if swarf ends.
  Status wait(const std::string& what, const std::function<bool(const Status&)>& condition);
  Status wait_for(const std::string& key, const Status& value);
  Status wait_for_control(const std::string& name);
  Status status();
  // Paused, with nothing more to draw.
  Status wait_asleep();

  // Controls go by the names given to Ui::explain(). Each of these first waits for its control to appear.
  void click(const std::string& control);
  void right_click(const std::string& control);
  // By its tab, and then its page.
  void go_to(const std::string& workspace);
  // Between two places, given as fractions of the control's width and height.
  void drag(const std::string& control, glm::dvec2 from, glm::dvec2 to, int button = 1);
  void scroll(const std::string& control, int notches_up);
  void enter(const std::string& control, const std::string& text);

  // Such as "space" or "ctrl+o".
  void key(const std::string& name);
  // Waits for a field to have the keyboard, then types and presses Enter.
  void type(const std::string& text);

  std::string title();
  void press_close_button();
  void signal(int number) { program_->signal(number); }
  int exit_status() { return wait_for_exit(*program_); }
  // Quits, discarding any changes. Returns the exit status.
  int quit();

  std::string xdotool(std::vector<std::string> arguments);

 private:
  void point_at(const std::string& control, glm::dvec2 fraction);

  ScratchFolder own_;
  std::string display_;
  std::optional<Process> server_;
  std::optional<Process> program_;
};

}  // namespace swarf::test
