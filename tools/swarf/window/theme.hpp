// The look that the window and `swarf shot` share: fonts, style and named colours.
#pragma once

#include <imgui.h>

namespace swarf::app {

// Colours with a meaning are Okabe and Ito's, which colour-blind viewers can tell apart.
namespace palette {
inline constexpr ImU32 orange = IM_COL32(230, 159, 0, 255);
inline constexpr ImU32 sky = IM_COL32(86, 180, 233, 255);
inline constexpr ImU32 green = IM_COL32(0, 178, 130, 255);  // lightened for a dark ground
inline constexpr ImU32 yellow = IM_COL32(240, 228, 66, 255);
inline constexpr ImU32 blue = IM_COL32(0, 114, 178, 255);
inline constexpr ImU32 vermilion = IM_COL32(238, 110, 30, 255);  // likewise
inline constexpr ImU32 purple = IM_COL32(204, 121, 167, 255);

inline constexpr ImU32 force_x = vermilion;
inline constexpr ImU32 force_y = green;
inline constexpr ImU32 force_z = sky;
inline constexpr ImU32 force_resultant = yellow;

inline constexpr ImU32 accent = sky;
inline constexpr ImU32 good = green;
inline constexpr ImU32 warning = yellow;
inline constexpr ImU32 danger = vermilion;

inline constexpr ImU32 text = IM_COL32(226, 230, 236, 255);
inline constexpr ImU32 muted = IM_COL32(150, 159, 173, 255);
inline constexpr ImU32 background = IM_COL32(17, 19, 23, 255);
inline constexpr ImU32 panel = IM_COL32(27, 30, 36, 255);
inline constexpr ImU32 control = IM_COL32(43, 48, 57, 255);
inline constexpr ImU32 border = IM_COL32(56, 62, 73, 255);
}  // namespace palette

constexpr ImU32 with_alpha(ImU32 colour, float alpha) {
  return (colour & ~IM_COL32_A_MASK) | (static_cast<ImU32>(alpha * 255) << IM_COL32_A_SHIFT);
}

// Owned by the ImGui context, and never null.
struct Fonts {
  ImFont* body = nullptr;  // the default
  ImFont* small = nullptr;
  ImFont* bold = nullptr;
  ImFont* large = nullptr;
  ImFont* mono = nullptr;
};

// Replaces the fonts of the current ImGui context. `scale` is 1 at 96 dots an inch. Where Inter and DejaVu
// are not installed, ImGui's own font stands in.
Fonts load_fonts(float scale);

// Sets the current ImGui context's colours and spacing.
void apply_theme(float scale);

}  // namespace swarf::app
