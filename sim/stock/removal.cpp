#include "sim/stock/removal.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "sim/base/parallel.hpp"
#include "sim/stock/brick_cutter.hpp"

namespace swarf::sim {
namespace {

// Longer sweeps are split, because floats lose precision far from a volume's anchor.
constexpr double longest_travel_cells = 128;
// The least work that is shared between threads. Sharing every step keeps a second core spinning, which
// background work must leave to the window.
constexpr std::size_t few_visits = 6;
constexpr std::size_t many_visits = 400;
// Keeps a batch's list small.
constexpr std::size_t most_visits = std::size_t{1} << 18U;

// The volumes of some sweeps, sorted by the bricks that they reach. Bricks do not depend on each other.
class Batch {
 public:
  Batch(Stock& stock, std::span<const Sweep> sweeps) : stock_(stock), sweeps_(sweeps), met_(sweeps.size()) {}

  std::vector<bool> apply() && {
    for (std::size_t i = 0; i < sweeps_.size(); ++i) {
      if (!sweeps_[i].body.empty()) add_sweep(i);
    }
    flush();
    return std::move(met_);
  }

 private:
  struct Piece {
    SweptVolume volume;
    std::size_t sweep = 0;
  };
  struct Visit {
    std::uint32_t key = 0;
    std::uint32_t piece = 0;
    bool met = false;
  };

  const Outline& outline_of(const Body& body) {
    const auto known = std::find_if(outlines_.rbegin(), outlines_.rend(),
                                    [&](const Outline& outline) { return outline.source == body; });
    return known != outlines_.rend() ? *known : outlines_.emplace_back(body, stock_.grid());
  }

  void add_sweep(std::size_t index) {
    const Sweep& sweep = sweeps_[index];
    const Grid& grid = stock_.grid();
    const Vec3 from = grid.to_cells(sweep.from_mm);
    const Vec3 to = grid.to_cells(sweep.to_mm);

    // Only the stretch of the travel over which the body's box meets the grid's.
    const Box reach = bounds(sweep.body, sweep.frame.z);
    const Vec3 low = -reach.max_mm / grid.voxel_mm;
    const Vec3 high = Vec3(grid.bricks * brick_cells) - reach.min_mm / grid.voxel_mm;
    double first = 0;
    double last = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double travel = to[axis] - from[axis];
      if (travel == 0) {
        if (from[axis] < low[axis] || from[axis] > high[axis]) return;
        continue;
      }
      first = std::max(first, ((travel > 0 ? low : high)[axis] - from[axis]) / travel);
      last = std::min(last, ((travel > 0 ? high : low)[axis] - from[axis]) / travel);
    }
    if (first > last) return;

    const Outline& outline = outline_of(sweep.body);
    const int pieces = 1 + static_cast<int>((last - first) * glm::distance(from, to) / longest_travel_cells);
    const auto point = [&](int piece) {
      return from + (to - from) * (first + (last - first) * piece / pieces);
    };
    for (int piece = 0; piece < pieces; ++piece) {
      add_piece({place_volume(outline, point(piece), point(piece + 1), sweep.frame), index});
      if (visits_.size() >= most_visits) flush();
    }
  }

  void add_piece(const Piece& piece) {
    const Grid& grid = stock_.grid();
    if (std::min({piece.volume.last_node.x, piece.volume.last_node.y, piece.volume.last_node.z}) < 0) return;
    const Index3 first = glm::max(piece.volume.first_node, 0) / brick_cells;
    const Index3 last = glm::min(piece.volume.last_node / brick_cells, grid.bricks - 1);
    const std::size_t earlier_visits = visits_.size();
    for (Index3 i = first; i.z <= last.z; ++i.z) {
      for (i.y = first.y; i.y <= last.y; ++i.y) {
        for (i.x = first.x; i.x <= last.x; ++i.x) {
          if (stock_.brick(i) == nullptr || !piece.volume.may_touch(i)) continue;
          visits_.push_back({grid.key(i), static_cast<std::uint32_t>(pieces_.size())});
        }
      }
    }
    if (visits_.size() > earlier_visits) pieces_.push_back(piece);
  }

  // Returns false if the brick is unchanged.
  bool cut_brick(std::span<Visit> visits, Stock::Change& change) const {
    thread_local const auto cutter = std::make_unique<BrickCutter>();
    const Index3 index = stock_.grid().brick_of(visits.front().key);
    cutter->begin(*stock_.brick(index), index);
    for (Visit& visit : visits) {
      const auto& [volume, sweep] = pieces_[visit.piece];
      const bool cutting = sweeps_[sweep].action == Sweep::Action::cut;
      visit.met = cutting ? cutter->cut(volume, sweeps_[sweep].move) : cutter->probe(volume);
      if (visit.met && cutter->empty()) break;
    }
    if (cutter->changed()) change = {visits.front().key, cutter->finish()};
    return cutter->changed();
  }

  void flush() {
    if (visits_.empty()) return;
    const auto by_key = [](const Visit& a, const Visit& b) { return a.key < b.key; };
    if (pieces_.size() > 1) std::stable_sort(visits_.begin(), visits_.end(), by_key);
    std::vector<std::span<Visit>> bricks;
    for (auto next = visits_.begin(); next != visits_.end();) {
      const auto end = std::find_if(next, visits_.end(), [&](const Visit& v) { return v.key != next->key; });
      bricks.emplace_back(next, end);
      next = end;
    }

    constexpr std::uint32_t unchanged = 0xffffffff;
    std::vector<Stock::Change> changes(bricks.size());
    const auto cut = [&](std::size_t i) {
      if (!cut_brick(bricks[i], changes[i])) changes[i].key = unchanged;
    };
    if (visits_.size() >= (on_background_thread() ? many_visits : few_visits)) {
      parallel_for(bricks.size(), cut);
    } else {
      for (std::size_t i = 0; i < bricks.size(); ++i) cut(i);
    }
    std::erase_if(changes, [](const Stock::Change& change) { return change.key == unchanged; });
    stock_.replace(std::move(changes));

    for (const Visit& visit : visits_) {
      if (visit.met) met_[pieces_[visit.piece].sweep] = true;
    }
    visits_.clear();
    pieces_.clear();
  }

  Stock& stock_;
  std::span<const Sweep> sweeps_;
  std::vector<bool> met_;
  std::deque<Outline> outlines_;
  std::vector<Piece> pieces_;
  std::vector<Visit> visits_;
};

}  // namespace

std::vector<bool> apply_sweeps(Stock& stock, std::span<const Sweep> sweeps) {
  return Batch(stock, sweeps).apply();
}

}  // namespace swarf::sim
