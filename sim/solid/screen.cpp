// Checks each mesh format, and cuts a file down to the plain form of it that CGAL reads rightly.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "sim/base/error.hpp"
#include "sim/base/text_file.hpp"
#include "sim/solid/soup.hpp"

namespace swarf::sim {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr double largest_coordinate = 1e9;

// The words of a text in lower case, by line or straight through. Comments start with '#'.
class Words {
 public:
  Words(std::string text, const std::string& name) : text_(std::move(text)), name_(name) {
    for (char& c : text_) {
      if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
      if ((c & 0x80) != 0) std::fill_n(&c, space_size({&c, text_.data() + text_.size()}), ' ');
    }
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_, line_, cause); }

  // Empty at the end of the line.
  std::string_view on_line() {
    for (;; ++at_) {
      if (text_[at_] == '\\' && text_[at_ + 1] == '\n') {
        ++at_;
        ++line_;
      } else if (text_[at_] != ' ' && text_[at_] != '\t') {
        break;
      }
    }
    const std::size_t from = at_;
    while (static_cast<unsigned char>(text_[at_]) > ' ' && text_[at_] != '#') ++at_;
    return std::string_view(text_).substr(from, at_ - from);
  }
  void skip_line() { at_ = std::min(text_.find('\n', at_), text_.size()); }
  // Empty at the end of the text.
  std::string_view next() {
    for (;; ++at_, ++line_) {
      if (const std::string_view word = on_line(); !word.empty()) return word;
      skip_line();
      if (at_ + 1 >= text_.size()) return {};
    }
  }

  double number(std::string_view word) const {
    if (word.empty()) fail("a number is missing; the file may have been cut short");
    // Some programs write the decimal comma of their locale.
    std::string digits(word.substr(word.starts_with('+') ? 1 : 0));
    if (!digits.ends_with(',')) std::ranges::replace(digits, ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size()) {
      fail(fmt::format("expected a number, but found \"{}\"", word.substr(0, 24)));
    }
    return value;
  }
  std::int64_t whole(double value) const {
    if (!(std::abs(value) < 1e18) || value != std::floor(value))
      fail(fmt::format("{:g} is not a whole number", value));
    return static_cast<std::int64_t>(value);
  }
  std::int64_t count(double value) const {
    if (value < 0) fail(fmt::format("{:g} cannot be a count", value));
    return whole(value);
  }
  std::int64_t corner_count(double value) const {
    if (value < 3) fail(fmt::format("a face has {:g} corners, but needs three or more", value));
    return whole(value);
  }
  double coordinate(double value) const {
    if (!(std::abs(value) <= largest_coordinate))
      fail(fmt::format("a vertex has the coordinate {:g}", value));
    return value;
  }
  std::int64_t vertex(double value, std::int64_t vertices) const {
    if (value < 0 || value >= vertices) {
      fail(fmt::format("a face uses vertex {:.0f}, but there are only {}, counted from 0", value, vertices));
    }
    return whole(value);
  }
  std::string point_on_line(std::string_view first) {
    const double x = coordinate(number(first));
    const double y = coordinate(number(on_line()));
    return fmt::format("{} {} {}\n", x, y, coordinate(number(on_line())));
  }
  void forget_line() { line_ = 0; }

 private:
  std::string text_;
  const std::string& name_;
  std::size_t at_ = 0;
  int line_ = 1;
};

template <typename T>
T load(const char* bytes) {
  T value{};
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <typename T>
void store(std::string& bytes, T value) {
  bytes.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
}

[[noreturn]] void fail_without_faces(const std::string& name) {
  throw InputError(name, 0, "the file has no faces");
}

std::string screen_text_stl(Words words, const std::string& name) {
  std::string facets;
  int corners = -1;  // outside a facet
  for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
    if (word == "facet" && corners < 0) {
      facets += "facet\n";
      corners = 0;
      // Normals are not used, and are often missing or not numbers.
      for (int i = 0; i < 5 && word != "outer" && word != "loop"; ++i) word = words.next();
    } else if (word == "vertex" && corners >= 0) {
      facets += "vertex " + words.point_on_line(words.on_line());
      ++corners;
    } else if (word == "endfacet") {
      if (corners != 3) words.fail(fmt::format("a facet has {} vertices, not three", std::max(corners, 0)));
      facets += "endfacet\n";
      corners = -1;
    } else if (corners < 0 && (word.starts_with("solid") || word.starts_with("end") || word == "color")) {
      words.skip_line();
    } else if (word != "outer" && word != "loop" && word != "endloop") {
      words.fail(
          fmt::format("\"{}\" does not belong here; the file may have been cut short", word.substr(0, 24)));
    }
  }
  if (corners >= 0) words.fail("the file ends inside a facet; it may have been cut short");
  if (facets.empty()) fail_without_faces(name);
  return "solid part\n" + facets + "endsolid part\n";
}

std::string screen_stl(std::string bytes, const std::string& name) {
  constexpr std::size_t title = 80;
  constexpr std::size_t header = title + 4;
  constexpr std::size_t record = 50;
  const std::size_t stated = bytes.size() >= header ? load<std::uint32_t>(&bytes[title]) : 0;
  // A binary title may start with "solid" too, so the length decides, and then whether it is text.
  if (bytes.size() != header + record * stated) {
    std::optional<std::string> text;
    try {
      text = decode_text(bytes, name);
    } catch (const InputError&) {
      if (bytes.size() < header) throw InputError(name, 0, "the file is too short to be an STL file");
      if (bytes.find("endfacet") != std::string::npos) throw;
    }
    if (text) return screen_text_stl({std::move(*text), name}, name);
  }
  // Programs that stream their output leave the count at zero.
  const std::size_t held = (bytes.size() - header) / record;
  const std::size_t count = stated == 0 ? held : stated;
  if (count > held) {
    throw InputError(
        name, 0,
        fmt::format(
            "the header promises {} triangles, but the file holds {}; it is cut short, or is not an STL file",
            count, held));
  }
  if (count == 0) fail_without_faces(name);
  for (std::size_t i = 0; i < 9 * count; ++i) {
    const auto value = load<float>(&bytes[header + i / 9 * record + 12 + i % 9 * 4]);
    if (std::abs(value) <= largest_coordinate) continue;
    throw InputError(name, 0, fmt::format("triangle {} has the coordinate {:g}", i / 9 + 1, value));
  }
  std::string plain_header(title, 'x');
  store<std::uint32_t>(plain_header, count);
  return bytes.replace(0, header, plain_header);
}

std::string screen_obj(Words words, const std::string& name) {
  std::string points;
  std::string faces;
  std::int64_t vertices = 0;
  std::int64_t highest = 0;
  for (std::string_view word = words.next(); !word.empty(); words.skip_line(), word = words.next()) {
    if (word == "v") {
      points += "v " + words.point_on_line(words.on_line());
      ++vertices;
    } else if (word == "f") {
      faces += 'f';
      int corners = 0;
      for (word = words.on_line(); !word.empty(); word = words.on_line(), ++corners) {
        const std::int64_t index = words.whole(words.number(word.substr(0, word.find('/'))));
        if (index == 0 || index < -vertices) words.fail(fmt::format("there is no vertex {}", index));
        faces += fmt::format(" {}", index < 0 ? vertices + 1 + index : index);
        highest = std::max(highest, index);
      }
      words.corner_count(corners);
      faces += '\n';
    } else if (word == "surf") {
      words.fail("free-form surfaces are not read; export the part as polygons");
    }
  }
  if (faces.empty()) fail_without_faces(name);
  if (highest > vertices) {
    throw InputError(name, 0, fmt::format("a face uses vertex {}, but there are only {}", highest, vertices));
  }
  return points + faces;
}

std::string screen_off(Words words, const std::string& name) {
  std::string_view word = words.next();
  if (const std::size_t mark = word.find("off"); mark != std::string_view::npos) {
    if (word.substr(0, mark).find('4') != std::string_view::npos)
      words.fail("four-dimensional OFF is not read");
    word = word.size() > mark + 3 ? word.substr(mark + 3) : words.next();
  }
  if (word == "binary") words.fail("binary OFF is not read; save it as text");
  const std::int64_t vertices = words.count(words.number(word));
  const std::int64_t faces = words.count(words.number(words.next()));
  if (faces == 0) fail_without_faces(name);
  const auto next_line = [&] {
    words.skip_line();
    const std::string_view first = words.next();
    if (!first.empty()) return first;
    words.fail(fmt::format("the file ends before its {} vertices and {} faces do", vertices, faces));
  };
  std::string plain = fmt::format("OFF\n{} {} 0\n", vertices, faces);
  for (std::int64_t i = 0; i < vertices; ++i) plain += words.point_on_line(next_line());
  for (std::int64_t i = 0; i < faces; ++i) {
    const std::int64_t corners = words.corner_count(words.number(next_line()));
    plain += std::to_string(corners);
    for (std::int64_t k = 0; k < corners; ++k) {
      plain += fmt::format(" {}", words.vertex(words.number(words.on_line()), vertices));
    }
    plain += '\n';
  }
  return plain;
}

struct PlyType {
  std::string_view name;
  std::string_view alias;
  std::size_t bytes = 0;
  double (*read)(const char*) = nullptr;
};

template <typename T>
constexpr PlyType ply_type(std::string_view name, std::string_view alias) {
  return {name, alias, sizeof(T), [](const char* bytes) { return static_cast<double>(load<T>(bytes)); }};
}

constexpr std::array ply_types{
    ply_type<std::int8_t>("char", "int8"),    ply_type<std::uint8_t>("uchar", "uint8"),
    ply_type<std::int16_t>("short", "int16"), ply_type<std::uint16_t>("ushort", "uint16"),
    ply_type<std::int32_t>("int", "int32"),   ply_type<std::uint32_t>("uint", "uint32"),
    ply_type<float>("float", "float32"),      ply_type<double>("double", "float64")};

class PlyScreen {
 public:
  // The header is text, and `body` is what follows it if the file is binary.
  PlyScreen(Words words, std::string_view body) : words_(std::move(words)), body_(body) {}

  std::string screen(const std::string& name) {
    read_header();
    if (faces_ == 0) fail_without_faces(name);
    if (format_ != "ascii") words_.forget_line();
    for (const Element& element : elements_) {
      for (std::int64_t i = 0; i < element.count && !element.properties.empty(); ++i) read_item(element);
    }
    return fmt::format(
               "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty double x\nproperty double "
               "y\n"
               "property double z\nelement face {}\nproperty list uint int vertex_indices\nend_header\n",
               vertices_, faces_) +
           points_ + corners_;
  }

 private:
  struct Property {
    const PlyType* count = nullptr;  // of a list
    const PlyType* type = nullptr;
    int axis = -1;  // of a vertex's coordinate
    bool corners = false;
  };
  struct Element {
    std::string_view name;
    std::int64_t count = 0;
    std::vector<Property> properties;

    bool is_vertex() const { return name == "vertex" || name == "vertices"; }
    bool is_face() const { return name == "face" || name == "faces"; }
  };

  const PlyType* type_named(std::string_view word) const {
    for (const PlyType& type : ply_types) {
      if (word == type.name || word == type.alias) return &type;
    }
    words_.fail(fmt::format("\"{}\" is not a PLY type", word.substr(0, 24)));
  }

  void read_property(Element& element) {
    Property& property = element.properties.emplace_back();
    std::string_view word = words_.on_line();
    if (word == "list") {
      property.count = type_named(words_.on_line());
      word = words_.on_line();
    }
    property.type = type_named(word);
    word = words_.on_line();
    const bool list = property.count != nullptr;
    if (element.is_vertex() && !list && (word == "x" || word == "y" || word == "z"))
      property.axis = word[0] - 'x';
    property.corners = element.is_face() && list && word.starts_with("vertex_ind");
  }

  void read_header() {
    if (words_.next() != "ply") words_.fail("a PLY file starts with \"ply\", and this does not");
    for (std::string_view word = words_.next(); word != "end_header";
         words_.skip_line(), word = words_.next()) {
      if (word.empty()) words_.fail("the header has no end_header; the file may have been cut short");
      if (word == "format") format_ = words_.on_line();
      if (word == "element")
        elements_.push_back({words_.on_line(), words_.count(words_.number(words_.on_line()))});
      if (word == "property" && !elements_.empty()) read_property(elements_.back());
    }
    if (format_ != "ascii" && format_ != "binary_little_endian" && format_ != "binary_big_endian") {
      words_.fail("the header names no known format");
    }
    for (const Element& element : elements_) {
      const auto has = [&](int axis) {
        return std::ranges::count(element.properties, axis, &Property::axis) == 1;
      };
      if (element.is_vertex() && !(has(0) && has(1) && has(2))) words_.fail("the vertices need x, y and z");
      if (element.is_face() && element.count > 0 &&
          std::ranges::count(element.properties, true, &Property::corners) != 1) {
        words_.fail("the faces need one list of vertex_indices");
      }
      if (element.is_vertex()) vertices_ = words_.count(vertices_ + element.count);
      if (element.is_face()) faces_ = words_.count(faces_ + element.count);
    }
  }

  double read_value(const PlyType& type) {
    const bool text = format_ == "ascii";
    const std::string_view value = text ? words_.next() : body_.substr(0, type.bytes);
    if (value.size() < (text ? 1 : type.bytes)) {
      words_.fail(fmt::format("the file ends before its {} vertices and {} faces do", vertices_, faces_));
    }
    if (text) return words_.number(value);
    body_.remove_prefix(type.bytes);
    std::string bytes(value);
    if (format_ == "binary_big_endian") std::ranges::reverse(bytes);
    return type.read(bytes.data());
  }

  void read_item(const Element& element) {
    Vec3 point{0};
    for (const Property& property : element.properties) {
      const std::int64_t values = property.count != nullptr ? words_.count(read_value(*property.count)) : 1;
      if (property.corners) store<std::uint32_t>(corners_, words_.corner_count(values));
      for (std::int64_t i = 0; i < values; ++i) {
        const double value = read_value(*property.type);
        if (property.axis >= 0) point[property.axis] = words_.coordinate(value);
        if (property.corners) store<std::int32_t>(corners_, words_.vertex(value, vertices_));
      }
    }
    if (element.is_vertex()) store(points_, std::array{point.x, point.y, point.z});
  }

  Words words_;
  std::string_view body_;
  std::string_view format_;
  std::vector<Element> elements_;
  std::int64_t vertices_ = 0;
  std::int64_t faces_ = 0;
  std::string points_;
  std::string corners_;
};

std::string screen_ply(std::string_view bytes, const std::string& name) {
  const auto find = [](std::string_view text, std::string_view word) -> std::size_t {
    return std::ranges::search(text, word, {}, [](unsigned char c) { return std::tolower(c); }).end() -
           text.begin();
  };
  std::size_t end = find(bytes, "\nend_header");
  if (find(bytes.substr(0, end), "\nformat binary") == end) end = bytes.size();
  if (end < bytes.size()) end = std::min(bytes.find('\n', end), bytes.size() - 1) + 1;
  return PlyScreen({decode_text(bytes.substr(0, end), name), name}, bytes.substr(end)).screen(name);
}

}  // namespace

std::string screen_mesh_file(std::string bytes, MeshFormat format, const std::string& name) {
  if (bytes.empty()) throw InputError(name, 0, "the file is empty");
  if (format == MeshFormat::stl) return screen_stl(std::move(bytes), name);
  if (format == MeshFormat::ply) return screen_ply(bytes, name);
  Words words(decode_text(bytes, name), name);
  return format == MeshFormat::obj ? screen_obj(std::move(words), name) : screen_off(std::move(words), name);
}

}  // namespace swarf::sim
