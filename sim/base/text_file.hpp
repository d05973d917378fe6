// The one place where text files are read, so that every reader accepts the same encodings.
#pragma once

#include <string>
#include <string_view>

namespace swarf::sim {

// Turns UTF-8, UTF-16 or UTF-32 (with or without a byte-order mark) or a legacy code page into UTF-8 with
// '\n' line ends. Throws InputError, naming `name`, for bytes that are not text.
std::string decode_text(std::string_view bytes, const std::string& name);

// Reads and decodes a file. Throws InputError if it is missing, unreadable, too large or not text.
std::string read_text_file(const std::string& path);

}  // namespace swarf::sim
