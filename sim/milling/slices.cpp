#include "sim/milling/slices.hpp"

#include <algorithm>
#include <cmath>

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
inline void visit_edges(const CutPlan& plan, float spindle_rad, const Visit& visit) {
  Flute flute{.phase_rad = plan.turn > 0 ? spindle_rad : full_turn - spindle_rad};
  flute.sin = std::sin(flute.phase_rad);
  flute.cos = std::cos(flute.phase_rad);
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

// h = f·n, with the outward normal n = (nr·sin θ, nr·cos θ, nz). Zero where nothing is cut.
inline Lanes chip_mm(const CutPlan& plan, const SliceBlock& block, const Edge& edge) {
  const Lanes chip = block.normal_radial * (plan.feed_mm.x * edge.sin + plan.feed_mm.y * edge.cos) +
                     block.normal_axial * plan.feed_mm.z;
  return ((chip > least_chip_mm) & (edge.length_mm > 0)) ? chip : Lanes{};
}

}  // namespace

// dF = −dFt·t − dFr·n + dFa·m, where the edge moves along t = ±(cos θ, −sin θ, 0) and
// m = (−nz·sin θ, −nz·cos θ, nr) runs up the outline.
SliceLoad slice_load(const CutPlan& plan, float spindle_rad) {
  const Coefficients& k = plan.coefficients;
  const glm::vec3 cutting{k.ktc_n_per_mm2, k.krc_n_per_mm2, k.kac_n_per_mm2};
  const glm::vec3 rubbing{k.kte_n_per_mm, k.kre_n_per_mm, k.kae_n_per_mm};
  Lanes x{}, y{}, z{}, torque_nmm{}, thickest{};
  visit_edges(plan, spindle_rad, [&](const Flute&, const SliceBlock& block, const Edge& edge) {
    const Lanes chip = chip_mm(plan, block, edge);
    const Lanes length = chip > 0 ? edge.length_mm : Lanes{};
    const Lanes tangential = (cutting.x * chip + rubbing.x) * length;
    const Lanes radial = (cutting.y * chip + rubbing.y) * length;
    const Lanes axial = (cutting.z * chip + rubbing.z) * length;
    const Lanes clockwise = tangential * static_cast<float>(plan.turn);
    const Lanes inward = radial * block.normal_radial + axial * block.normal_axial;
    x -= clockwise * edge.cos + inward * edge.sin;
    y += clockwise * edge.sin - inward * edge.cos;
    z += axial * block.normal_radial - radial * block.normal_axial;
    torque_nmm += tangential * block.radius_mm;
    thickest = greater(thickest, chip);
  });
  return {.force_n = {total(x), total(y), total(z)},
          .torque_nm = total(torque_nmm) * 1e-3F,
          .chip_mm = std::max({thickest[0], thickest[1], thickest[2], thickest[3]})};
}

std::vector<ChipSlice> slice_chips(const CutPlan& plan, float spindle_rad) {
  std::vector<ChipSlice> chips;
  visit_edges(plan, spindle_rad, [&](const Flute& flute, const SliceBlock& block, const Edge& edge) {
    const Lanes chip = chip_mm(plan, block, edge);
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
