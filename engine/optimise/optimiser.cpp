#include "engine/optimise/optimiser.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/parallel.hpp"

namespace swarf::engine {
namespace {

using sim::search::Algorithm;

// Infinite if the run never came near enough. Where the grid found nothing, any feasible cut does.
double evaluations_to_converge(const Optimiser& run, const Trial& grid) {
  const double target = grid.score.feasible() ? (1 + converged_share) * grid.score.objective : sim::infinity;
  for (const auto& [evaluations, objective] : run.improvements()) {
    if (objective <= target) return evaluations;
  }
  return sim::infinity;
}

Standing standing_of(Algorithm algorithm, const std::vector<Optimiser>& runs, const Trial& grid) {
  Standing standing{.algorithm = algorithm, .best = runs.front().latest().best};
  std::vector<double> objectives;
  std::vector<double> efforts;
  for (const Optimiser& run : runs) {
    const Trial& best = standing.bests.emplace_back(run.latest().best);
    if (better(best.score, standing.best.score)) standing.best = best;
    if (best.score.feasible()) objectives.push_back(best.score.objective);
    standing.mean_evaluations += run.latest().evaluations;
    efforts.push_back(evaluations_to_converge(run, grid));
    standing.converged_runs += std::isfinite(efforts.back()) ? 1 : 0;
  }
  standing.mean_evaluations /= runs.size();
  standing.feasible_runs = static_cast<int>(objectives.size());
  for (const double objective : objectives) {
    standing.mean += objective / objectives.size();
    standing.worst = std::max(standing.worst, objective);
  }
  double squares = 0;
  for (const double objective : objectives) squares += std::pow(objective - standing.mean, 2);
  standing.deviation = std::sqrt(squares / std::max(1, standing.feasible_runs - 1));
  std::ranges::sort(efforts);
  const double median = (efforts[(efforts.size() - 1) / 2] + efforts[efforts.size() / 2]) / 2;
  if (std::isfinite(median)) standing.evaluations_to_converge = median;
  return standing;
}

}  // namespace

void add_to_front(ParetoFront& front, const Trial& trial) {
  const auto covers = [](const Trial& one, const Trial& other) {
    return one.mrr_mm3_per_min >= other.mrr_mm3_per_min && one.ra_um <= other.ra_um;
  };
  if (!trial.score.feasible() ||
      std::ranges::any_of(front, [&](const Trial& old) { return covers(old, trial); }))
    return;
  std::erase_if(front, [&](const Trial& old) { return covers(trial, old); });
  front.insert(std::ranges::lower_bound(front, trial.mrr_mm3_per_min, {}, &Trial::mrr_mm3_per_min), trial);
}

Optimiser::Optimiser(const CutProblem& problem, Algorithm algorithm, std::uint64_t seed)
    : problem_(&problem), search_(make_search(algorithm, problem.search_options(seed))) {}

bool Optimiser::step(const std::stop_token& stop) {
  const std::vector<sim::search::Point>& points = search_->candidates();
  std::vector<Trial> trials(points.size());
  sim::parallel_for(points.size(), [&](std::size_t i) {
    if (!stop.stop_requested()) trials[i] = problem_->evaluate(problem_->cut_at(points[i]));
  });
  if (stop.stop_requested()) return false;

  std::vector<sim::search::Score> scores;
  for (const Trial& trial : trials) {
    scores.push_back(trial.score);
    add_to_front(latest_.front, trial);
    if (latest_.evaluations++ > 0 && !better(trial.score, latest_.best.score)) continue;
    latest_.best = trial;
    if (trial.score.feasible()) improvements_.push_back({latest_.evaluations, trial.score.objective});
  }
  search_->advance(scores);
  latest_.members = search_->members();
  return true;
}

bool Optimiser::finish(const std::stop_token& stop, const std::function<void(double)>& progress) {
  while (!finished()) {
    if (!step(stop)) return false;
    if (progress) progress(search_->progress());
  }
  return true;
}

Comparison compare_algorithms(const CutProblem& problem, int runs, std::uint64_t first_seed,
                              const std::stop_token& stop, const std::function<void(double)>& progress,
                              const std::function<void(const Comparison&)>& report) {
  constexpr auto& algorithms = sim::search::population_algorithms;
  int done = 0;
  const auto finish = [&](Optimiser& run) {
    const bool finished = run.finish(stop, [&](double share) {
      if (progress) progress((done + share) / (1 + runs * algorithms.size()));
    });
    ++done;
    return finished;
  };

  Comparison comparison;
  Optimiser grid(problem, Algorithm::grid, 0);
  if (!finish(grid)) return comparison;
  comparison.grid = grid.latest();
  std::array<std::vector<Optimiser>, algorithms.size()> all;
  for (int run = 0; run < runs; ++run) {
    std::vector<Standing> standings;
    for (std::size_t i = 0; i < algorithms.size(); ++i) {
      if (!finish(all[i].emplace_back(problem, algorithms[i], first_seed + run))) return comparison;
      standings.push_back(standing_of(algorithms[i], all[i], comparison.grid.best));
    }
    comparison.standings = std::move(standings);
    if (report) report(comparison);
  }
  return comparison;
}

}  // namespace swarf::engine
