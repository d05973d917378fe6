// A real-coded genetic algorithm: tournaments, blending crossover, mutation and elitism.
#include "sim/search/algorithms.hpp"

namespace swarf::sim::search {
namespace {

constexpr std::size_t elites = 2;
constexpr int tournament_size = 3;
constexpr double crossover_rate = 0.9;
constexpr double overshoot = 0.5;  // how far a child may lie beyond its parents, as a share of their distance
constexpr double mutations_per_child = 0.5;

class Genetic : public Search {
 public:
  Genetic(const Options& options, std::vector<Point> first, const Random& random)
      : Search(std::move(first), options.generations + 1), random_(random) {}

 private:
  // The elites keep their places, and children take the rest.
  void absorb(std::vector<Member> scored) override {
    if (members_.empty()) {
      members_ = std::move(scored);
      return;
    }
    const std::vector<std::size_t> order = ranking(members_);
    for (std::size_t i = 0; i < scored.size(); ++i) members_[order[elites + i]] = std::move(scored[i]);
  }

  std::vector<Point> propose() override {
    std::vector<Point> children(members_.size() - elites);
    for (Point& child : children) {
      child = select().point;
      if (random_.chance(crossover_rate)) cross(child, select().point);
      for (double& gene : child) {
        if (random_.chance(mutations_per_child / child.size())) gene += step_of_any_scale(random_);
      }
      clamp_to_cube(child);
    }
    return children;
  }

  const Member& select() {
    const Member* winner = nullptr;
    for (int i = 0; i < tournament_size; ++i) {
      const Member& entrant = members_[random_.below(members_.size())];
      if (!winner || better(entrant.score, winner->score)) winner = &entrant;
    }
    return *winner;
  }

  // Half of the children blend each gene by itself. The rest lie on the line through their parents, which
  // follows a slanting constraint.
  void cross(Point& child, const Point& mate) {
    const bool on_line = random_.chance(0.5);
    double share = 0;
    for (std::size_t i = 0; i < child.size(); ++i) {
      if (i == 0 || !on_line) share = random_.uniform(-overshoot, 1 + overshoot);
      child[i] += share * (mate[i] - child[i]);
    }
  }

  Random random_;
};

}  // namespace

std::unique_ptr<Search> make_genetic(const Options& options, std::vector<Point> first, const Random& random) {
  return std::make_unique<Genetic>(options, std::move(first), random);
}

}  // namespace swarf::sim::search
