// What must hold of each reader, whatever a file holds.
#pragma once

#include <string>
#include <string_view>

namespace swarf::fuzz {

// Returns whether the target's reader took the file, rather than refusing it with an InputError. Any other
// exception is a fault; a broken property throws std::logic_error.
bool check_reader(std::string_view target, const std::string& path);

}  // namespace swarf::fuzz
