// The one place where the user's files are opened, so that every reader has the same limits.
#pragma once

#include <string>

namespace swarf::sim {

// A file or a pipe, undecoded. Throws InputError if it is missing, unreadable, too large or a device, or is a
// named pipe that nothing writes to.
std::string read_file_bytes(const std::string& path);

}  // namespace swarf::sim
