// The stock as one closed surface: its volume, and its STL file.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>

#include "sim/stock/stock.hpp"

namespace swarf::sim {

using Triangle = std::array<glm::vec3, 3>;  // in mm, counter-clockwise from outside

// Passes every triangle to `take`, a few at a time and always in the same order. Returns volume_mm3().
double visit_triangles(const Stock& stock, const std::function<void(std::span<const Triangle>)>& take);

// The mesh's volume, corrected for the curvature within its faces.
double volume_mm3(const Stock& stock);

// Writes a binary STL in millimetres and returns volume_mm3(). Throws InputError.
double write_stl(const Stock& stock, const std::string& path);

}  // namespace swarf::sim
