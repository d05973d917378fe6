// Least squares for the numbers in a formula.
#pragma once

#include "sim/search/formula/samples.hpp"

namespace swarf::sim::formula {

// c₀ + c₁·term₁ + c₂·term₂ + …, simplified. The c are solved for directly, and the constants within the terms
// by at most `steps` of Levenberg-Marquardt, which keep them defined over `box`. Nothing if the terms are not
// independent, or not defined there.
std::optional<Formula> fit_terms(std::vector<Formula> terms, const Samples& samples,
                                 std::span<const Interval> box, int steps);

}  // namespace swarf::sim::formula
