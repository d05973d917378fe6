#include "render/headless.hpp"

#include <epoxy/egl.h>

#include <array>
#include <stdexcept>
#include <string>

namespace swarf::render {
namespace {

[[noreturn]] void fail(const std::string& cause) {
  throw std::runtime_error("cannot draw without a display: " + cause +
                           " (on Debian, install libegl1, libegl-mesa0 and libgl1-mesa-dri)");
}

}  // namespace

HeadlessContext::HeadlessContext() {
  if (!epoxy_has_egl()) fail("there is no EGL library");
  if (!epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
    fail("EGL has no surfaceless platform");
  }
  display_ = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
  if (display_ == EGL_NO_DISPLAY || !eglInitialize(display_, nullptr, nullptr)) fail("EGL found no driver");
  constexpr std::array<EGLint, 7> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
  eglBindAPI(EGL_OPENGL_API);
  context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
  if (context_ == EGL_NO_CONTEXT || !eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_)) {
    fail("the driver does not offer OpenGL 3.3");
  }
}

// The display is shared by the whole process, so it stays open.
HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

}  // namespace swarf::render

#ifdef SWARF_SANITIZED
// Keeps the graphics drivers loaded, so that the sanitizers can name them in what they report at exit.
extern "C" int dlclose(void* /*library*/) { return 0; }
#endif
