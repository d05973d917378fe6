#include "sim/search/search.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <functional>
#include <numbers>
#include <set>

#include "sim/search/random.hpp"

using namespace swarf::sim::search;
using std::numbers::pi;

namespace {

// The domains are off centre, so that no optimum lies in the middle or on the grid.
struct Function {
  const char* name;
  int dimensions;
  double least, most;
  double minimum;
  double tolerance;  // less than the gap to the next best local minimum
  std::function<Score(const Point&)> score;
};

double sum(const Point& point, const std::function<double(double)>& term) {
  double total = 0;
  for (const double x : point) total += term(x);
  return total;
}

Score rastrigin(const Point& p) {
  return {sum(p, [](double x) { return 10 + x * x - 10 * std::cos(2 * pi * x); })};
}

Score ackley(const Point& p) {
  const double squares = sum(p, [](double x) { return x * x; }) / p.size();
  const double waves = sum(p, [](double x) { return std::cos(2 * pi * x); }) / p.size();
  return {20 + std::numbers::e - 20 * std::exp(-0.2 * std::sqrt(squares)) - std::exp(waves)};
}

Score schwefel(const Point& p) {
  return {sum(p, [](double x) { return -x * std::sin(std::sqrt(std::abs(x))); })};
}

Score six_hump_camel(const Point& p) {
  const double x2 = p[0] * p[0];
  const double y2 = p[1] * p[1];
  return {(4 - 2.1 * x2 + x2 * x2 / 3) * x2 + p[0] * p[1] + (4 * y2 - 4) * y2};
}

// Problem g08 of the constrained benchmarks. Under 1% of its domain is feasible.
Score g08(const Point& p) {
  const double x = p[0];
  const double y = p[1];
  return {-std::pow(std::sin(2 * pi * x) / x, 3) * std::sin(2 * pi * y) / (x + y),
          std::max(0.0, x * x - y + 1) + std::max(0.0, 1 - x + (y - 4) * (y - 4))};
}

// The least of x + y on the unit disc is on its edge.
Score disc(const Point& p) { return {p[0] + p[1], std::max(0.0, std::hypot(p[0], p[1]) - 1)}; }

std::vector<Function> functions() {
  return {{"Rastrigin", 2, -4.3, 5.12, 0, 0.01, rastrigin},
          {"Ackley", 2, -25, 32.768, 0, 0.01, ackley},
          {"Ackley in five dimensions", 5, -25, 32.768, 0, 0.1, ackley},
          {"Schwefel", 2, -500, 500, -837.9658, 0.1, schwefel},
          {"six-hump camel", 2, -2, 3, -1.031628, 1e-4, six_hump_camel},
          {"g08", 2, 1e-3, 10, -0.095825, 1e-4, g08},
          {"disc", 2, -2, 3, -std::numbers::sqrt2, 5e-3, disc}};
}

void step(Search& search, const Function& function) {
  std::vector<Score> scores;
  for (Point point : search.candidates()) {
    for (double& x : point) {
      if (!(x >= 0 && x <= 1)) FAIL("a candidate is outside the cube");
      x = std::lerp(function.least, function.most, x);
    }
    scores.push_back(function.score(point));
  }
  search.advance(scores);
}

Member solve(Algorithm algorithm, const Function& function, std::uint64_t seed) {
  const auto search =
      make_search(algorithm, {.dimensions = function.dimensions, .generations = 100, .seed = seed});
  while (!search->finished()) step(*search, function);
  return search->best();
}

}  // namespace

TEST_CASE("each algorithm solves multimodal and constrained functions for nine seeds in ten") {
  const Algorithm algorithm = GENERATE(Algorithm::ga, Algorithm::pso, Algorithm::ica);
  for (const Function& function : functions()) {
    int solved = 0;
    for (int seed = 1; seed <= 20; ++seed) {
      const Score best = solve(algorithm, function, seed).score;
      solved += best.feasible() && std::abs(best.objective - function.minimum) < function.tolerance ? 1 : 0;
    }
    INFO(algorithm_name(algorithm) << " on " << function.name);
    CHECK(solved >= 18);
  }
}

TEST_CASE("the grid finds each minimum in the plane") {
  for (const Function& function : functions()) {
    if (function.dimensions > 2) continue;
    INFO(function.name);
    CHECK(solve(Algorithm::grid, function, 1).score.objective ==
          Approx(function.minimum).margin(5 * function.tolerance));
  }
}

TEST_CASE("a seed fixes the first population, which all three share, and the whole run") {
  const std::vector<Point> first = make_search(Algorithm::ga, {.seed = 5})->candidates();
  std::set<int> strips;
  for (const Point& point : first) strips.insert(static_cast<int>(56 * point[1]));
  CHECK(strips.size() == 56);
  for (const Algorithm algorithm : population_algorithms) {
    CHECK(make_search(algorithm, {.seed = 5})->candidates() == first);
    CHECK(make_search(algorithm, {.seed = 6})->candidates() != first);
    CHECK(solve(algorithm, functions()[2], 5) == solve(algorithm, functions()[2], 5));
  }
}

TEST_CASE("random numbers follow from the value that the C++ standard lists") {
  Random random(5489);
  for (int i = 1; i < 10000; ++i) random.uniform();
  CHECK(random.uniform() == static_cast<double>(9981545732273789042ULL >> 11) * 0x1p-53);
}

TEST_CASE("feasible beats infeasible, and then the smaller violation wins") {
  CHECK(better({100, 0}, {-100, 1e-9}));
  CHECK(better({100, 1}, {-100, 2}));
  CHECK(better({1, 0}, {2, -5}));
  CHECK_FALSE(better({1, 0}, {1, 0}));
}

TEST_CASE("empires are ruled by their best, trade colonies and collapse until one is left") {
  const auto search = make_search(Algorithm::ica, {.generations = 300, .seed = GENERATE(1U, 2U, 3U)});
  std::vector<std::size_t> counts;
  while (!search->finished()) {
    step(*search, functions()[0]);
    const std::vector<Member>& members = search->members();
    std::set<int> empires;
    for (const Member& member : members) empires.insert(member.empire);
    REQUIRE(members.size() == 56);
    REQUIRE(std::ranges::count(members, true, &Member::imperialist) == std::ssize(empires));
    REQUIRE(std::ranges::any_of(
        members, [&](const Member& one) { return one.imperialist && one.score == search->best().score; }));
    counts.push_back(empires.size());
  }
  CHECK(counts.front() == 4);
  CHECK(std::ranges::is_sorted(counts, std::greater()));
  CHECK(counts.back() == 1);
}

TEST_CASE("the smallest searches run, and misuse is refused") {
  const Algorithm algorithm = GENERATE(Algorithm::ga, Algorithm::pso, Algorithm::ica, Algorithm::grid);
  const auto search =
      make_search(algorithm, {.dimensions = 1, .population = 4, .empires = 2, .grid_points = 1});
  CHECK_THROWS(search->advance({}));
  while (!search->finished())
    step(*search, {"flat", 1, 0, 1, 0, 0, [](const Point&) { return Score{3, 1}; }});
  CHECK(search->best().score == Score{3, 1});
  CHECK_THROWS(make_search(algorithm, {.population = 6, .empires = 4}));
}
