// Constrained minimisation over the unit cube, a generation at a time:
//
//   const auto search = make_search(Algorithm::pso, {.dimensions = 2, .seed = 7});
//   while (!search->finished()) search->advance(score_each(search->candidates()));
//
// The caller does the scoring, so it may use threads, keep more than the score, or stop.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace swarf::sim::search {

// Each coordinate is from 0 to 1.
using Point = std::vector<double>;

// Neither may be NaN.
struct Score {
  double objective = 0;  // less is better
  double violation = 0;  // how far the constraints are broken; 0 if they all hold

  bool feasible() const { return violation <= 0; }
  bool operator==(const Score&) const = default;
};

// Deb's rules, which need no penalty factor: the smaller violation wins, and then the smaller objective.
bool better(const Score& one, const Score& other);

struct Member {
  Point point;
  Score score;
  int empire = 0;  // these two are for ICA
  bool imperialist = false;

  bool operator==(const Member&) const = default;
};

enum class Algorithm { ga, pso, ica, grid };
inline constexpr std::array population_algorithms{Algorithm::ga, Algorithm::pso, Algorithm::ica};

// "ga", "pso", "ica" or "grid".
const char* algorithm_name(Algorithm algorithm);

struct Options {
  int dimensions = 2;
  int population = 56;
  int generations = 35;    // after the first population
  int empires = 4;         // at most half the population
  int grid_points = 3600;  // in the grid's first lattice
  std::uint64_t seed = 1;  // GA, PSO and ICA start from the same points for the same seed
};

class Search {
 public:
  virtual ~Search() = default;

  // The points to score next.
  const std::vector<Point>& candidates() const { return candidates_; }
  // Takes a score for each candidate, and moves on by one generation.
  void advance(std::span<const Score> scores);
  bool finished() const { return steps_taken_ >= steps_; }
  double progress() const { return static_cast<double>(steps_taken_) / steps_; }

  // These two are empty before the first advance(). A particle or a country keeps its place in the list.
  const std::vector<Member>& members() const { return members_; }
  const Member& best() const { return best_; }  // of all that were ever scored
  int evaluations() const { return evaluations_; }

 protected:
  Search(std::vector<Point> first, int steps) : candidates_(std::move(first)), steps_(steps) {}
  int steps_taken() const { return steps_taken_; }

  // Updates the members with the candidates that have just been scored.
  virtual void absorb(std::vector<Member> scored) = 0;
  virtual std::vector<Point> propose() = 0;

  std::vector<Member> members_;

 private:
  std::vector<Point> candidates_;
  Member best_;
  int steps_;
  int steps_taken_ = 0;
  int evaluations_ = 0;
};

// Throws std::invalid_argument for options that make no sense.
std::unique_ptr<Search> make_search(Algorithm algorithm, const Options& options);

}  // namespace swarf::sim::search
