#include "sim/milling/slices.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace swarf::sim {
namespace {

constexpr float half_turn = pi;
constexpr float full_turn = two_pi;
// Thinner than this is rounding, such as a level feed seen by a flat end.
constexpr float least_chip_mm = 1e-7F;

Lanes lesser(Lanes a, Lanes b) { return a < b ? a : b; }
Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }
float total(Lanes a) { return (a[0] + a[1]) + (a[2] + a[3]); }

struct Flute {
  int index = 0;  // in the mirrored order
  float phase_rad = 0;
  float sin = 0;
  float cos = 1;
};

// The part of each slice's edge that is inside its arc, and the true angle θ of that part's middle.
struct Edge {
  Lanes length_mm;
  Lanes sin;
  Lanes cos;
};

inline Edge covered_edge(const CutPlan& plan, const SliceBlock& block, const Flute& flute) {
  Lanes off = flute.phase_rad - block.mid_phase_rad;
  off = off > half_turn ? off - full_turn : off;
  off = off < -half_turn ? off + full_turn : off;
  const Lanes first = greater(-block.half_arc_rad - off, -block.half_span_rad);
  const Lanes last = lesser(block.half_arc_rad - off, block.half_span_rad);
  const Lanes shift = 0.5F * (first + last);
  const Lanes sin = flute.sin * block.cos_lag - flute.cos * block.sin_lag;
  const Lanes cos = flute.cos * block.cos_lag + flute.sin * block.sin_lag;
  return {greater(last - first, Lanes{}) * block.per_span * block.length_mm,
          (sin + shift * cos) * static_cast<float>(plan.turn), cos - shift * sin};
}

// Calls visit(flute, block, edge) wherever a flute may be inside a block's arcs.
template <class Visit>
inline void visit_edges(const CutPlan& plan, const Instant& now, const Visit& visit) {
  Flute flute{0, plan.turn > 0 ? now.spindle_rad : full_turn - now.spindle_rad, plan.turn * now.sin, now.cos};
  const float pitch_rad = full_turn / plan.flutes;
  while (flute.index < plan.flutes) {
    for (const SliceBlock& block : plan.blocks) {
      const float off_rad = std::abs(flute.phase_rad - block.centre_rad);
      if (std::min(off_rad, full_turn - off_rad) > block.reach_rad) continue;
      visit(flute, block, covered_edge(plan, block, flute));
    }
    const float next_rad = flute.phase_rad + pitch_rad;
    flute = {flute.index + 1, next_rad < full_turn ? next_rad : next_rad - full_turn,
             flute.sin * plan.cos_pitch + flute.cos * plan.sin_pitch,
             flute.cos * plan.cos_pitch - flute.sin * plan.sin_pitch};
  }
}

// h = min over earlier passes of advance·n, with the outward normal n = (nr·sin θ, nr·cos θ, nz): the surface
// is where the deepest of them left it. It is negative where the edge is clear of the surface.
inline Lanes bite_mm(const Instant& now, const SliceBlock& block, const Edge& edge) {
  const Lanes x = block.normal_radial * edge.sin;
  const Lanes y = block.normal_radial * edge.cos;
  Lanes bite = Lanes{} + std::numeric_limits<float>::max();
  for (const Advance& advance : now.advances) {
    bite = lesser(bite, x * (advance.shift_mm.x + block.height_mm * advance.tilt.x) +
                            y * (advance.shift_mm.y + block.height_mm * advance.tilt.y) +
                            block.normal_axial * advance.rigid_mm.z);
  }
  return bite;
}

inline Lanes along_normal(const glm::vec3& v, const SliceBlock& block, const Edge& edge) {
  return block.normal_radial * (v.x * edge.sin + v.y * edge.cos) + block.normal_axial * v.z;
}

inline Lanes chip_mm(const CutPlan& plan, Lanes bite, const Edge& edge) {
  return ((bite > least_chip_mm) & (edge.length_mm > 0)) ? lesser(bite, Lanes{} + plan.most_chip_mm)
                                                         : Lanes{};
}

// The edge force is on where a rigid tool would cut, unless vibration overrules that by the plan's margin.
// Switched at h = 0, it would act at the thin end of the chip as a regenerative stiffness of Ke/f, and bring
// chatter on at up to a quarter below the depth that the linear theory gives.
inline Lanes rubbing_bite_mm(const CutPlan& plan, const Instant& now, const SliceBlock& block,
                             const Edge& edge, Lanes bite, Lanes fed) {
  Lanes rigid = fed;
  if (plan.runout_mm != glm::vec2{0}) {
    rigid = along_normal(now.advances[0].rigid_mm, block, edge);
    for (int pass = 1; pass < plan.flutes; ++pass) {
      rigid = lesser(rigid, along_normal(now.advances[pass].rigid_mm, block, edge));
    }
  }
  return rigid > least_chip_mm ? bite + plan.rubbing_margin_mm : bite - plan.rubbing_margin_mm;
}

struct LanePair {
  Lanes x{};
  Lanes y{};

  void add(const LanePair& pair, Lanes scale) {
    x += pair.x * scale;
    y += pair.y * scale;
  }
  glm::vec2 sum() const { return {total(x), total(y)}; }
};

// dF = −dFt·t − dFr·n + dFa·m, where the edge moves along t = ±(cos θ, −sin θ, 0) and
// m = (−nz·sin θ, −nz·cos θ, nr) runs up the outline. These are its x and y.
inline LanePair sideways(const SliceBlock& block, const Edge& edge, Lanes clockwise, Lanes radial,
                         Lanes axial) {
  const Lanes inward = radial * block.normal_radial + axial * block.normal_axial;
  return {-clockwise * edge.cos - inward * edge.sin, clockwise * edge.sin - inward * edge.cos};
}

template <bool flexible>
SliceLoad sum_slices(const CutPlan& plan, const Instant& now) {
  const Coefficients& k = plan.coefficients;
  const glm::vec3 cutting{k.ktc_n_per_mm2, k.krc_n_per_mm2, k.kac_n_per_mm2};
  const glm::vec3 rubbing{k.kte_n_per_mm, k.kre_n_per_mm, k.kae_n_per_mm};
  const auto turn = static_cast<float>(plan.turn);
  LanePair force, moment, per_x, per_y;
  Lanes z{}, torque_nmm{}, thickest{};
  visit_edges(plan, now, [&](const Flute&, const SliceBlock& block, const Edge& edge) {
    const Lanes bite = bite_mm(now, block, edge);
    const Lanes chip = chip_mm(plan, bite, edge);
    const Lanes fed = along_normal(plan.feed_mm, block, edge);
    const Lanes rub = flexible ? rubbing_bite_mm(plan, now, block, edge, bite, fed) : bite;
    const Lanes area = chip * edge.length_mm;
    const Lanes touching = block.normal_radial > 0 ? edge.length_mm : edge.length_mm * plan.end_rubbing;
    const Lanes length = rub > least_chip_mm ? touching : Lanes{};
    const Lanes tangential = cutting.x * area + rubbing.x * length;
    const Lanes radial = cutting.y * area + rubbing.y * length;
    const Lanes axial = cutting.z * area + rubbing.z * length;
    const LanePair slice = sideways(block, edge, tangential * turn, radial, axial);
    force.add(slice, Lanes{} + 1);
    z += axial * block.normal_radial - radial * block.normal_axial;
    torque_nmm += tangential * block.radius_mm;
    thickest = greater(thickest, chip);
    if constexpr (flexible) {
      moment.add(slice, block.height_mm);
      const Lanes rise = fed > least_chip_mm ? edge.length_mm * block.normal_radial : Lanes{};
      const LanePair per_mm2 =
          sideways(block, edge, Lanes{} + cutting.x * turn, Lanes{} + cutting.y, Lanes{} + cutting.z);
      per_x.add(per_mm2, rise * edge.sin);
      per_y.add(per_mm2, rise * edge.cos);
    }
  });
  return {.force_n = {force.sum(), total(z)},
          .torque_nm = total(torque_nmm) * 1e-3F,
          .chip_mm = std::max(std::max(thickest[0], thickest[1]), std::max(thickest[2], thickest[3])),
          .height_moment_nmm = moment.sum(),
          .per_x_n_per_mm = per_x.sum(),
          .per_y_n_per_mm = per_y.sum()};
}

glm::vec2 turned_clockwise(const glm::vec2& v, float sin, float cos) {
  return {v.x * cos + v.y * sin, v.y * cos - v.x * sin};
}

}  // namespace

// Runout carries the tool's axis round a small circle, which gives each flute its own radius at each height.
void set_instant(const CutPlan& plan, float spindle_rad, Instant& instant) {
  instant.spindle_rad = spindle_rad;
  instant.sin = std::sin(spindle_rad);
  instant.cos = std::cos(spindle_rad);
  instant.advances.resize(plan.passes);
  const glm::vec2 runout_mm = turned_clockwise(plan.runout_mm, instant.sin, instant.cos);
  glm::vec2 earlier_mm = runout_mm;
  glm::vec3 fed_mm{0};
  for (Advance& advance : instant.advances) {
    earlier_mm = turned_clockwise(earlier_mm, -plan.turn * plan.sin_pitch, plan.cos_pitch);
    fed_mm += plan.feed_mm;
    const glm::vec3 rigid_mm = fed_mm + glm::vec3{runout_mm - earlier_mm, 0};
    advance = {.rigid_mm = rigid_mm, .shift_mm = rigid_mm};
  }
}

SliceLoad slice_load(const CutPlan& plan, const Instant& instant) {
  return plan.modes.empty() ? sum_slices<false>(plan, instant) : sum_slices<true>(plan, instant);
}

std::vector<ChipSlice> slice_chips(const CutPlan& plan, const Instant& instant) {
  std::vector<ChipSlice> chips;
  visit_edges(plan, instant, [&](const Flute& flute, const SliceBlock& block, const Edge& edge) {
    const Lanes chip = chip_mm(plan, bite_mm(instant, block, edge), edge);
    for (int lane = 0; lane < lane_count; ++lane) {
      if (chip[lane] <= 0) continue;
      const double angle_rad = std::atan2(edge.sin[lane], edge.cos[lane]);
      chips.push_back({.flute = (plan.flutes + plan.turn * flute.index) % plan.flutes,
                       .from_edge_mm = block.from_edge_mm[lane],
                       .to_edge_mm = block.from_edge_mm[lane] + block.length_mm[lane],
                       .angle_rad = angle_rad < 0 ? angle_rad + two_pi : angle_rad,
                       .entry_rad = block.entry_rad[lane],
                       .thickness_mm = chip[lane]});
    }
  });
  return chips;
}

}  // namespace swarf::sim
