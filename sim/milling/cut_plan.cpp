#include "sim/milling/cut_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/cutter/profile.hpp"

namespace swarf::sim {
namespace {

// A slice is summed at its middle, which errs by about a 24th of the square of these.
constexpr double most_lag_rad = 0.06;
constexpr double most_corner_rad = 0.15;
constexpr double most_slices_per_piece = 256;
// Far beyond the limit, losing contact no longer checks chatter. In a real cut the flank does, by rubbing.
constexpr double most_chip_feeds = 5;
constexpr double rubbing_margin_feeds = 0.25;
// A real flat end is dished by about this slope (2 degrees), so on a gentler ramp only its outer part
// touches.
constexpr double dish_slope = 0.035;
constexpr double stopped_rpm = 1e-6;
constexpr double stopped_step_s = 1e-3;

double wrap_turn(double rad) { return rad - two_pi * std::floor(rad / two_pi); }

// Enough to catch the peak force within 2%; fewer on a fast spindle, to keep up with it.
double steps_per_turn(double rpm, Resolution resolution) {
  if (resolution == Resolution::fine) return 720;
  constexpr double steps_per_minute = 3e6;
  return std::clamp(steps_per_minute / rpm, 120.0, 240.0);
}

void choose_steps(CutPlan& plan, const CutterModel& cutter, double spindle_rpm, Resolution resolution) {
  const double rpm = std::abs(spindle_rpm);
  if (rpm < stopped_rpm) {
    plan.turn = 0;
    plan.step_s = stopped_step_s;
    return;
  }
  plan.turn = spindle_rpm > 0 ? 1 : -1;
  const double steps = std::max(steps_per_turn(rpm, resolution), steps_for_modes(cutter, rpm, resolution));
  plan.steps_per_tooth = static_cast<int>(std::ceil(steps / plan.flutes));
  plan.step_rad = two_pi / plan.steps_per_turn();
  plan.step_s = 60 / (rpm * plan.steps_per_turn());
  plan.spindle_rad_per_s = static_cast<float>(two_pi * rpm / 60);
}

// Cuts patches into slices and packs them into a plan's blocks.
class Slicer {
 public:
  Slicer(const Tool& tool, CutPlan& plan)
      : profile_(tool), lag_rad_per_mm_(std::tan(radians(tool.helix_deg)) / tool.radius_mm()), plan_(plan) {}

  void add(const EngagedPatch& patch) {
    const std::array bounds{0.0, profile_.corner_start_mm(), profile_.side_start_mm(), infinity};
    for (std::size_t part = 0; part + 1 < bounds.size(); ++part) {
      const double from_mm = std::max(patch.from_edge_mm, bounds[part]);
      const double to_mm = std::min({patch.to_edge_mm, bounds[part + 1], profile_.length_mm()});
      if (to_mm > from_mm) add_piece(patch, from_mm, to_mm, part == 1);
    }
  }

  EngagedHeights heights() const {
    if (height_sums_.x <= 0) return {};
    const Vec3 means = height_sums_ / height_sums_.x;
    return {top_mm_ - bottom_mm_, means.y, std::max(means.z - means.y * means.y, 0.0)};
  }

 private:
  void add_piece(const EngagedPatch& patch, double from_mm, double to_mm, bool on_corner) {
    const double low_mm = profile_.at(from_mm).height_mm;
    const double high_mm = profile_.at(to_mm).height_mm;
    bottom_mm_ = std::min(bottom_mm_, low_mm);
    top_mm_ = std::max(top_mm_, high_mm);
    double wanted = std::abs(lag_rad_per_mm_) * (high_mm - low_mm) / most_lag_rad;
    if (on_corner)
      wanted = std::max(wanted, (to_mm - from_mm) / profile_.corner_radius_mm() / most_corner_rad);
    const int count = static_cast<int>(std::clamp(std::ceil(wanted), 1.0, most_slices_per_piece));
    const double length_mm = (to_mm - from_mm) / count;
    for (int i = 0; i < count; ++i) add_slice(patch, from_mm + i * length_mm, length_mm);
  }

  void add_slice(const EngagedPatch& patch, double from_mm, double length_mm) {
    const ProfilePoint point = profile_.at(from_mm + length_mm / 2);
    const double lag_rad = lag_rad_per_mm_ * point.height_mm;
    const double span_rad =
        std::max(std::abs(lag_rad_per_mm_) * length_mm * point.normal_radial, plan_.step_rad);
    const double arc_rad = patch.exit_rad - patch.entry_rad;
    const double mid_rad = plan_.turn * (patch.entry_rad + patch.exit_rad) / 2;

    // A level end neither feels a sideways motion nor drives one.
    const double weight_mm = length_mm * point.normal_radial;
    height_sums_ += weight_mm * Vec3{1, point.height_mm, point.height_mm * point.height_mm};

    const int lane = slices_++ % lane_count;
    SliceBlock& block = lane == 0 ? plan_.blocks.emplace_back() : plan_.blocks.back();
    block.mid_phase_rad[lane] = wrap_turn(mid_rad + lag_rad);
    // A full circle has no ends for a slice to hang over.
    block.half_arc_rad[lane] = arc_rad > two_pi - 1e-6 ? two_pi : arc_rad / 2;
    block.half_span_rad[lane] = span_rad / 2;
    block.per_span[lane] = 1 / span_rad;
    block.sin_lag[lane] = std::sin(static_cast<float>(lag_rad));
    block.cos_lag[lane] = std::cos(static_cast<float>(lag_rad));
    block.from_edge_mm[lane] = from_mm;
    block.length_mm[lane] = length_mm;
    block.radius_mm[lane] = point.radius_mm;
    block.height_mm[lane] = point.height_mm;
    block.normal_radial[lane] = point.normal_radial;
    block.normal_axial[lane] = point.normal_axial;
    block.entry_rad[lane] = plan_.turn > 0 ? patch.entry_rad : wrap_turn(patch.exit_rad);
  }

  Profile profile_;
  double lag_rad_per_mm_;
  CutPlan& plan_;
  int slices_ = 0;
  double bottom_mm_ = infinity;
  double top_mm_ = 0;
  Vec3 height_sums_{0};  // of 1, z and z²
};

void bound_phases(SliceBlock& block) {
  double first_rad = 0;
  double last_rad = 0;
  for (int lane = 0; lane < lane_count && block.length_mm[lane] > 0; ++lane) {
    const double mid_rad = wrap_turn(block.mid_phase_rad[lane] - block.mid_phase_rad[0] + pi) - pi;
    const double reach_rad = block.half_arc_rad[lane] + block.half_span_rad[lane];
    first_rad = std::min(first_rad, mid_rad - reach_rad);
    last_rad = std::max(last_rad, mid_rad + reach_rad);
  }
  block.centre_rad = wrap_turn(block.mid_phase_rad[0] + (first_rad + last_rad) / 2);
  block.reach_rad = (last_rad - first_rad) / 2;
}

void plan_chips(CutPlan& plan, const Tool& tool) {
  const double runout_mm = tool.runout_um * 1e-3;
  const double runout_rad = radians(tool.runout_angle_deg);
  plan.runout_mm = runout_mm * Vec2{std::sin(runout_rad), std::cos(runout_rad)};
  if (plan.vibrates || runout_mm != 0) plan.passes = std::max(3, plan.flutes);
  const double feed_mm = glm::length(plan.feed_mm);
  plan.most_chip_mm = most_chip_feeds * feed_mm + 2 * std::abs(runout_mm);
  const double clearance_mm = dish_slope * glm::length(glm::vec2(plan.feed_mm));
  if (std::abs(plan.feed_mm.z) < clearance_mm) plan.end_rubbing = std::abs(plan.feed_mm.z) / clearance_mm;
  plan.rubbing_margin_mm = rubbing_margin_feeds * feed_mm;
}

}  // namespace

std::shared_ptr<const CutPlan> plan_cut(const CutterModel& cutter, const Material& material,
                                        const CutConditions& conditions, Resolution resolution) {
  auto plan = std::make_shared<CutPlan>();
  plan->flutes = cutter.tool.flutes;
  plan->sin_pitch = std::sin(two_pi / plan->flutes);
  plan->cos_pitch = std::cos(two_pi / plan->flutes);
  plan->feed_mm = conditions.feed_mm_per_tooth;
  choose_steps(*plan, cutter, conditions.spindle_rpm, resolution);

  EngagedHeights heights;
  if (plan->turn != 0 && !conditions.engagement.empty()) {
    plan->blocks.reserve(conditions.engagement.size() / lane_count + 4);
    Slicer slicer(cutter.tool, *plan);
    for (const EngagedPatch& patch : conditions.engagement) slicer.add(patch);
    for (SliceBlock& block : plan->blocks) bound_phases(block);
    heights = slicer.heights();
    plan->coefficients = coefficients_at(material, conditions.spindle_rpm, heights.depth_mm);
  }
  plan_modes(*plan, cutter, material, std::abs(conditions.spindle_rpm), resolution, heights);
  plan_chips(*plan, cutter.tool);
  return plan;
}

double time_step_s(const CutPlan& plan) { return plan.step_s; }

}  // namespace swarf::sim
