#include "sim/search/formula/evolution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "sim/base/parallel.hpp"
#include "sim/search/formula/breeder.hpp"
#include "sim/search/formula/constants.hpp"

namespace swarf::sim::formula {
namespace {

constexpr std::size_t searched_rows = 500;
constexpr std::size_t refitted_rows = 20000;
constexpr std::size_t kept_of_each_size = 6;
constexpr std::size_t most_terms = 6;

struct Member {
  Formula formula;
  std::vector<Formula> terms;  // for Method::fitted
  double rmse = HUGE_VAL;
};

void check(const Samples& samples, const Settings& settings) {
  const auto within = [](const char* name, double value, double least, double most) {
    if (!(value >= least && value <= most))
      throw InputError(fmt::format("the {} must be from {} to {}, not {}", name, least, most, value));
  };
  within("population", settings.population, 2, 100000);
  within("number of generations", settings.generations, 1, 1000000);
  within("largest size", settings.largest_size, 5, 100);
  within("chance of crossover", settings.crossover, 0, 1);
  within("chance of mutation", settings.mutation, 0, 1);
  within("number of inputs", static_cast<double>(samples.inputs.size()), 1, 200);
  if (samples.rows() < 4)
    throw InputError(
        fmt::format("a formula needs at least 4 complete rows, and there are {}", samples.rows()));
  if (std::ranges::min(samples.target) == std::ranges::max(samples.target))
    throw InputError(
        fmt::format("the target is {} in every row, so there is nothing to explain", samples.target[0]));
}

Samples at_most(const Samples& samples, std::size_t count) {
  if (samples.rows() <= count) return samples;
  search::Random random(1);
  std::vector<std::size_t> rows(samples.rows());
  std::iota(rows.begin(), rows.end(), 0);
  for (std::size_t i = 0; i < count; ++i) std::swap(rows[i], rows[i + random.below(rows.size() - i)]);
  return samples.subset(std::span(rows).first(count));
}

std::vector<double> scales_of(const std::vector<Interval>& box) {
  std::vector<double> scales;
  scales.reserve(box.size());
  for (const Interval& range : box) scales.push_back(std::max(-range.least, range.most));
  return scales;
}

// The same but for their constants.
bool alike(const Formula& one, const Formula& other) {
  return std::ranges::equal(one, other, [](const Node& a, const Node& b) {
    return a == b || (a.op == Op::constant && b.op == Op::constant);
  });
}

}  // namespace

class Evolution::State {
 public:
  State(Samples samples, const Settings& chosen, std::uint64_t seed)
      : settings(chosen),
        all_(std::move(samples)),
        searched_(at_most(all_, searched_rows)),
        box_(all_.box()),
        breeder_(seed, scales_of(box_)) {
    Member mean;
    fit(mean);
    keep(mean);
  }

  void step() {
    const bool fitted = settings.method == Method::fitted;
    std::vector<Member> children(settings.population);
    const std::vector<const Member*> leading = leaders();
    for (Member& child : children) child = fitted ? fitted_child(leading) : plain_child();
    if (fitted) {
      parallel_for(children.size(), [&](std::size_t i) { fit(children[i]); });
    } else {
      parallel_for(children.size(), [&](std::size_t i) { judge(children[i]); });
      if (!last_.empty()) children[0] = *std::ranges::min_element(last_, {}, &Member::rmse);
    }
    for (const Member& child : children) keep(child);
    last_ = std::move(children);
    ++generation;
  }

  Findings findings() const {
    const bool fitted = settings.method == Method::fitted;
    const Samples refitted = at_most(all_, refitted_rows);
    const std::vector<const Member*> leading = leaders();
    std::vector<Formula> formulas(leading.size());
    parallel_for(leading.size(), [&](std::size_t i) {
      const Member& member = *leading[i];
      formulas[i] =
          fitted ? fit_terms(member.terms, refitted, box_, 30).value_or(member.formula) : member.formula;
    });
    Findings found{front_of(formulas, all_)};
    found.chosen = fitted ? briefest(found.front, all_) : found.front.size() - 1;
    return found;
  }

  Settings settings;
  int generation = 0;

 private:
  // Each is better than every smaller one.
  std::vector<const Member*> leaders() const {
    std::vector<const Member*> leading;
    for (const auto& [size, members] : by_size_) {
      if (leading.empty() || members[0].rmse < leading.back()->rmse) leading.push_back(members.data());
    }
    return leading;
  }

  void keep(const Member& member) {
    if (member.rmse == HUGE_VAL) return;
    std::vector<Member>& members = by_size_[size_of(member.formula)];
    const auto twin = std::ranges::find_if(members, [&](const Member& old) {
      return std::abs(old.rmse - member.rmse) <= 1e-9 * old.rmse || alike(old.formula, member.formula);
    });
    if (twin != members.end()) {
      if (member.rmse >= twin->rmse * (1 - 1e-9)) return;
      members.erase(twin);
    }
    members.insert(std::ranges::upper_bound(members, member.rmse, {}, &Member::rmse), member);
    if (members.size() > kept_of_each_size) members.pop_back();
  }

  void judge(Member& member) const {
    if (member.rmse < HUGE_VAL || size_of(member.formula) > settings.largest_size ||
        !bounds(member.formula, box_))
      return;
    if (const std::optional<Score> found = score(member.formula, searched_)) member.rmse = found->rmse;
  }

  void fit(Member& member) const {
    Formula sum = constant(0);
    for (const Formula& term : member.terms) sum = joined(Op::add, std::move(sum), term);
    std::vector<Formula> terms = terms_of(sum);
    int size = 0;
    std::size_t constants = 1 + terms.size();
    for (const Formula& term : terms) {
      size += size_of(term) + 2;
      constants += std::ranges::count(term, Op::constant, &Node::op);
      if (std::ranges::any_of(term, [](const Node& node) { return node.op == Op::power && node.value > 6; }))
        return;
    }
    if (terms.size() > most_terms || size > settings.largest_size || 2 * constants > searched_.rows()) return;
    if (std::optional<Formula> formula = fit_terms(std::move(terms), searched_, box_, 4)) {
      member.formula = std::move(*formula);
      member.terms = terms_of(member.formula);
      judge(member);
    }
  }

  const Member& fitted_parent(const std::vector<const Member*>& leading) {
    search::Random& random = breeder_.random;
    if (random.chance(0.4)) return *leading[random.below(leading.size())];
    const std::vector<Member>& members = std::next(by_size_.begin(), random.below(by_size_.size()))->second;
    return members[random.below(members.size())];
  }

  Member fitted_child(const std::vector<const Member*>& leading) {
    search::Random& random = breeder_.random;
    std::vector<Formula> terms = fitted_parent(leading).terms;
    const std::vector<Formula>& donor = fitted_parent(leading).terms;
    if (terms.empty() || donor.empty() || random.chance(0.05)) return {.terms = {breeder_.tree(2)}};
    const std::size_t at = random.below(terms.size());
    const Formula& gift = donor[random.below(donor.size())];
    const bool cross = random.chance(settings.crossover);
    const double way = random.uniform();
    if (way < 0.25) {
      terms.push_back(cross        ? gift
                      : way < 0.12 ? breeder_.nudged(terms[at])
                                   : breeder_.tree(way < 0.2 ? 1 : 2));
    } else if (way < 0.35 && terms.size() > 1) {
      terms.erase(terms.begin() + at);
    } else {
      terms[at] = cross ? breeder_.crossed(terms[at], gift) : breeder_.nudged(terms[at]);
    }
    if (settings.mutation > 0) terms[0] = breeder_.mutated(terms[0], settings.mutation);
    return {.terms = std::move(terms)};
  }

  // The better of two.
  const Member& plain_parent() {
    const Member& one = last_[breeder_.random.below(last_.size())];
    const Member& other = last_[breeder_.random.below(last_.size())];
    return other.rmse < one.rmse ? other : one;
  }

  Member plain_child() {
    if (last_.empty()) return {breeder_.tree(4)};
    const Member& parent = plain_parent();
    if (parent.rmse == HUGE_VAL) return {breeder_.tree(4)};
    Formula formula = parent.formula;
    if (breeder_.random.chance(settings.crossover))
      formula = breeder_.crossed(formula, plain_parent().formula);
    formula = breeder_.mutated(std::move(formula), settings.mutation);
    return formula == parent.formula ? parent : Member{std::move(formula)};
  }

  Samples all_;
  Samples searched_;
  std::vector<Interval> box_;
  Breeder breeder_;
  std::map<int, std::vector<Member>> by_size_;  // the best first
  std::vector<Member> last_;
};

Evolution::Evolution(Samples samples, const Settings& settings, std::uint64_t seed) {
  check(samples, settings);
  state_ = std::make_unique<State>(std::move(samples), settings, seed);
}

Evolution::~Evolution() = default;

void Evolution::step() { state_->step(); }
int Evolution::generation() const { return state_->generation; }
bool Evolution::done() const { return state_->generation >= state_->settings.generations; }
Findings Evolution::findings() const { return state_->findings(); }

Findings evolve(const Samples& samples, const Settings& settings, std::uint64_t seed) {
  Evolution evolution(samples, settings, seed);
  while (!evolution.done()) evolution.step();
  return evolution.findings();
}

}  // namespace swarf::sim::formula
