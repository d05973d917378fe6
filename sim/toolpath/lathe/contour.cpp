#include "sim/toolpath/lathe/contour.hpp"

#include <algorithm>
#include <cmath>

#include "sim/toolpath/gcode/arcs.hpp"

namespace swarf::sim::lathe {
namespace {

using gcode::angle_between;
using gcode::cross;
using gcode::left_of;

constexpr double joined_mm = 1e-3;
constexpr double on_piece_mm = 1e-6;
// How many pieces an inside corner may swallow.
constexpr std::size_t most_swallowed = 64;

// Of a point on the piece's line or circle; outside 0 to 1 beyond its ends.
double fraction_of(const Piece& piece, const Vec2& point) {
  if (!piece.is_arc()) return glm::dot(point - piece.from, piece.heading(0)) / piece.length();
  return 0.5 + angle_between(piece.at(0.5) - piece.centre, point - piece.centre) / piece.turn_rad;
}

bool holds(const Piece& piece, double fraction) {
  return (std::abs(fraction - 0.5) - 0.5) * piece.length() < on_piece_mm;
}

std::vector<Vec2> cross_circle(const Vec2& point, const Vec2& direction, const Piece& arc) {
  const Vec2 foot = point + glm::dot(arc.centre - point, direction) * direction;
  const double square = std::pow(arc.radius(), 2) - std::pow(glm::distance(foot, arc.centre), 2);
  if (square < 0) return {};
  return {foot - std::sqrt(square) * direction, foot + std::sqrt(square) * direction};
}

// Of the whole lines or circles.
std::vector<Vec2> crossings(const Piece& a, const Piece& b) {
  if (a.is_arc() && b.is_arc()) {
    const double apart = glm::distance(a.centre, b.centre);
    if (apart < on_piece_mm) return {};
    const Vec2 axis = (b.centre - a.centre) / apart;
    const double along = (apart * apart + std::pow(a.radius(), 2) - std::pow(b.radius(), 2)) / (2 * apart);
    return cross_circle(a.centre + along * axis, left_of(axis), a);
  }
  if (a.is_arc()) return cross_circle(b.from, b.heading(0), a);
  if (b.is_arc()) return cross_circle(a.from, a.heading(0), b);
  const double sine = cross(a.heading(0), b.heading(0));
  if (std::abs(sine) < 1e-12) return {};
  return {a.from + cross(b.from - a.from, b.heading(0)) / sine * a.heading(0)};
}

// The fractions of each at which they cross, nearest to the end of the first.
std::optional<Vec2> meeting(const Piece& a, const Piece& b) {
  std::optional<Vec2> best;
  for (const Vec2& point : crossings(a, b)) {
    const Vec2 at(fraction_of(a, point), fraction_of(b, point));
    if (holds(a, at.x) && holds(b, at.y) && (!best || at.x > best->x)) best = at;
  }
  return best;
}

// Nothing where an arc shrinks away.
std::optional<Piece> beside(Piece piece, double distance_mm) {
  if (piece.is_arc() && piece.radius() - (piece.turn_rad > 0 ? distance_mm : -distance_mm) < joined_mm)
    return std::nullopt;
  const Vec2 start_mm = distance_mm * left_of(piece.heading(0));
  piece.to += distance_mm * left_of(piece.heading(1));
  piece.from += start_mm;
  return piece;
}

// Every piece moved aside, with arcs round the outside corners. The inside corners are left crossing.
Contour loose_offset(const Contour& contour, double distance_mm) {
  Contour loose;
  const Piece* last = nullptr;
  for (const Piece& piece : contour) {
    if (piece.length() < on_piece_mm) continue;
    double turn = last ? angle_between(last->heading(1), piece.heading(0)) : 0;
    if (std::abs(turn) > pi - 1e-6) turn = -std::copysign(pi, distance_mm);
    if (last && turn * distance_mm < -joined_mm) {
      loose.push_back({piece.from + distance_mm * left_of(last->heading(1)),
                       piece.from + distance_mm * left_of(piece.heading(0)), piece.from, turn, piece.owner});
    }
    if (const auto moved = beside(piece, distance_mm)) loose.push_back(*moved);
    last = &piece;
  }
  return loose;
}

// Cuts out the smallest loop between the end of `done` and loose[next]. Returns where to go on from.
std::size_t close_corner(Contour& done, Contour& loose, std::size_t next) {
  for (std::size_t swallowed = 0; swallowed < most_swallowed; ++swallowed) {
    for (std::size_t back = 0; back <= swallowed && back < done.size(); ++back) {
      const std::size_t ahead = next + swallowed - back;
      const std::size_t kept = done.size() - back;
      const auto at = ahead < loose.size() ? meeting(done[kept - 1], loose[ahead]) : std::nullopt;
      if (!at) continue;
      done.resize(kept);
      done.back() = done.back().part(0, at->x);
      loose[ahead] = loose[ahead].part(at->y, 1);
      if (done.back().length() < on_piece_mm) done.pop_back();
      return ahead;
    }
  }
  done.push_back({.from = done.back().to, .to = loose[next].from, .owner = loose[next].owner});
  return next;
}

}  // namespace

double Piece::length() const { return is_arc() ? std::abs(turn_rad) * radius() : glm::distance(from, to); }

Vec2 Piece::at(double fraction) const {
  if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? from : to;
  if (!is_arc()) return from + fraction * (to - from);
  const Vec2 arm = (from - centre) * std::lerp(1.0, glm::distance(to, centre) / radius(), fraction);
  return centre + std::cos(fraction * turn_rad) * arm + std::sin(fraction * turn_rad) * left_of(arm);
}

Vec2 Piece::heading(double fraction) const {
  if (!is_arc()) return glm::normalize(to - from);
  return std::copysign(1.0, turn_rad) * left_of(glm::normalize(at(fraction) - centre));
}

Piece Piece::part(double from_fraction, double to_fraction) const {
  return {at(from_fraction), at(to_fraction), centre, turn_rad * (to_fraction - from_fraction), owner};
}

Contour offset(const Contour& contour, double distance_mm) {
  if (distance_mm == 0) return contour;
  Contour loose = loose_offset(contour, distance_mm);
  Contour done;
  for (std::size_t next = 0; next < loose.size(); ++next) {
    if (!done.empty() && glm::distance(done.back().to, loose[next].from) > joined_mm)
      next = close_corner(done, loose, next);
    if (!done.empty()) loose[next].from = done.back().to;
    if (loose[next].length() > on_piece_mm) done.push_back(loose[next]);
  }
  return done;
}

std::optional<Piece> round_corner(Piece& before, Piece& after, double radius_mm) {
  const double inwards_mm = std::copysign(radius_mm, cross(before.heading(1), after.heading(0)));
  const auto a = beside(before, inwards_mm);
  const auto b = beside(after, inwards_mm);
  const auto at = a && b ? meeting(*a, *b) : std::nullopt;
  if (!at) return std::nullopt;
  const Vec2 centre = a->at(at->x);
  before = before.part(0, at->x);
  after = after.part(at->y, 1);
  return Piece{before.to, after.from, centre, angle_between(before.to - centre, after.from - centre),
               before.owner};
}

std::optional<Piece> chamfer_corner(Piece& before, Piece& after, double length_mm) {
  if (length_mm > std::min(before.length(), after.length()) + on_piece_mm) return std::nullopt;
  before = before.part(0, 1 - length_mm / before.length());
  after = after.part(length_mm / after.length(), 1);
  return Piece{.from = before.to, .to = after.from, .owner = before.owner};
}

Contour split_at_extremes(const Contour& contour) {
  Contour result;
  for (const Piece& piece : contour) {
    std::vector<double> stops{0, 1};
    for (const Vec2& arm : {Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1)}) {
      const double fraction = piece.is_arc() ? fraction_of(piece, piece.centre + arm) : 0;
      if (std::min(fraction, 1 - fraction) * piece.length() > joined_mm) stops.push_back(fraction);
    }
    std::ranges::sort(stops);
    for (std::size_t i = 1; i < stops.size(); ++i) result.push_back(piece.part(stops[i - 1], stops[i]));
  }
  return result;
}

double fraction_at_height(const Piece& piece, double height_mm) {
  const double sense = piece.to.y > piece.from.y ? 1 : -1;
  double low = 0;
  double high = 1;
  for (int i = 0; i < 50; ++i) {
    const double middle = (low + high) / 2;
    (sense * (piece.at(middle).y - height_mm) < 0 ? low : high) = middle;
  }
  return high;
}

}  // namespace swarf::sim::lathe
