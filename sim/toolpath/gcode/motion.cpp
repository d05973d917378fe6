#include "sim/toolpath/gcode/motion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace swarf::sim::gcode {
namespace {

// Stands for home height until finish(). It is beyond any coordinate that a program may use.
constexpr double home_mark = 1000 * max_coordinate_mm;
constexpr double home_clearance_mm = 10;
constexpr double min_feed_mm_per_min = 1e-6;
// Steps that go nowhere make no move, so they need a limit of their own.
constexpr std::size_t max_steps = 5 * max_moves;

Vec3 at_height(const Vec3& point_mm, double z_mm) { return {point_mm.x, point_mm.y, z_mm}; }

}  // namespace

void check_reach(const Vec3& point_mm) {
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(point_mm[axis]) <= max_coordinate_mm) continue;
    throw Fault(fmt::format("{} reaches {:g} mm, beyond the limit of {:g} m", "XYZ"[axis], point_mm[axis],
                            max_coordinate_mm / 1000));
  }
}

Motion::Motion(const ReadOptions& options, Report& report, Program& program)
    : options_(options), report_(report), program_(program), compensator_(program.moves) {
  if (!options.tools.empty()) tool_number_ = options.tools.front().number;
}

bool Motion::at_home_height() const { return !reached_mm_ || reached_mm_->z == home_mark; }

void Motion::change_tool(int number) {
  lift();
  compensator_.flush();
  tool_number_ = number;
  // Positioning before the first tool is loaded should not call for a tool of its own.
  if (!has_fed_ && loaded_.empty()) {
    for (Move& move : program_.moves) move.tool_number = number;
  }
  loaded_.insert(number);
  if (loaded_.size() > max_tools)
    throw Fault(fmt::format("the program is over the limit of {} tools", max_tools));
}

void Motion::assume(const Vec3& position_mm) {
  check_reach(position_mm);
  position_mm_ = position_mm;
}

void Motion::fix_height(double z_mm) {
  position_mm_.z = z_mm;
  z_known_ = true;
}

void Motion::rapid(const Target& target) {
  assume(target.point_mm);
  xy_known_ |= target.given.x || target.given.y;
  z_known_ |= target.given.z;
  wants_descent_ |= target.given.z;
  if (!xy_known_) return;
  if (at_home_height()) {
    travel(at_height(position_mm_, home_mark));
    if (!wants_descent_) return;
  }
  travel(position_mm_);
}

void Motion::feed(const Target& target, double speed_mm_per_min, std::optional<Arc> arc) {
  check_reach(target.point_mm);
  if (!(speed_mm_per_min >= min_feed_mm_per_min))
    throw Fault("the feed rate is too small to finish this move");
  if (const double limit = options_.machine.max_feed_mm_per_min; speed_mm_per_min > limit) {
    if (!report_.has_warned("feed") && speed_mm_per_min > limit * (1 + 1e-9)) {
      report_.warn(
          "feed",
          fmt::format(
              "a feed of {:.0f} mm/min is over the machine's limit; all such feeds are capped at {:g} mm/min",
              speed_mm_per_min, limit));
    }
    speed_mm_per_min = limit;
  }
  if (arc) {
    const Box box = bounds({.from_mm = position_mm_, .to_mm = target.point_mm, .arc = arc});
    check_reach(box.min_mm);
    check_reach(box.max_mm);
  }
  const bool uses_z = z_known_ || target.given.z || (arc && arc->normal_axis != 2);
  if (!xy_known_ || (uses_z && !z_known_)) {
    report_.warn("start",
                 "this feed starts from a position that the program has not given; it is taken to start at "
                 "the origin, reached from above");
  }
  if (uses_z) {
    if (at_home_height()) approach(target, speed_mm_per_min, !arc);
    add(MoveKind::feed, target.point_mm, speed_mm_per_min, arc);
  } else {
    travel(at_height(position_mm_, home_mark));
    if (arc) arc->centre_mm.z = home_mark;
    add(MoveKind::feed, at_height(target.point_mm, home_mark), speed_mm_per_min, arc);
  }
  position_mm_ = target.point_mm;
  z_known_ = uses_z;
  xy_known_ = has_fed_ = true;
}

// Comes down from home height to where a feed starts.
void Motion::approach(const Target& target, double speed_mm_per_min, bool straight) {
  Vec3 start = position_mm_;
  const Vec3& end = target.point_mm;
  // From an unknown height the feed keeps its length but always comes from above.
  if (!z_known_ && straight) start.z = end.z + std::abs(start.z - end.z);
  const double top = options_.stock_top_mm.value_or(-infinity);
  const bool buried = !z_known_ && start.z < top;
  if (buried && straight && !xy_known_) start = at_height(end, start.z);
  travel(at_height(start, home_mark));
  travel(at_height(start, buried ? top : start.z));
  if (buried) add(MoveKind::feed, start, speed_mm_per_min);
}

void Motion::dwell(double duration_s) {
  if (duration_s == 0) return;
  Step step{start_move(MoveKind::dwell)};
  step.move.duration_s = duration_s;
  compensator_.add(step);
  reached_mm_ = step.move.to_mm;
}

void Motion::lift() {
  if (!at_home_height()) travel(at_height(*reached_mm_, home_mark));
  wants_descent_ = false;
}

void Motion::go_home(const Target& target) {
  lift();
  assume(target.point_mm);
  xy_known_ &= !target.given.x && !target.given.y;
  z_known_ &= !target.given.z;
}

void Motion::travel(const Vec3& to_mm) {
  // A first move that also turns compensation on needs somewhere to come from.
  if (!reached_mm_) reached_mm_ = compensator_.is_on() ? Vec3(0, 0, to_mm.z) : to_mm;
  add(MoveKind::rapid, to_mm, options_.machine.rapid_mm_per_min);
}

Move Motion::start_move(MoveKind kind) const {
  const Vec3 here = reached_mm_.value_or(at_height(position_mm_, home_mark));
  return {.kind = kind,
          .line = report_.line,
          .tool_number = tool_number_,
          .from_mm = here,
          .to_mm = here,
          .spindle_rpm = spindle_rpm_};
}

void Motion::add(MoveKind kind, const Vec3& to_mm, double speed_mm_per_min, const std::optional<Arc>& arc) {
  if (++steps_ > max_steps) throw Fault("the program repeats moves that go nowhere millions of times");
  Step step{start_move(kind), speed_mm_per_min};
  step.move.to_mm = to_mm;
  step.move.arc = arc;
  compensator_.add(step);
  reached_mm_ = to_mm;
}

void Motion::finish() {
  compensator_.flush();
  double highest = options_.stock_top_mm.value_or(program_.work_origin_mm.z);
  for (const Move& move : program_.moves) {
    const double z = move.arc ? bounds(move).max_mm.z : move.to_mm.z;
    if (z != home_mark) highest = std::max(highest, z);
  }
  program_.home_z_mm = highest + home_clearance_mm;
  for (Move& move : program_.moves) {
    const bool climbs = (move.from_mm.z == home_mark) != (move.to_mm.z == home_mark);
    if (move.from_mm.z == home_mark) move.from_mm.z = program_.home_z_mm;
    if (move.to_mm.z == home_mark) move.to_mm.z = program_.home_z_mm;
    if (move.arc && move.arc->centre_mm.z == home_mark) move.arc->centre_mm.z = program_.home_z_mm;
    if (climbs) move.duration_s = 60 * length_mm(move) / options_.machine.rapid_mm_per_min;
  }
}

}  // namespace swarf::sim::gcode
