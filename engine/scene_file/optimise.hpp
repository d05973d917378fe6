// Reads, writes and checks [optimise].
#pragma once

#include "engine/optimise/settings.hpp"
#include "engine/scene_file/document.hpp"
#include "engine/scene_file/keys.hpp"

namespace swarf::engine {

class TomlWriter;

void read_optimise(Table table, OptimiseSettings& settings);
void write_optimise(TomlWriter& out, const OptimiseSettings& settings);
std::optional<Fault> find_fault(const OptimiseSettings& settings);

}  // namespace swarf::engine
