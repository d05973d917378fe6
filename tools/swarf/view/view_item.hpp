// What every 3D picture does as an ImGui item.
#pragma once

#include <imgui.h>

#include <cstdint>

#include "render/camera.hpp"

namespace swarf::app {

inline ImTextureID texture_id(std::uintptr_t texture) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui carries texture names in pointers
  return reinterpret_cast<ImTextureID>(texture);
}

// The pointer's pixel in a picture that has this corner.
inline glm::dvec2 pointed_pixel(const ImVec2& top_left) {
  const ImGuiIO& io = ImGui::GetIO();
  return double{io.DisplayFramebufferScale.x} *
         glm::dvec2(io.MousePos.x - top_left.x, io.MousePos.y - top_left.y);
}

struct Steering {
  bool reframed = false;  // by a zoom or a pan
  bool wants_fit = false;
};

// On the last item, the wheel zooms, the left button orbits, any other or Shift pans, and a double click asks
// for a fit.
inline Steering steer_by_mouse(render::Camera& camera, const ImVec2& top_left) {
  const ImGuiIO& io = ImGui::GetIO();
  Steering steering{.wants_fit =
                        ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)};
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    camera.zoom(io.MouseWheel, pointed_pixel(top_left));
    steering.reframed = true;
  }
  const glm::dvec2 drag = double{io.DisplayFramebufferScale.x} * glm::dvec2(io.MouseDelta.x, io.MouseDelta.y);
  if (!ImGui::IsItemActive() || drag == glm::dvec2(0)) return steering;
  if (ImGui::IsMouseDown(ImGuiMouseButton_Left) && !io.KeyShift) {
    camera.orbit(drag);
  } else {
    camera.pan(drag);
    steering.reframed = true;
  }
  return steering;
}

}  // namespace swarf::app
