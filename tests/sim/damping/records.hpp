// Signals made without any of swarf's code: two attractors, and a small simulator of the side-cut scene.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <vector>

namespace swarf::test {

// Gaussian, as a share of the standard deviation.
inline std::vector<double> with_noise(std::vector<double> values, double share, unsigned seed = 1) {
  double sum = 0;
  double squares = 0;
  for (const double value : values) sum += value, squares += value * value;
  const auto n = static_cast<double>(values.size());
  const double sigma = share * std::sqrt(squares / n - sum * sum / (n * n));
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  for (double& value : values) value += sigma * normal(random);
  return values;
}

inline std::vector<double> henon(int count) {
  std::vector<double> values;
  double x = 0.1;
  double y = 0.1;
  for (int i = -100; i < count; ++i) {
    const double next = 1 - 1.4 * x * x + y;
    y = 0.3 * x;
    x = next;
    if (i >= 0) values.push_back(x);
  }
  return values;
}

// By the midpoint rule, in steps of 0.002.
inline std::vector<double> lorenz(int count, double step) {
  std::vector<double> values;
  double x = 1;
  double y = 1;
  double z = 20;
  constexpr double h = 0.002;
  for (int i = -2000; i < count; ++i) {
    for (long k = std::lround(step / h); k > 0; --k) {
      const double a = x + h / 2 * 10 * (y - x);
      const double b = y + h / 2 * (x * (28 - z) - y);
      const double c = z + h / 2 * (x * y - 8 * z / 3);
      x += h * 10 * (b - a), y += h * (a * (28 - c) - b), z += h * (a * b - 8 * c / 3);
    }
    if (i >= 0) values.push_back(x);
  }
  return values;
}

struct TestCut {
  double rpm = 3000;
  double ratio = 0.054;
  bool gradual = false;
  double phase_rad = 0.5;  // when the tool meets the work
  double air_s = 0.013;
  double turns = 20;
  double rate_hz = 20000;
};

struct TestRecord {
  std::vector<double> fx_n, fy_n, x_um, y_um, ay_m_per_s2;
};

// Up milling, 2 by 1.5 mm, with Ktc 987, Krc 397 and edge forces of 17.1. Each disc keeps the surface that
// the flutes leave, and the two modes are stepped by velocity Verlet.
inline TestRecord mill(const TestCut& cut) {
  constexpr double turn = 2 * std::numbers::pi;
  constexpr int discs = 24;
  const int steps = 4 * static_cast<int>(std::ceil(60 / cut.rpm / 8e-6 / 4));
  const double dt = 60 / cut.rpm / steps;
  const double exit_rad = std::acos(0.7);
  const double omega[] = {turn * 1044, turn * 1138};
  const double stiffness[] = {7230, 4000};
  const double free_ratio[] = {0.035, 0.042};
  std::vector<double> surface(static_cast<std::size_t>(discs) * steps, -1);
  double q[2] = {};
  double v[2] = {};
  std::array<double, 5> last{};
  TestRecord record;
  const int start = static_cast<int>(cut.phase_rad / turn * steps);
  for (int n = 0; n < cut.turns * steps; ++n) {
    const double travel = 0.4 * n / steps;
    double force[2] = {};
    bool cutting = false;
    for (int flute = 0; flute < 4; ++flute) {
      const int place = (start + n + flute * steps / 4) % steps;
      for (int disc = 0; disc < discs && place < steps / 4; ++disc) {
        const double lag = (disc + 0.5) * 2 / discs * std::tan(turn / 12) / 5;
        const double angle = turn * place / steps - lag;
        // The share of the disc's edge that has not yet left the work.
        const double inside = std::min(1.0, 0.5 + (exit_rad - angle) * (disc + 0.5) / lag);
        if (angle < 0 || inside <= 0) continue;
        const double s = std::sin(angle);
        const double c = std::cos(angle);
        const auto runout = [&](int j) { return 0.006 * std::cos(turn * j / 4 - lag); };
        double& left = surface[static_cast<std::size_t>(disc) * steps + place];
        if (left == -1) left = cut.gradual ? -0.1 : (travel - 0.1) * s + runout(flute + 1);
        const double reach = (travel + q[0]) * s + q[1] * c + runout(flute);
        double chip = reach - left;
        if (cut.gradual) chip = std::min(chip, (travel + 5 * (s - std::sin(exit_rad))) / std::max(s, 1e-3));
        left = std::max(left, reach);
        if (chip <= 0) continue;
        cutting = true;
        const double tangential = (987 * chip + 17.1) * inside * 2 / discs;
        const double radial = (397 * chip + 17.1) * inside * 2 / discs;
        force[0] += -tangential * c - radial * s;
        force[1] += tangential * s - radial * c;
      }
    }
    std::array<double, 5> now{force[0], force[1], 1e3 * q[0], 1e3 * q[1], 0};
    for (int k = 0; k < 2; ++k) {
      const double drag = (cutting ? cut.ratio : free_ratio[k]) * omega[k] * dt;
      const double next =
          (v[k] * (1 - drag) + dt * omega[k] * omega[k] * (force[k] / stiffness[k] - q[k])) / (1 + drag);
      now[4] = 1e-3 * (next - v[k]) / dt;
      v[k] = next;
      q[k] += dt * next;
    }
    while (true) {
      const double ago = n - (static_cast<double>(record.fx_n.size()) / cut.rate_hz - cut.air_s) / dt;
      if (ago < 0) break;
      int k = 0;
      for (auto* channel : {&record.fx_n, &record.fy_n, &record.x_um, &record.y_um, &record.ay_m_per_s2}) {
        channel->push_back(std::lerp(now[k], last[k], std::min(ago, 1.0)));
        ++k;
      }
    }
    last = now;
  }
  return record;
}

// Both forces and one displacement, with 2% noise.
inline std::string csv_of(const TestCut& cut) {
  const TestRecord made = mill(cut);
  const std::array columns{with_noise(made.fx_n, 0.02, 1), with_noise(made.fy_n, 0.02, 2),
                           with_noise(made.y_um, 0.02, 3)};
  std::string text = "time_s,fx_n,fy_n,y_um\n";
  for (std::size_t i = 0; i < made.fx_n.size(); ++i) {
    text += std::to_string(static_cast<double>(i) / cut.rate_hz);
    for (const std::vector<double>& column : columns) text.append(",").append(std::to_string(column[i]));
    text += '\n';
  }
  return text;
}

}  // namespace swarf::test
