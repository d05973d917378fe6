// The man page, made from the same options as --help so that the two cannot differ.
#pragma once

#include "tools/swarf/commands/command.hpp"

namespace swarf::app {

// In roff. `options` are those that swarf takes with no command.
std::string manual_page(const std::string& version, const std::vector<Command>& commands,
                        const std::vector<Option>& options);

}  // namespace swarf::app
