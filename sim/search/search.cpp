#include "sim/search/search.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "sim/search/algorithms.hpp"

namespace swarf::sim::search {
namespace {

// A Latin hypercube: each axis is cut into as many strips as there are points, and each strip holds one.
std::vector<Point> first_population(const Options& options, Random& random) {
  std::vector<Point> points(options.population, Point(options.dimensions));
  for (int axis = 0; axis < options.dimensions; ++axis) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i][axis] = (i + random.uniform()) / options.population;
      std::swap(points[i][axis], points[random.below(i + 1)][axis]);
    }
  }
  return points;
}

}  // namespace

bool better(const Score& one, const Score& other) {
  return std::pair(std::max(one.violation, 0.0), one.objective) <
         std::pair(std::max(other.violation, 0.0), other.objective);
}

const char* algorithm_name(Algorithm algorithm) {
  return std::array{"ga", "pso", "ica", "grid"}[static_cast<std::size_t>(algorithm)];
}

std::vector<std::size_t> ranking(const std::vector<Member>& members) {
  std::vector<std::size_t> order(members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
    return a < b ? !better(members[b].score, members[a].score) : better(members[a].score, members[b].score);
  });
  return order;
}

double step_of_any_scale(Random& random) {
  const double scale = 1.0 / (1 << random.below(9));
  return random.uniform(-scale, scale);
}

void clamp_to_cube(Point& point) {
  for (double& x : point) x = std::clamp(x, 0.0, 1.0);
}

void Search::advance(std::span<const Score> scores) {
  if (finished() || scores.size() != candidates_.size())
    throw std::invalid_argument("a search takes one score for each candidate, until it has finished");
  std::vector<Member> scored;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scored.push_back({std::move(candidates_[i]), scores[i]});
    if (evaluations_++ == 0 || better(scores[i], best_.score)) best_ = scored.back();
  }
  absorb(std::move(scored));
  ++steps_taken_;
  candidates_ = finished() ? std::vector<Point>() : propose();
}

std::unique_ptr<Search> make_search(Algorithm algorithm, const Options& options) {
  if (options.dimensions < 1 || options.population < 4 || options.generations < 0 || options.empires < 1 ||
      options.empires > options.population / 2 || options.grid_points < 1)
    throw std::invalid_argument("the options of a search are out of range");
  if (algorithm == Algorithm::grid) return make_grid(options);
  Random random(options.seed);
  std::vector<Point> first = first_population(options, random);
  if (algorithm == Algorithm::ga) return make_genetic(options, std::move(first), random);
  if (algorithm == Algorithm::pso) return make_swarm(options, std::move(first), random);
  return make_imperialist(options, std::move(first), random);
}

}  // namespace swarf::sim::search
