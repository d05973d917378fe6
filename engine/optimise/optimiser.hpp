// Runs the searches on a cut, keeps how they went, and compares them.
#pragma once

#include <functional>
#include <stop_token>

#include "engine/optimise/problem.hpp"

namespace swarf::engine {

// The feasible cuts that no other beats on both removal rate and roughness, by rising rate.
using ParetoFront = std::vector<Trial>;
void add_to_front(ParetoFront& front, const Trial& trial);

// A search after one of its steps.
struct Generation {
  std::vector<sim::search::Member> members;
  // These three are of the whole search so far. Until a cut is feasible, the best is the nearest to that.
  int evaluations = 0;
  Trial best;
  ParetoFront front;
};

// The objective is within this share of the grid's once a search has converged.
inline constexpr double converged_share = 0.01;

class Optimiser {
 public:
  // The problem must outlive it.
  Optimiser(const CutProblem& problem, sim::search::Algorithm algorithm, std::uint64_t seed);

  // Evaluates one generation, in parallel. If it is stopped it returns false, and has changed nothing.
  bool step(const std::stop_token& stop = {});
  // Steps to the end, unless it is stopped.
  bool finish(const std::stop_token& stop = {}, const std::function<void(double)>& progress = {});
  bool finished() const { return search_->finished(); }
  double progress() const { return search_->progress(); }

  const Generation& latest() const { return latest_; }

  // The best objective, each time that it fell.
  struct Improvement {
    int evaluations = 0;
    double objective = 0;
  };
  const std::vector<Improvement>& improvements() const { return improvements_; }

 private:
  const CutProblem* problem_;
  std::unique_ptr<sim::search::Search> search_;
  Generation latest_;
  std::vector<Improvement> improvements_;
};

// One algorithm's runs, from consecutive seeds.
struct Standing {
  sim::search::Algorithm algorithm{};
  std::vector<Trial> bests;  // of each run
  Trial best;
  int feasible_runs = 0;
  // Of the feasible runs' objectives.
  double mean = 0;
  double deviation = 0;
  double worst = 0;
  double mean_evaluations = 0;
  int converged_runs = 0;
  // The median over all runs; absent unless more than half converged.
  std::optional<double> evaluations_to_converge;
};

struct Comparison {
  Generation grid;
  std::vector<Standing> standings;  // GA, PSO and ICA; empty until each has run once
};

// Runs the grid, then each algorithm `runs` times. `report` gets the table after each seed. If it is stopped,
// it returns the table so far.
Comparison compare_algorithms(const CutProblem& problem, int runs, std::uint64_t first_seed,
                              const std::stop_token& stop = {},
                              const std::function<void(double)>& progress = {},
                              const std::function<void(const Comparison&)>& report = {});

}  // namespace swarf::engine
