#include "sim/identify/damping.hpp"

#include <catch2/catch.hpp>

#include "tests/sim/damping/records.hpp"

using namespace swarf::sim;
using namespace swarf::test;
using Kind = DampingSignal::Kind;

namespace {

DampingFit fit_of(double rpm, const DampingRecord& record) {
  Tool tool{.flutes = 4, .runout_um = 6};
  tool.modes = {{Axis::x, 1044, 0.035, 7.23e6}, {Axis::y, 1138, 0.042, 4e6}};
  return fit_damping(make_cutter_model(tool), {.coefficients = {987, 397, 0, 17.1, 17.1, 0}},
                     {.spindle_rpm = rpm, .direction = MillingDirection::up}, record);
}

// As a dynamometer sees them: on the work, and with an offset.
DampingRecord forces_of(TestRecord made, double rate_hz) {
  for (double& value : made.fx_n) value = 12 - value;
  return {1 / rate_hz,
          {{"fx", Kind::force, 0, with_noise(made.fx_n, 0.02, 1)},
           {"fy", Kind::force, 1, with_noise(made.fy_n, 0.02, 2)}}};
}

}  // namespace

TEST_CASE("The dimensions of known attractors") {
  for (const double noise : {0.0, 0.01}) {
    for (const double step : {0.0, 0.01, 0.05}) {
      const DimensionFit fit =
          fit_dimension(with_noise(step == 0 ? henon(10000) : lorenz(20000, step), noise));
      CAPTURE(noise, step, fit.embedding.delay, fit.embedding.dimensions, fit.from_radius, fit.to_radius);
      CHECK(fit.dimension == (step == 0 ? Approx(1.21).margin(0.06) : Approx(2.05).margin(0.1)));
      CHECK(fit.determined);
      CHECK(fit.delay_from_decay == (step > 0));
      if (noise == 0) CHECK(fit.embedding.dimensions == (step == 0 ? 2 : 3));
    }
  }
}

TEST_CASE("A sine is a loop, noise has no dimension, and a constant is refused") {
  std::vector<double> sine(4000);
  for (int i = 0; i < 4000; ++i) sine[i] = std::sin(0.1 * i);
  const DimensionFit loop = fit_dimension(sine);
  CHECK(loop.embedding.delay == 16);
  CHECK(loop.dimension == Approx(1).margin(0.06));
  CHECK_FALSE(fit_dimension(with_noise(sine, 100)).determined);
  CHECK_THROWS_AS(fit_dimension(std::vector<double>(500, 0.1)), InputError);
  CHECK_THROWS_AS(fit_dimension(henon(50)), InputError);
}

TEST_CASE("The ratio in the cut is recovered from another simulator's record") {
  const bool slow = GENERATE(false, true);
  const bool gradual = GENERATE(false, true);
  const TestCut cut{.rpm = slow ? 600.0 : 3000.0,
                    .ratio = slow ? 0.16 : 0.054,
                    .gradual = gradual,
                    .turns = slow ? (gradual ? 13.0 : 8.0) : 20.0};
  const TestRecord made = mill(cut);
  for (const Kind kind : {Kind::force, Kind::displacement, Kind::acceleration}) {
    if (gradual && (kind == Kind::acceleration || (slow && kind == Kind::force))) continue;
    DampingRecord record = forces_of(made, cut.rate_hz);
    if (kind != Kind::force)
      record.signals.push_back(
          {"y", kind, 1, with_noise(kind == Kind::displacement ? made.y_um : made.ay_m_per_s2, 0.02, 3)});
    const DampingFit fit = fit_of(cut.rpm, record);
    CAPTURE(slow, gradual, kind, fit.waveform.uncertainty);
    CHECK(fit.entry == (gradual ? CutEntry::gradual : CutEntry::sudden));
    CHECK(fit.signals[0].gain == Approx(-1).margin(0.05));
    CHECK(fit.waveform.determined);
    // Force alone says little of a gradual entry, and then only the stated uncertainty holds.
    const double allowed = gradual && kind == Kind::force ? fit.waveform.uncertainty : 0.15 * cut.ratio;
    CHECK(fit.waveform.ratio == Approx(cut.ratio).margin(allowed));
  }
}

TEST_CASE("A record of another cut cannot tell, and a short one is refused") {
  const DampingRecord record = forces_of(mill({.turns = 8}), 20000);
  CHECK_FALSE(fit_of(4100, record).waveform.determined);
  CHECK_THROWS_WITH(fit_of(600, record), Catch::Contains("revolutions"));
}

TEST_CASE("A table averages repeats and fills its gaps along the depth") {
  const DampingPoint points[] = {{3000, 2, 0.25}, {600, 1, 0.25}, {600, 3, 0.75}, {3000, 2, 0.5}};
  CHECK(damping_table(points) ==
        DampingTable{{600, 3000}, {1, 2, 3}, {{0.25, 0.5, 0.75}, {0.375, 0.375, 0.375}}});
}
