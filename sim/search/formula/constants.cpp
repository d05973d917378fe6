#include "sim/search/formula/constants.hpp"

#include <Eigen/Cholesky>
#include <cmath>

namespace swarf::sim::formula {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd values_of(const Formula& term, const Samples& samples) {
  const std::vector<double> values = evaluate(term, samples.inputs, samples.rows());
  return VectorXd::Map(values.data(), std::ssize(values));
}

// Minimises |A·x − b|² + Σ damping·x², with A's columns scaled to unit length.
std::optional<VectorXd> least_squares(const MatrixXd& a, const VectorXd& b, const VectorXd& damping) {
  const Index count = a.cols();
  VectorXd scale(count);
  VectorXd right(count);
  MatrixXd normal(count, count);
  for (Index i = 0; i < count; ++i) {
    const double length = a.col(i).norm();
    scale[i] = length > 0 ? 1 / length : 0;
    right[i] = a.col(i).dot(b) * scale[i];
    for (Index j = 0; j <= i; ++j) normal(i, j) = normal(j, i) = a.col(i).dot(a.col(j)) * scale[i] * scale[j];
    normal(i, i) += damping[i];
  }
  const Eigen::LDLT<MatrixXd> factors(normal);
  if (!normal.allFinite() || !(factors.vectorD().minCoeff() > 1e-10)) return std::nullopt;
  return VectorXd(factors.solve(right).cwiseProduct(scale));
}

struct LinearFit {
  MatrixXd centred;  // a column a term, less its mean
  VectorXd coefficients;
  VectorXd residuals;
  double offset = 0;
};

std::optional<LinearFit> fit_linear(const std::vector<Formula>& terms, const Samples& samples,
                                    std::span<const Interval> box) {
  const Index count = std::ssize(terms);
  LinearFit fit{.centred = MatrixXd(samples.rows(), count),
                .residuals = VectorXd::Map(samples.target.data(), std::ssize(samples.target))};
  fit.offset = fit.residuals.mean();
  fit.residuals.array() -= fit.offset;
  if (count == 0) return fit;
  VectorXd means(count);
  for (Index i = 0; i < count; ++i) {
    if (!bounds(terms[i], box)) return std::nullopt;
    const VectorXd values = values_of(terms[i], samples);
    means[i] = values.mean();
    // What varies only in its last digits would fit rounding errors.
    if (!(values.maxCoeff() - values.minCoeff() > 1e-8 * std::abs(means[i]))) return std::nullopt;
    fit.centred.col(i) = values.array() - means[i];
  }
  const std::optional<VectorXd> solved = least_squares(fit.centred, fit.residuals, VectorXd::Zero(count));
  if (!solved) return std::nullopt;
  fit.coefficients = *solved;
  fit.offset -= means.dot(*solved);
  for (Index i = 0; i < count; ++i) fit.residuals -= fit.centred.col(i) * (*solved)[i];
  return fit;
}

struct Place {
  Index term = 0;
  std::size_t node = 0;
};

// The 1 of 1/x only repeats the term's coefficient.
std::vector<Place> free_constants(const std::vector<Formula>& terms) {
  std::vector<Place> places;
  for (Index term = 0; term < std::ssize(terms); ++term) {
    for (std::size_t i = 0; i < terms[term].size(); ++i) {
      const Node& node = terms[term][i];
      if (node.op == Op::constant && !(i == 0 && node.value == 1 && terms[term].back().op == Op::divide))
        places.push_back({term, i});
    }
  }
  return places;
}

// By the coefficients, then by the free constants.
MatrixXd jacobian(const std::vector<Formula>& terms, const std::vector<Place>& places, const LinearFit& fit,
                  const Samples& samples) {
  MatrixXd slopes(samples.rows(), terms.size() + places.size());
  Index column = std::ssize(terms);
  slopes.leftCols(column) = fit.centred;
  for (const Place& place : places) {
    Formula moved = terms[place.term];
    const double step = 1e-6 * std::abs(moved[place.node].value) + 1e-30;
    moved[place.node].value += step;
    VectorXd change = values_of(moved, samples);
    change.array() -= change.mean();
    slopes.col(column++) = (change - fit.centred.col(place.term)) * (fit.coefficients[place.term] / step);
  }
  return slopes;
}

// Variable projection: after each step in the constants, the coefficients are solved for again.
void refine(std::vector<Formula>& terms, LinearFit& fit, const Samples& samples,
            std::span<const Interval> box, int steps) {
  const std::vector<Place> places = free_constants(terms);
  if (places.empty()) return;
  MatrixXd slopes;
  VectorXd damping = VectorXd::Zero(std::ssize(terms) + std::ssize(places));
  double lambda = 1e-5;
  for (int step = 0; step < steps; ++step) {
    if (slopes.size() == 0) slopes = jacobian(terms, places, fit, samples);
    damping.tail(places.size()).setConstant(lambda);
    const std::optional<VectorXd> move = least_squares(slopes, fit.residuals, damping);
    if (!move) return;
    std::vector<Formula> moved = terms;
    Index row = std::ssize(terms);
    for (const Place& place : places) moved[place.term][place.node].value += (*move)[row++];
    std::optional<LinearFit> next = fit_linear(moved, samples, box);
    const double ratio = next ? next->residuals.squaredNorm() / fit.residuals.squaredNorm() : 2;
    if (!(ratio < 1)) {
      lambda *= 30;
      continue;
    }
    terms = std::move(moved);
    fit = std::move(*next);
    if (ratio > 1 - 1e-5) return;
    lambda = std::max(lambda / 10, 1e-9);
    slopes.resize(0, 0);
  }
}

}  // namespace

std::optional<Formula> fit_terms(std::vector<Formula> terms, const Samples& samples,
                                 std::span<const Interval> box, int steps) {
  std::optional<LinearFit> fit = fit_linear(terms, samples, box);
  if (!fit) return std::nullopt;
  refine(terms, *fit, samples, box, steps);
  // An offset that is only rounding error is left out.
  const double spread =
      VectorXd::Map(samples.target.data(), std::ssize(samples.target)).cwiseAbs().maxCoeff();
  Formula formula = constant(std::abs(fit->offset) < 1e-11 * spread ? 0 : fit->offset);
  for (Index i = 0; i < std::ssize(terms); ++i)
    formula =
        joined(Op::add, std::move(formula), joined(Op::multiply, constant(fit->coefficients[i]), terms[i]));
  formula = simplified(formula);
  return bounds(formula, box) ? std::optional(std::move(formula)) : std::nullopt;
}

}  // namespace swarf::sim::formula
