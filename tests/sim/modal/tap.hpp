// Tap tests made from masses, springs and dashpots, with none of the fit's code.
#pragma once

#include <array>
#include <complex>
#include <cstdio>
#include <numbers>
#include <random>
#include <string>

namespace swarf::test {

// Hz, ζ and N/m. The half-power bands of the second and third overlap.
inline constexpr std::array<std::array<double, 3>, 5> tapped_modes = {
    {{620, 0.04, 2.5e7}, {1040, 0.035, 9e6}, {1100, 0.03, 1.2e7}, {2150, 0.02, 3e7}, {3400, 0.025, 2e7}}};

// In m/N: Σ 1/(k − mω² + icω).
inline std::complex<double> tapped(double hz) {
  const double omega = 2 * std::numbers::pi * hz;
  std::complex<double> sum;
  for (const auto& [natural_hz, damping, k] : tapped_modes) {
    const double m = k / std::pow(2 * std::numbers::pi * natural_hz, 2);
    sum += 1.0 / std::complex(k - m * omega * omega, 2 * damping * std::sqrt(k * m) * omega);
  }
  return sum;
}

struct TapNoise {
  double share = 0.02;      // of each value
  double m_per_n = 5e-9;    // added everywhere
  double at_100_hz = 3e-7;  // an accelerometer's, which falls as 1/f²
};

// Rows of Hz, real and imaginary, up to 5 kHz.
inline std::string tap_text(unsigned seed, TapNoise noise = {}, int rows = 2500) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  const auto draw = [&] { return std::complex<double>{normal(random), normal(random)}; };
  std::string text;
  for (int i = 1; i <= rows; ++i) {
    const double hz = 5000.0 * i / rows;
    std::complex<double> value = tapped(hz) * (1.0 + noise.share * draw());
    value += std::hypot(noise.m_per_n, noise.at_100_hz * 1e4 / (hz * hz)) * draw();
    std::array<char, 80> row{};
    std::snprintf(row.data(), row.size(), "%.3f\t%.6e\t%.6e\n", hz, value.real(), value.imag());
    text += row.data();
  }
  return text;
}

}  // namespace swarf::test
