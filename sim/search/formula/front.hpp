// The formulas that trade size against error best, as they are printed, and the choice among them.
#pragma once

#include "sim/search/formula/samples.hpp"

namespace swarf::sim::formula {

struct Equation {
  std::string text;
  Formula formula;  // read back from the text
  int size = 0;
  Score score;  // of that formula, on every row
};

// Simplifies each, and rounds its constants as far as its error allows. The result grows in size as it falls
// in error, and is defined over the whole range of the samples.
std::vector<Equation> front_of(const std::vector<Formula>& formulas, const Samples& samples);

// How many independent rows the residuals of this formula are worth. Rows that agree in every input, or in
// all but one, count for less as far as their residuals agree too, and so do all rows where a few hold most
// of the error.
double effective_rows(const Formula& formula, const Samples& samples);

// The index of the equation that describes the samples most briefly, counting both itself and its errors.
std::size_t briefest(const std::vector<Equation>& front, const Samples& samples);

}  // namespace swarf::sim::formula
