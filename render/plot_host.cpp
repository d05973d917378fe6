#include "render/plot_host.hpp"

#include <imgui.h>

namespace swarf::render {
namespace {

const PlotHost* present_host() { return static_cast<const PlotHost*>(ImGui::GetIO().UserData); }

}  // namespace

void set_plot_host(const PlotHost* host) { ImGui::GetIO().UserData = const_cast<PlotHost*>(host); }

ShownUnit plot_unit(const std::string& unit) {
  return present_host() != nullptr ? present_host()->shown_unit(unit) : ShownUnit{unit};
}

void offer_export(const std::string& plot_id, const std::function<PlotTable()>& table) {
  const PlotHost* host = present_host();
  if (host == nullptr) return;
  host->explain("plot." + plot_id, "");  // its read-out is its tooltip
  const std::string popup = "export." + plot_id;
  const ImGuiIO& io = ImGui::GetIO();
  const bool dragged =
      io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Right] > io.MouseDragThreshold * io.MouseDragThreshold;
  if (ImGui::IsItemHovered() && ImGui::IsMouseReleased(ImGuiMouseButton_Right) && !dragged)
    ImGui::OpenPopup(popup.c_str());
  if (!ImGui::BeginPopup(popup.c_str())) return;
  if (ImGui::MenuItem("Export data as CSV…")) host->export_table(table());
  host->explain("plot.export", "Write this plot's numbers for a spreadsheet, in the units shown.");
  if (ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape), false)) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace swarf::render
