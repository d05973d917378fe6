// The exhaustive check: a lattice over the whole cube, then ever finer ones round the best point so far.
#include <algorithm>

#include "sim/search/algorithms.hpp"

namespace swarf::sim::search {
namespace {

constexpr int batch_points = 128;
constexpr int refinements = 6;  // each halves the spacing
constexpr int refining_points = 81;

struct Lattice {
  int dimensions = 0;
  int side = 0;
  int points = 0;

  // The largest with no more than this many points, unless it would then be narrower than `least_side`.
  static Lattice within(int dimensions, int most_points, int least_side) {
    const auto count = [&](int side) {
      double product = 1;
      for (int axis = 0; axis < dimensions; ++axis) product *= side;
      return product;
    };
    int side = least_side;
    while (count(side + 1) <= most_points) ++side;
    return {dimensions, side, static_cast<int>(count(side))};
  }

  Point at(int index) const {
    Point point(dimensions);
    for (double& x : point) {
      x = (index % side) / (side - 1.0);
      index /= side;
    }
    return point;
  }

  int batches() const { return (points + batch_points - 1) / batch_points; }

  std::vector<Point> batch(int number) const {
    std::vector<Point> some;
    for (int i = number * batch_points; i < std::min(points, (number + 1) * batch_points); ++i)
      some.push_back(at(i));
    return some;
  }
};

class Grid : public Search {
 public:
  explicit Grid(const Lattice& whole)
      : Search(whole.batch(0), whole.batches() + refinements), whole_(whole) {}

 private:
  void absorb(std::vector<Member> scored) override { members_ = std::move(scored); }

  std::vector<Point> propose() override {
    if (steps_taken() < whole_.batches()) return whole_.batch(steps_taken());
    const Lattice fine = Lattice::within(whole_.dimensions, refining_points, 3);
    const double width = (fine.side - 1.0) / (whole_.side - 1) / (2 << (steps_taken() - whole_.batches()));
    std::vector<Point> points;
    for (int i = 0; i < fine.points; ++i) {
      Point& x = points.emplace_back(fine.at(i));
      for (std::size_t axis = 0; axis < x.size(); ++axis)
        x[axis] = best().point[axis] + width * (x[axis] - 0.5);
      clamp_to_cube(x);
    }
    return points;
  }

  Lattice whole_;
};

}  // namespace

std::unique_ptr<Search> make_grid(const Options& options) {
  return std::make_unique<Grid>(Lattice::within(options.dimensions, options.grid_points, 2));
}

}  // namespace swarf::sim::search
