// Apart from the driver, since Xlib's macros take names that it uses.
#include <X11/Xlib.h>

#include <stdexcept>
#include <string>

namespace swarf::test {

void send_close_request(const std::string& display, unsigned long window) {
  Display* server = XOpenDisplay(display.c_str());
  if (server == nullptr) throw std::runtime_error("cannot open display " + display);
  XEvent event{};
  event.xclient.type = ClientMessage;
  event.xclient.window = window;
  event.xclient.message_type = XInternAtom(server, "WM_PROTOCOLS", False);
  event.xclient.format = 32;
  event.xclient.data.l[0] = static_cast<long>(XInternAtom(server, "WM_DELETE_WINDOW", False));
  XSendEvent(server, window, False, NoEventMask, &event);
  XCloseDisplay(server);
}

}  // namespace swarf::test
