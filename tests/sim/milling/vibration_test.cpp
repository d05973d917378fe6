#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

#include "sim/cutter/beam.hpp"
#include "sim/milling/signals.hpp"
#include "tests/sim/milling/set_ups.hpp"

using namespace swarf::sim;
using namespace swarf::test;

namespace {

Tool beam_tool() {
  Tool tool = typical_tool(ToolShape::flat, 12);
  tool.flutes = 3;
  tool.overhang_mm = 78;
  return tool;
}

Vec2 mean_displacement_um(std::span<const ToothSample> samples) {
  Vec2 sum{0};
  for (const ToothSample& sample : samples) sum += sample.displacement_um;
  return sum / static_cast<double>(samples.size());
}

}  // namespace

TEST_CASE("location errors match the periodic solution") {
  const auto [rpm, down_um, up_um] =
      GENERATE(table<double, double, double>({{5000, -0.87, 1.83}, {5381, 4.50, 4.53}, {5600, 16.56, 8.32}}));
  const CutterModel cutter = make_cutter_model(tapped_tool());
  const double hand = GENERATE(1, -1);
  const auto error_um = [&, speed = hand * rpm](MillingDirection direction) {
    return simulate_side_cut(cutter, plain_7075(), {speed, 0.1, 1, 1.5, direction}).location_error_um;
  };
  CHECK(error_um(MillingDirection::down) == Approx(down_um).margin(0.05));
  CHECK(error_um(MillingDirection::up) == Approx(up_um).margin(0.05));
}

TEST_CASE("a beam's mean deflection is that of its mean load, spread over the depth") {
  Tool tool = beam_tool();
  tool.overhang_mm = GENERATE(78, 160);
  const CutterModel cutter = make_cutter_model(tool);
  CHECK(cutter.modes.size() == (tool.overhang_mm == 78 ? 2 : 4));
  const SteadyCut steady = simulate_side_cut(cutter, material_of({0.5, 0.2}), {5000, 0.1, 24, 6});
  REQUIRE_FALSE(steady.chatter);
  const BeamLoad load{0, 24, steady.mean_force_n};
  const Vec2 expected_um = static_deflection_um(tool, {&load, 1}).front();
  CHECK(glm::distance(mean_displacement_um(steady.settled()), expected_um) < 0.02 * glm::length(expected_um));
}

TEST_CASE("a tiny tool keeps long steps along a program, and still bends") {
  const CutterModel cutter = make_cutter_model(typical_tool(ToolShape::flat, 1));
  const SideCut cut{10000, 0.005, 0.02, 0.5};
  const CutConditions conditions = side_cut_conditions(cutter.tool, cut);
  CHECK(time_step_s(*plan_cut(cutter, plain_7075(), conditions)) > 2e-5);
  const Vec2 resolved_um = mean_displacement_um(simulate_side_cut(cutter, plain_7075(), cut).settled());
  CHECK(glm::distance(mean_displacement_um(run_turns(cutter, plain_7075(), conditions, 2)), resolved_um) <
        0.01 * glm::length(resolved_um));
}

TEST_CASE("out of the cut the tool rings down at its own rate, and comes to rest") {
  const CutterModel cutter = make_cutter_model(classic_tool());
  ToothState state;
  std::vector<ToothSample> samples;
  run_teeth(*plan_cut(cutter, plain_7075(), side_cut_conditions(cutter.tool, {3000, 0.1, 1, 2})), state, 0.01,
            samples);
  const auto air = plan_cut(cutter, plain_7075(), {.spindle_rpm = 2500});
  const auto amplitude_um = [&](double until_s) {
    samples.clear();
    run_teeth(*air, state, until_s, samples);
    const Spectrum rings = spectrum(samples, Channel::x_um);
    CHECK(rings.peak_hz().value_or(0) == Approx(922).margin(0.5));
    return std::ranges::max(rings.amplitudes);
  };
  const double first_um = amplitude_um(0.06);
  CHECK(amplitude_um(0.11) / first_um == Approx(std::exp(-0.011 * two_pi * 922 * 0.05)).epsilon(0.01));
  run_teeth(*air, state, 1, samples);
  CHECK(state.vibration.at_rest());
}

TEST_CASE("runout moves load between flutes, and a short flute misses") {
  Tool tool = rigid_tool();
  tool.helix_deg = 0;
  tool.runout_um = GENERATE(10, 80);
  const CutterModel cutter = make_cutter_model(tool);
  const double hand = GENERATE(1, -1);
  const auto samples =
      run_turns(cutter, plain_7075(), side_cut_conditions(tool, {hand * 3000, 0.1, 2, 12}), 1);
  // The first flute points along the feed after a quarter turn clockwise, and three quarters the other way.
  const std::size_t quarter = samples.size() / 4;
  const double gain_mm = std::min(2e-3 * tool.runout_um, 0.1);
  CHECK(samples[(hand > 0 ? 1 : 3) * quarter - 1].chip_mm == Approx(0.1 + gain_mm));
  CHECK(samples[(hand > 0 ? 3 : 1) * quarter - 1].chip_mm == Approx(0.1 - gain_mm).margin(1e-7));
  CHECK(mean_force_n(samples).y == Approx(hand * 2 * 2 * 987 * 0.1 / 4).epsilon(0.001));
}

TEST_CASE("a round tool vibrates alike whichever way it is fed") {
  const CutterModel cutter = make_cutter_model(beam_tool());
  const CutConditions conditions = side_cut_conditions(cutter.tool, {6000, 0.1, 1.5, 4});
  const double third_rad = two_pi / 3;
  const auto along_x = run_turns(cutter, plain_7075(), conditions, 4);
  const auto askew = run_turns(cutter, plain_7075(), turned(conditions, third_rad), 4);
  double worst_um = 0;
  for (std::size_t i = 0; i < along_x.size(); ++i) {
    const Vec2 expected_um = turned(Vec3{along_x[i].displacement_um, 0}, third_rad);
    worst_um = std::max(worst_um, glm::distance(Vec2(askew[i].displacement_um), expected_um));
  }
  CHECK(worst_um < 0.001 * glm::length(mean_displacement_um(along_x)));
}

TEST_CASE("the result is the same however time is divided, plans are renewed or the state is copied") {
  Tool tool = beam_tool();
  tool.runout_um = 5;
  const CutterModel cutter = make_cutter_model(tool);
  const CutConditions conditions = side_cut_conditions(tool, {6000, 0.1, 1, 6});
  const auto whole = run_turns(cutter, plain_7075(), conditions, 20);

  std::mt19937 random(1);
  std::uniform_real_distribution<double> piece_s(0, 1e-3);
  ToothState state;
  std::vector<ToothSample> pieces;
  for (double until_s = 0; pieces.size() < whole.size(); until_s += piece_s(random)) {
    ToothState copy = state;
    run_teeth(*plan_cut(cutter, plain_7075(), conditions), copy, until_s, pieces);
    REQUIRE(copy.time_s <= until_s);
    state = copy;
  }
  CHECK(
      std::equal(whole.begin(), whole.end(), pieces.begin(), [](const ToothSample& a, const ToothSample& b) {
        return a.time_s == b.time_s && a.force_n == b.force_n && a.displacement_um == b.displacement_um;
      }));
}

TEST_CASE("a change of speed keeps the surface that earlier flutes left") {
  const CutterModel cutter = make_cutter_model(tapped_tool());
  ToothState state;
  std::vector<ToothSample> samples;
  const auto run_at = [&](double rpm, double until_s) {
    samples.clear();
    const auto plan = plan_cut(cutter, plain_7075(), side_cut_conditions(cutter.tool, {rpm, 0.05, 0.2, 10}));
    run_teeth(*plan, state, until_s, samples);
    return time_step_s(*plan) * rpm;
  };
  const double first_step = run_at(990, 2);
  REQUIRE(run_at(1000, 2.1) != Approx(first_step));
  // Had it been forgotten, the chip would lose the tool's deflection of over 1 µm.
  for (const ToothSample& pass : once_per_tooth(samples, 4)) CHECK(pass.chip_mm == Approx(0.05).margin(1e-4));
}

TEST_CASE("any sequence of conditions gives finite results") {
  std::mt19937 random(11);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  ToothState state;
  for (int trial = 0; trial < 40; ++trial) {
    Tool tool = typical_tool(static_cast<ToolShape>(trial % 4), std::exp(between(-1, 4)));
    tool.flutes = 1 + trial % 7;
    tool.runout_um = trial % 3 * 10;
    tool.overhang_mm *= between(0.5, 4);
    const CutterModel cutter = make_cutter_model(tool);
    for (int change = 0; change < 12; ++change) {
      const double rpm = (change % 5 - 1) * std::exp(between(-2, 10));
      CutConditions conditions = side_cut_conditions(
          tool,
          {rpm, between(0, 0.3), between(-0.3, 2) * tool.diameter_mm, between(0, 1.2) * tool.diameter_mm});
      conditions.feed_mm_per_tooth.z = between(-0.1, 0.1);
      const auto plan = plan_cut(cutter, plain_7075(), turned(conditions, between(0, two_pi)));
      std::vector<ToothSample> samples;
      double sum = static_cast<double>(chips_now(*plan, state).size());
      run_teeth(*plan, state, state.time_s + between(0, 0.02), samples);
      for (const ToothSample& s : samples) sum += glm::length(s.force_n) + glm::length(s.displacement_um);
      REQUIRE(std::isfinite(sum));
    }
  }
}
