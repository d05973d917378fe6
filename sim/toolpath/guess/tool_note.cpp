#include "sim/toolpath/guess/tool_note.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "sim/toolpath/gcode/source.hpp"

namespace swarf::sim::guess {
namespace {

using Words = std::initializer_list<std::string_view>;

constexpr double inch_mm = 25.4;
constexpr std::size_t max_comment_size = 300;

// Drill gauges in ten-thousandths of an inch: numbers 1 to 80, and letters A to Z.
constexpr std::array<int, 80> number_drills{
    2280, 2210, 2130, 2090, 2055, 2040, 2010, 1990, 1960, 1935, 1910, 1890, 1850, 1820, 1800, 1770,
    1730, 1695, 1660, 1610, 1590, 1570, 1540, 1520, 1495, 1470, 1440, 1405, 1360, 1285, 1200, 1160,
    1130, 1110, 1100, 1065, 1040, 1015, 995,  980,  960,  935,  890,  860,  820,  810,  785,  760,
    730,  700,  670,  635,  595,  550,  520,  465,  430,  420,  410,  400,  390,  380,  370,  360,
    350,  330,  320,  310,  292,  280,  260,  250,  240,  225,  210,  200,  180,  160,  145,  135};
constexpr std::array<int, 26> letter_drills{2340, 2380, 2420, 2460, 2500, 2570, 2610, 2660, 2720,
                                            2770, 2810, 2900, 2950, 3020, 3160, 3230, 3320, 3390,
                                            3480, 3580, 3680, 3770, 3860, 3970, 4040, 4130};

struct Token {
  std::string text;
  std::optional<double> number;
  bool fraction = false;
};

// Adds a fraction's lower half, or the digits after a decimal comma, to the number just read.
Token take_amount(std::string_view& text, double value) {
  Token token{.number = value};
  std::string_view rest = text;
  if (rest.size() > 1 && rest[0] == ',' && gcode::is_digit(rest[1]) && value == std::floor(value)) {
    double place = 0.1;
    for (text.remove_prefix(1); !text.empty() && gcode::is_digit(text[0]);
         text.remove_prefix(1), place /= 10) {
      *token.number += place * (text[0] - '0');
    }
    return token;
  }
  if (rest.size() > 1 && rest[0] == '/' && gcode::is_digit(rest[1])) {
    rest.remove_prefix(1);
    const double below = gcode::take_number(rest).value_or(0);
    if (below < 2) return token;
    text = rest;
    return {.number = value / below, .fraction = true};
  }
  return token;
}

// Words, numbers and the marks that mean something; other punctuation only separates.
std::vector<Token> tokenise(std::string_view text) {
  std::vector<Token> tokens;
  while (!text.empty()) {
    const bool after_word = !tokens.empty() && tokens.back().text.size() > 1;
    // In "DIA.0.75" the first point ends the word.
    if (after_word && text.size() > 2 && text[0] == '.' && gcode::is_digit(text[1]) && text[2] == '.')
      text.remove_prefix(1);
    if (const auto value = gcode::take_number(text)) {
      // In "T1,6MM" the comma only separates.
      const bool is_index = !tokens.empty() && tokens.back().text == "T";
      tokens.push_back(is_index ? Token{.number = value} : take_amount(text, *value));
    } else if (gcode::is_letter(gcode::to_upper(text[0]))) {
      tokens.emplace_back();
      for (; !text.empty() && gcode::is_letter(gcode::to_upper(text[0])); text.remove_prefix(1)) {
        tokens.back().text += gcode::to_upper(text[0]);
      }
    } else if (gcode::take(text, "Ø") || gcode::take(text, "ø") || gcode::take(text, "⌀")) {
      tokens.push_back({"DIA"});
    } else if (gcode::take(text, "°")) {
      tokens.push_back({"DEG"});
    } else {
      if (std::string_view("\"#=|").find(text[0]) != std::string_view::npos)
        tokens.push_back({std::string(1, text[0])});
      text.remove_prefix(1);
    }
  }
  return tokens;
}

class NoteReader {
 public:
  NoteReader(std::string_view comment, double unit_mm) : tokens_(tokenise(comment)), unit_mm_(unit_mm) {}

  ToolNote read() {
    note_.kind = kind();
    note_.names_a_tool = note_.kind || has({"TOOL", "CUTTER", "BIT", "TC"});
    note_.wear_compensation = has({"WEAR"});
    if (const auto i = labelled({"T", "TOOL"});
        i && is_count(*i, 1e6) && !is(*i + 1, units) && !names_size(*i)) {
      note_.number = static_cast<int>(use(*i));
    }
    if (const auto i = either_side({"FL", "FLT", "FLUTE", "FLUTES", "F"});
        i && is_count(*i, 12) && at(*i) > 0) {
      note_.flutes = static_cast<int>(use(*i));
    }
    read_angle();
    if (const auto i = either_side({"CR", "RAD", "RADIUS", "R"}))
      note_.corner_radius_mm = length_mm(*i, false);
    note_.diameter_mm = diameter_mm();
    if (note_.diameter_mm && (*note_.diameter_mm < 0.01 || *note_.diameter_mm > 500))
      note_.diameter_mm.reset();
    return note_;
  }

 private:
  static inline const Words units{"MM", "\"", "IN", "INCH", "INCHES"};

  bool is(std::size_t i, Words words) const {
    return i < tokens_.size() && std::ranges::find(words, tokens_[i].text) != words.end();
  }
  bool has(Words words) const {
    return std::ranges::any_of(
        tokens_, [&](const Token& token) { return std::ranges::find(words, token.text) != words.end(); });
  }
  bool has_part(Words parts) const {
    return std::ranges::any_of(tokens_, [&](const Token& token) {
      return std::ranges::any_of(parts, [&](std::string_view part) { return token.text.starts_with(part); });
    });
  }
  bool is_number(std::size_t i) const { return i < tokens_.size() && tokens_[i].number; }
  double at(std::size_t i) const { return *tokens_[i].number; }
  bool is_count(std::size_t i, double most) const { return at(i) == std::floor(at(i)) && at(i) <= most; }
  // In "TOOL 6 BALL" the only number is the size.
  bool names_size(std::size_t i) const {
    return is(i - 1, {"TOOL"}) && note_.kind &&
           std::ranges::count_if(tokens_, [](const Token& t) { return t.number.has_value(); }) == 1 &&
           at(i) > 0 && !is(i + 1, {"IS"});
  }
  // Each number is read once.
  double use(std::size_t i) {
    const double value = at(i);
    tokens_[i].number.reset();
    return value;
  }

  // The number after one of these words.
  std::optional<std::size_t> labelled(Words words, bool needs_equals = false) const {
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (!is(i, words) || (needs_equals && !is(i + 1, {"="}))) continue;
      const std::size_t next = is(i + 1, {"=", "#", "NO", "IS", "OF"}) ? i + 2 : i + 1;
      if (is_number(next)) return next;
    }
    return std::nullopt;
  }
  // The number before one of these words, perhaps with its unit between.
  std::optional<std::size_t> followed_by(Words words) const {
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (is_number(i) && (is(i + 1, words) || (is(i + 1, units) && is(i + 2, words)))) return i;
    }
    return std::nullopt;
  }
  std::optional<std::size_t> either_side(Words words) const {
    if (const auto i = labelled(words, true)) return i;
    const auto after = labelled(words);
    const auto before = followed_by(words);
    // "2 FLUTE 6MM" and "6 R1" differ in whether the label is a word or a letter.
    if (after && before) return tokens_[*after - 1].text.size() == 1 ? after : before;
    return after && !is(*after - 1, {"F", "FL", "FLUTE"}) ? after : before;
  }

  std::optional<ToolKind> kind() const {
    if (has_part({"SPOT", "CENTERDRILL"}) || (has({"CENTER", "CENTRE"}) && has({"DRILL"}))) return spot_drill;
    if (has_part({"BALL", "SPHER"})) return ball_mill;
    if (has_part({"BULL", "TOROID", "TORUS"})) return bull_mill;
    if (has({"FACEMILL", "FLYCUTTER"}) ||
        (has({"FACE", "SHELL", "FLY"}) && has({"MILL", "CUTTER"}) && !has({"END"})))
      return face_mill;
    if (has_part({"CHAMFER", "COUNTERSINK", "CSINK", "ENGRAVER", "VBIT"}) ||
        (has({"V", "ENGRAVING"}) && has({"BIT", "CUTTER", "TOOL"})))
      return chamfer_mill;
    if (has({"DRILL", "DRILLBIT"})) return drill;
    if (has({"TAP", "TAPRH", "TAPLH"})) return tap;
    if (has({"REAMER"})) return reamer;
    if (has({"ENDMILL", "EM"}) || (has({"END", "FLAT", "SLOT", "THREAD"}) && has({"MILL"}))) return flat_mill;
    return std::nullopt;
  }

  void read_angle() {
    const auto taper = labelled({"TAPER"});
    const auto i = taper ? taper : followed_by({"DEG", "DEGREE", "DEGREES"});
    if (!i) return;
    double angle_deg = use(*i);
    // Fusion gives a chamfer mill's angle from the axis, and a drill's across the point.
    if (taper && note_.kind && note_.kind->name == chamfer_mill.name) angle_deg *= 2;
    if (angle_deg >= 10 && angle_deg <= 170) note_.point_angle_deg = angle_deg;
  }

  double length_mm(std::size_t i, bool may_be_metric) {
    const bool fraction = tokens_[i].fraction;
    double value = use(i);
    if (fraction && is_number(i - 1) && is_count(i - 1, 4) && !is(i - 2, {"T", "H", "D"}))
      value += use(i - 1);  // 1-1/4
    if (is(i + 1, {"MM"})) return value;
    if (fraction || is(i + 1, units)) return value * inch_mm;
    // An inch program names its metric tools by their size in millimetres: "6. FLAT END MILL".
    const bool is_face_mill = note_.kind && note_.kind->name == face_mill.name;
    return may_be_metric && value >= (is_face_mill ? 10 : 2) ? value : value * unit_mm_;
  }

  std::optional<double> gauge_mm() {
    if (!note_.kind) return std::nullopt;
    const auto gauge = labelled({"NO", "#"});
    if (note_.kind->name == drill.name) {
      if (gauge && is_count(*gauge, 80) && at(*gauge) >= 1)
        return number_drills[static_cast<std::size_t>(at(*gauge)) - 1] * inch_mm / 1e4;
      for (std::size_t i = 0; i + 1 < tokens_.size(); ++i) {
        const std::string& letter = tokens_[i + 1].text;
        if (is(i, {"LTR", "LETTER"}) && letter.size() == 1 && gcode::is_letter(letter[0]))
          return letter_drills[letter[0] - 'A'] * inch_mm / 1e4;
      }
    }
    if (note_.kind->name != tap.name) return std::nullopt;
    if (const auto metric = labelled({"M"})) return at(*metric);
    // Screw number n is 0.060 + 0.013 n inch across. It is followed by its threads an inch: "10-32".
    for (std::size_t i = 0; i + 1 < tokens_.size(); ++i) {
      if (is_number(i) && is_count(i, 12) && is_number(i + 1) && at(i + 1) >= 24)
        return (0.060 + 0.013 * at(i)) * inch_mm;
    }
    return std::nullopt;
  }

  // Tells "3 mm cutter" from "the cutter goes no deeper than 3 mm".
  bool is_near_tool_word(std::size_t i) const {
    for (std::size_t j = i - std::min<std::size_t>(i, 3); j <= i + 4; ++j) {
      if (is(j, {"T", "TOOL", "CUTTER", "BIT", "TC"})) return true;
    }
    return tokens_.size() <= 3;
  }

  // The first size that nothing else has claimed.
  std::optional<std::size_t> unlabelled_size(bool needs_unit) const {
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (!is_number(i) ||
          is(i - 1, {"=", "H", "D", "T", "S", "F", "Z", "L", "LEAVE", "OFF", "LEN", "OP", "OPERATION"}))
        continue;
      if (is_number(i + 1) && tokens_[i + 1].fraction) continue;
      if (tokens_[i].fraction || is(i + 1, units)) return i;
      const bool leads = i == 0 || is(i - 1, {"|", "TOOL", "MILL", "ENDMILL", "DRILL", "BALL", "REAMER"}) ||
                         tokens_[i - 1].text.empty();
      if (!needs_unit && leads) return i;
    }
    return std::nullopt;
  }

  std::optional<double> diameter_mm() {
    if (const auto i = labelled({"D"}, true)) return length_mm(*i, false);
    if (const auto i = labelled({"DIA", "DIAM", "DIAMETER"})) return length_mm(*i, false);
    if (const auto size = gauge_mm()) return size;
    if (const auto i = followed_by({"DIA", "DIAM", "DIAMETER"})) return length_mm(*i, true);
    if (const auto i = unlabelled_size(true); i && (note_.kind || is_near_tool_word(*i)))
      return length_mm(*i, true);
    if (const auto i = unlabelled_size(false); i && note_.kind) return length_mm(*i, true);
    // Beside an H, a D is an offset's number.
    if (const auto i = labelled({"D"}); i && !has({"H"})) return length_mm(*i, true);
    return std::nullopt;
  }

  std::vector<Token> tokens_;
  double unit_mm_;
  ToolNote note_;
};

}  // namespace

ToolNote read_tool_note(std::string_view comment, double unit_mm) {
  return NoteReader(comment.substr(0, max_comment_size), unit_mm).read();
}

}  // namespace swarf::sim::guess
