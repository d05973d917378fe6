#include "sim/turning/chip.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/geometry.hpp"

namespace swarf::sim::chip {
namespace {

constexpr std::pair<const char*, double Conditions::*> variables[] = {{"speed", &Conditions::speed_m_per_min},
                                                                      {"feed", &Conditions::feed_mm},
                                                                      {"depth", &Conditions::depth_mm},
                                                                      {"rake", &Conditions::rake_deg}};

double rake_rad(const Section& section) { return radians(section.conditions.rake_deg); }

// Assumed: the face runs hotter, and so softer, at higher speed and feed. μ = 0.75·(v·f / (120·0.13))^−0.15.
double friction_coefficient(const Conditions& at) {
  return 0.75 * std::pow(at.speed_m_per_min * at.feed_mm / (120 * 0.13), -0.15);
}

}  // namespace

// Merchant: 2ϕ + β − γ = C and ξ = cos(ϕ − γ)/sin ϕ. The shear plane carries Fs = τ·h·d/sin ϕ, and the
// resultant R = Fs/cos(ϕ + β − γ) leans β − γ from the cutting direction.
Section section_of(const Conditions& conditions) {
  for (const auto& [name, field] : variables) {
    if (conditions.*field >= least_conditions.*field && conditions.*field <= most_conditions.*field) continue;
    throw InputError(fmt::format("the {} must be from {} to {}, not {}", name, least_conditions.*field,
                                 most_conditions.*field, conditions.*field));
  }
  const double rake = radians(conditions.rake_deg);
  const double friction = std::atan(friction_coefficient(conditions));
  const double shear = (radians(machining_constant_deg) - friction + rake) / 2;
  const double shear_n = shear_strength_mpa * conditions.feed_mm * conditions.depth_mm / std::sin(shear);
  const double resultant_n = shear_n / std::cos(shear + friction - rake);
  return {.conditions = conditions,
          .friction_rad = friction,
          .shear_rad = shear,
          .ratio = std::cos(shear - rake) / std::sin(shear),
          .shear_strain = 1 / std::tan(shear) + std::tan(shear - rake),
          .cutting_n = resultant_n * std::cos(friction - rake),
          .thrust_n = resultant_n * std::sin(friction - rake),
          .friction_n = resultant_n * std::sin(friction),
          .normal_n = resultant_n * std::cos(friction),
          .shear_n = shear_n,
          .shear_normal_n = resultant_n * std::sin(shear + friction - rake)};
}

double paper_contact_mm(const Conditions& conditions) {
  const auto [v, f, d, rake] = conditions;
  const double length_um = d - 89.935 - v * std::sqrt(d) / 8.28 + std::pow(19.638 * f, 3) * (f + 7.776) +
                           std::sqrt(f * d) + std::pow(f + 8.499, 3);
  return length_um / 1000;
}

std::vector<std::string> outside_paper(const Conditions& conditions) {
  constexpr double rounding = 1e-9;
  std::vector<std::string> names;
  for (const auto& [name, field] : variables) {
    if (field == &Conditions::rake_deg) continue;
    if (conditions.*field < paper_least.*field - rounding || conditions.*field > paper_most.*field + rounding)
      names.emplace_back(name);
  }
  return names;
}

const std::array<ClassicalModel, 5> classical_models = {{
    {"Kato", true, [](const Section& s) { return 2 * s.thickness_mm(); }},
    {"Lee–Shaffer", false,
     [](const Section& s) {
       return s.conditions.feed_mm /
              (std::sqrt(2.0) * std::sin(s.shear_rad) * std::sin(pi / 4 + s.shear_rad - rake_rad(s)));
     }},
    {"Abuladze", false,
     [](const Section& s) {
       return 2 * s.conditions.feed_mm * (s.ratio * (1 - std::tan(rake_rad(s))) + 1 / std::cos(rake_rad(s)));
     }},
    {"Poletika", false, [](const Section& s) { return s.conditions.feed_mm * (2.05 * s.ratio - 0.55); }},
    {"Marinov", false, [](const Section& s) { return s.conditions.feed_mm * (1.61 * s.ratio - 0.28); }},
}};

// After Zorev: σ = σ₀·(1 − x/Lc)². τ is constant where the chip sticks, and in proportion to σ where it
// slides.
Stress stress_at(const Section& section, double contact_mm, double distance_mm) {
  if (!(distance_mm >= 0 && distance_mm < contact_mm)) return {};
  const double area_mm2 = contact_mm * section.conditions.depth_mm;
  const double left = 1 - distance_mm / contact_mm;
  const double sliding_share = 1 - sticking_share;
  const double sticking_mpa = section.friction_n / (area_mm2 * (sticking_share + sliding_share / 3));
  return {3 * section.normal_n / area_mm2 * left * left,
          sticking_mpa * std::min(1.0, std::pow(left / sliding_share, 2))};
}

}  // namespace swarf::sim::chip
