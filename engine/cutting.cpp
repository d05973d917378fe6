#include "engine/cutting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace swarf::engine {

sim::Vec3 Stretch::tip_mm(const Job& job, double share) const {
  return point_at(job.program.moves[move], std::lerp(from_fraction, to_fraction, share)) +
         glm::mix(from_shift_mm, to_shift_mm, share);
}

Stretch Stretch::until(double time_s) const {
  if (time_s >= end_s) return *this;
  const double share = (time_s - start_s) / (end_s - start_s);
  Stretch done = *this;
  done.to_fraction = std::lerp(from_fraction, to_fraction, share);
  done.to_shift_mm = glm::mix(from_shift_mm, to_shift_mm, share);
  done.end_s = time_s;
  return done;
}

void CutList::add(const Job& job, const sim::Tool& tool, const Stretch& stretch) {
  const sim::Move& move = job.program.moves[stretch.move];
  const sim::Grid& grid = job.blank->grid();
  // Sliding along a finished wall is no collision, whatever rounding the program's numbers have.
  const double graze_mm = std::min(std::max(0.01, 4 * sim::chord_tolerance_mm(grid)), tool.radius_mm() / 10);
  const sim::Body flutes = flute_body(tool);
  const sim::Body shank = shank_body(tool);
  const double share_of_move = stretch.to_fraction - stretch.from_fraction;
  const int chords =
      std::max(1.0, std::ceil(chord_count(move, sim::chord_tolerance_mm(grid)) * share_of_move));

  sim::Sweep sweep{.to_mm = stretch.tip_mm(job, 0), .move = static_cast<std::uint32_t>(stretch.move)};
  for (int chord = 1; chord <= chords; ++chord) {
    const double share = static_cast<double>(chord) / chords;
    sweep.from_mm = std::exchange(sweep.to_mm, stretch.tip_mm(job, share));
    const auto push = [&](const sim::Body& body, sim::Sweep::Action action) {
      sweep.body = body;
      sweep.action = action;
      sweeps_.push_back(sweep);
    };
    const auto probe = [&](const sim::Body& body, CollisionKind kind) {
      probes_.push_back(
          {sweeps_.size(), {move.line, kind, std::lerp(stretch.start_s, stretch.end_s, share), sweep.to_mm}});
      push(inset(body, graze_mm), sim::Sweep::Action::probe);
    };
    if (move.kind == sim::MoveKind::rapid) {
      probe(flutes, CollisionKind::rapid);
    } else if (move.spindle_rpm == 0) {
      probe(flutes, CollisionKind::spindle_stopped);
    }
    // The flutes go first, because in a plunge the shank follows them into the hole.
    push(flutes, sim::Sweep::Action::cut);
    if (!shank.empty()) {
      probe(shank, CollisionKind::shank);
      push(shank, sim::Sweep::Action::cut);
    }
    probe(holder_body(tool), CollisionKind::holder);
  }
}

std::vector<Collision> CutList::cut(sim::Stock& stock) {
  const std::vector<bool> met = apply_sweeps(stock, sweeps_);
  std::vector<Collision> collisions;
  for (const auto& [sweep, collision] : probes_) {
    if (met[sweep]) collisions.push_back(collision);
  }
  sweeps_.clear();
  probes_.clear();
  return collisions;
}

std::vector<Collision> cut_moves(const Job& job, std::size_t end, sim::Stock& stock,
                                 const std::function<void(double)>& progress) {
  constexpr std::size_t batch_sweeps = 8192;
  std::vector<Collision> collisions;
  CutList list;
  for (std::size_t i = 0; i < end; ++i) {
    list.add(job, job.scene.tools[job.tool_index(job.program.moves[i])],
             {.move = i, .start_s = job.move_start_s[i], .end_s = job.move_start_s[i + 1]});
    if (list.size() < batch_sweeps && i + 1 < end) continue;
    const std::vector<Collision> found = list.cut(stock);
    collisions.insert(collisions.end(), found.begin(), found.end());
    if (progress) progress(static_cast<double>(i) / static_cast<double>(end));
  }
  return collisions;
}

}  // namespace swarf::engine
