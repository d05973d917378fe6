// The one place where text files are read, so that every reader accepts the same encodings.
#pragma once

#include <string>
#include <string_view>

namespace swarf::sim {

// Stands for each character of a legacy code page that cannot be told from others, such as Cyrillic or
// Chinese.
inline constexpr std::string_view unknown_character = "\uFFFD";
// What to say of a name that holds one.
inline constexpr std::string_view unknown_character_advice =
    "is in a code page that cannot be told; save the file as UTF-8, or set SWARF_ENCODING, as to CP1251 or "
    "GBK";

// Turns UTF-8, UTF-16 or UTF-32 (with or without a byte-order mark) or a legacy code page into UTF-8 with
// '\n' line ends. Throws InputError, naming `name`, for bytes that are not text.
std::string decode_text(std::string_view bytes, const std::string& name);

// Reads and decodes a file. Throws InputError if it is missing, unreadable, too large or not text.
std::string read_text_file(const std::string& path);

// The bytes of the space that the text starts with, be it plain, no-break, thin or wide; 0 for a tab or
// anything else.
std::size_t space_size(std::string_view text);

}  // namespace swarf::sim
