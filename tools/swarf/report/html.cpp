#include "tools/swarf/report/html.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace swarf::app {
namespace {

struct Character {
  char32_t code = 0;  // 0 if the bytes are not UTF-8
  std::size_t bytes = 1;
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) return {lead};
  if (bytes == 1 || bytes > 4 || bytes > text.size()) return {};
  char32_t code = lead & (0xFFU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if (std::countl_one(static_cast<unsigned char>(next)) != 1) return {};
    code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  const bool valid = code >= least.at(bytes - 2) && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return valid ? Character{code, bytes} : Character{};
}

bool printable(char32_t code) {
  const bool control = (code < 0x20 && code != '\t' && code != '\n') || (code >= 0x7F && code < 0xA0);
  const bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return !control && !reorders;
}

}  // namespace

std::string escape_html(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string escaped;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if (const std::size_t which = special.find(text.front()); which != std::string_view::npos) {
      escaped += entities.at(which);
    } else {
      escaped += printable(code) ? text.substr(0, bytes) : "\uFFFD";
    }
    text.remove_prefix(bytes);
  }
  return escaped;
}

Html html_table(const TableRow& header, const std::vector<TableRow>& rows) {
  Html all;
  for (const Html& title : header) all += html("<th>{}</th>", title);
  if (!header.empty()) all = html("<tr>{}</tr>\n", all);
  for (const TableRow& row : rows) {
    Html cells;
    for (const Html& cell : row)
      cells += header.empty() && cells.empty() ? html("<th>{}</th>", cell) : html("<td>{}</td>", cell);
    all += html("<tr>{}</tr>\n", cells);
  }
  return html("<table class=\"{}\">\n{}</table>\n", header.empty() ? "facts" : "rows", all);
}

Html html_list(const std::vector<Html>& items) {
  Html all;
  for (const Html& item : items) all += html("<li>{}</li>\n", item);
  return html("<ul>\n{}</ul>\n", all);
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

}  // namespace swarf::app
