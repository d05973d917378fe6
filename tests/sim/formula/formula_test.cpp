#include <array>
#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "sim/base/parallel.hpp"
#include "sim/search/formula/breeder.hpp"
#include "sim/search/formula/constants.hpp"
#include "sim/search/formula/evolution.hpp"

using namespace swarf::sim;
using namespace swarf::sim::formula;
using Catch::Contains;

namespace {

const std::vector<std::string> xy = {"x", "y"};

Formula read(const char* text) { return parse(text, xy); }
std::string simple(const char* text) { return to_text(simplified(read(text)), xy); }

double normal(search::Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

// With x and y from 1 to 3.
Samples sampled(const char* text, int rows, double noise = 0, int repeats = 1) {
  search::Random random(7);
  Samples samples{xy, {{}, {}}};
  for (int row = 0; row < rows; ++row) {
    const double at[] = {random.uniform(1, 3), random.uniform(1, 3)};
    samples.target.insert(samples.target.end(), repeats, evaluate(read(text), at) + noise * normal(random));
    for (const int i : {0, 1}) samples.inputs[i].insert(samples.inputs[i].end(), repeats, at[i]);
  }
  return samples;
}

Equation chosen(const Samples& samples, std::uint64_t seed = 1,
                const Settings& settings = {.generations = 30}) {
  const Findings found = evolve(samples, settings, seed);
  return found.front[found.chosen];
}

Samples contact_lengths(const std::vector<std::array<double, 3>>& conditions, double noise,
                        search::Random& random) {
  Samples samples{{"v", "f", "d"}, {{}, {}, {}}};
  for (const auto& at : conditions) {
    const auto [v, f, d] = at;
    const double length_um = d - 89.935 - v * std::sqrt(d) / 8.28 + std::pow(19.638 * f, 3) * (f + 7.776) +
                             std::sqrt(f * d) + std::pow(f + 8.499, 3);
    samples.target.push_back(length_um * (1 + noise * normal(random)));
    for (const int i : {0, 1, 2}) samples.inputs[i].push_back(at[i]);
  }
  return samples;
}

}  // namespace

TEST_CASE("Formulas are read as Python reads them") {
  const double at[] = {3, 4};
  CHECK(evaluate(read("sqrt(x^2 + y**2)"), at) == 5);
  CHECK(evaluate(read("-x^2 + 24/y/2 - 1 - 2^3^2"), at) == -519);
  CHECK(evaluate(read("y^-0.5*1e1"), at) == 5);
  CHECK(to_text(read("-x^2 - -2*y"), xy) == "-1*x^2 - (-2*y)");
  CHECK_THROWS_WITH(read("x + z"), Contains("character 5") && Contains("'z'"));
  CHECK_THROWS_WITH(read("(x"), Contains("')'"));
  CHECK_THROWS_WITH(read("2 x"), Contains("character 3"));
  CHECK_THROWS_WITH(read("x^y"), Contains("exponent"));
  CHECK_THROWS_WITH(read(""), Contains("expected a number"));
  CHECK_THROWS_WITH(parse(std::string(3000, '('), xy), Contains("nested"));
  CHECK(identifiers(std::vector<std::string>{"Cutting speed", "2nd", "lambda", "γ", "a-b", "a b"}) ==
        std::vector<std::string>{"Cutting_speed", "x_2nd", "lambda_", "x_4", "a_b", "a_b_"});
}

TEST_CASE("Like terms and factors are joined") {
  CHECK(simple("x + 2*x - y + y") == "3*x");
  CHECK(simple("x*x*y/(2*x)") == "0.5*x*y");
  CHECK(simple("sqrt(4*x)^2 + (1 + 2)^2") == "9 + 4*x");
  CHECK(simple("(x + 1)*(1 + x)/y") == "(1 + x)^2/y");
  CHECK(simple("x - x") == "0");
}

TEST_CASE("Poles and negative roots between the rows are found") {
  const Interval box[] = {{1, 3}, {-1, 2}};
  for (const char* text : {"1/(x - 2)", "sqrt(y)", "x/y^2", "y^-1", "y^0.5"})
    CHECK_FALSE(bounds(read(text), box));
  CHECK(bounds(read("1/(1 + y^2)"), box)->least == 0.2);
  CHECK(bounds(read("1/(1 + y^2)"), box)->most == 1);
}

TEST_CASE("Random formulas keep their values through text and simplification, and stay in their bounds") {
  Breeder breeder(3, {3, 3});
  const Interval box[] = {{1, 3}, {-1, 2}};
  int defined = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Formula formula = breeder.mutated(breeder.nudged(breeder.tree(4)), 0.1);
    const std::optional<Interval> range = bounds(formula, box);
    if (!range) continue;
    ++defined;
    const double at[] = {breeder.random.uniform(1, 3), breeder.random.uniform(-1, 2)};
    const double value = evaluate(formula, at);
    INFO(to_text(formula, xy));
    REQUIRE(evaluate(parse(to_text(formula, xy), xy), at) == value);
    REQUIRE(evaluate(simplified(formula), at) == Approx(value).epsilon(1e-7).margin(1e-7));
    REQUIRE((range->least <= value && value <= range->most));
  }
  CHECK(defined > 500);
}

TEST_CASE("Constants inside a term are fitted") {
  const Samples samples = sampled("2 + 5*y/(x + 0.7)", 30);
  const std::optional<Formula> fitted = fit_terms({read("y/(x + 3)")}, samples, samples.box(), 30);
  CHECK(front_of({fitted.value()}, samples)[0].text == "2 + 5*y/(0.7 + x)");
}

TEST_CASE("An exact law is recovered, and noise is not taken for one") {
  CHECK(chosen(sampled("125*x^2/y", 30)).text == "125*x^2/y");
  CHECK(chosen(sampled("1 + 2*x^3 - 3*sqrt(y)", 30)).score.rmse < 1e-7);
  CHECK(chosen(sampled("5", 40, 1)).size == 1);
}

TEST_CASE("Repeating rows does not earn a larger formula") {
  const Samples repeated = sampled("3 + 4*x", 15, 0.3, 8);
  CHECK(effective_rows(read("3 + 4*x"), repeated) <= Approx(15));
  CHECK(chosen(repeated).size <= 6);
}

TEST_CASE("The front is the same on any number of threads, and its errors are those of its text") {
  const Samples samples = sampled("x*y + 1/x", 25, 0.05);
  const Settings settings = GENERATE(Settings{.generations = 8}, paper_settings);
  set_thread_count(1);
  const Findings alone = evolve(samples, settings, 5);
  set_thread_count(0);
  const Findings shared = evolve(samples, settings, 5);
  REQUIRE(alone.front.size() == shared.front.size());
  CHECK(shared.front.back().score.r2.value() > 0.9);
  for (std::size_t i = 0; i < alone.front.size(); ++i) {
    const Equation& equation = shared.front[i];
    CHECK(equation.text == alone.front[i].text);
    CHECK(score(parse(equation.text, xy), samples)->rmse == equation.score.rmse);
    CHECK(bounds(equation.formula, samples.box()));
  }
}

TEST_CASE("Contact lengths with 2% noise at the paper's 37 conditions predict its 8 others") {
  // Each word holds the levels of v, f and d, from 0 to 4.
  const std::string design =
      "000 140 220 230 320 410 011 001 111 131 241 311 331 421 022 112 202 222 242 342 422 432 "
      "033 113 123 133 213 303 313 333 443 444 044 134 224 314 404";
  std::vector<std::array<double, 3>> training;
  for (std::size_t i = 0; i < design.size(); i += 4) {
    const auto level = [&](std::size_t k) { return design[i + k] - '0'; };
    training.push_back({80.0 + 20 * level(0), 0.07 + 0.03 * level(1), 1.5 + 0.3 * level(2)});
  }
  REQUIRE(training.size() == 37);
  const int seed = GENERATE(1, 2, 3);
  search::Random random(seed);
  const Equation equation = chosen(contact_lengths(training, 0.02, random), seed, {});
  // The true lengths: against 8 noisy ones, even the true equation often scores under 0.98.
  const Samples test = contact_lengths({{70, 0.08, 2},
                                        {130, 0.08, 2},
                                        {130, 0.15, 2.2},
                                        {120, 0.15, 2.2},
                                        {80, 0.13, 2.5},
                                        {180, 0.2, 2.5},
                                        {150, 0.12, 2.4},
                                        {150, 0.12, 2.7}},
                                       0, random);
  CHECK(score(equation.formula, test)->r2.value() >= 0.98);
}

TEST_CASE("Letter case and typeset spaces do not matter in a formula, unless two names differ only so") {
  const std::vector<std::string> names{"DEPTH", "fz", "Fz"};
  const std::vector<double> values{9, 2, 5};
  CHECK(evaluate(parse("SQRT(depth)\u00A0+ fz*Fz\n", names), values) == 13);
  CHECK_THROWS_WITH(parse("FZ", names), Catch::Contains("not known"));
}
