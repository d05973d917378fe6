// Chooses a feed for every step of a survey. For this folder only.
#pragma once

#include "engine/feeds/survey.hpp"
#include "sim/toolpath/rewrite/rewrite.hpp"

namespace swarf::engine {

class FeedPlanner {
 public:
  FeedPlanner(const Job& job, const Survey& survey, const sim::FeedEditor& editor, const FeedLimits& limits);

  double force_limit_n() const { return force_n_; }
  // For FeedEditor::rewrite().
  std::vector<std::vector<sim::FeedPiece>> pieces() const;
  // Slows whatever a simulation of the rewritten program found over the limit. Returns whether any was.
  bool correct(const Survey& check, const sim::RewrittenProgram& rewritten);

  // The surveyed steps [first, end) that a step of the rewritten program overlaps.
  std::pair<std::size_t, std::size_t> overlap(const SurveyedStep& step, const sim::MoveOrigin& origin) const;
  // No feed that still makes a chip would hold the limit there.
  bool out_of_reach(std::size_t step) const { return out_of_reach_[step]; }

 private:
  double vibration_gain(std::size_t step) const;
  double feed_cap(std::size_t move) const;
  double kind_cap(const SurveyedStep& step) const;
  void allow(std::size_t step, double force_scale);
  void back_off(int tool_number, double ratio);
  double length_mm(const SurveyedStep& step) const;
  double speed_mm_per_s(std::size_t move) const;
  double scale_beside(std::size_t step) const;
  std::vector<sim::FeedPiece> divide(std::size_t move) const;

  const Job& job_;
  const std::vector<SurveyedStep>& steps_;
  const sim::FeedEditor& editor_;
  FeedLimits limits_;
  double force_n_;
  std::vector<std::size_t> first_steps_;  // of each move, and one more
  std::vector<double> caps_;              // on each step's scale, from all but the force
  std::vector<double> scales_;
  std::vector<bool> out_of_reach_;
  int corrections_ = 0;
  std::map<int, double> aims_;  // the share of the force limit, for each tool that has backed off
};

// The factor by which a rewritten move is faster than the part of the old one that it makes.
double scale_of(const sim::Program& old, const sim::Move& move, const sim::MoveOrigin& origin);

}  // namespace swarf::engine
