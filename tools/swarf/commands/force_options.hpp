// The options that `fit forces` and `fit compare` share.
#pragma once

#include "sim/cutter/mode.hpp"
#include "sim/identify/record.hpp"
#include "tools/swarf/commands/table_options.hpp"

namespace swarf::app {

struct ForceOptions {
  sim::RecordOptions record;
  std::optional<std::string> feed_axis;

  std::optional<sim::Axis> axis() const {
    if (!feed_axis) return {};
    if (feed_axis == "x" || feed_axis == "X") return sim::Axis::x;
    if (feed_axis == "y" || feed_axis == "Y") return sim::Axis::y;
    throw sim::InputError("--feed-axis must be x or y, not '" + *feed_axis + "'");
  }

  // A command's own options, followed by these.
  std::vector<Option> after(std::vector<Option> own) {
    own.push_back(
        {"--feed-axis", &feed_axis, "x|y", "The sensor's axis along the feed; otherwise worked out"});
    own.push_back({"--rate-hz", &record.rate_hz, "HZ", "The sampling rate, in place of the file's times"});
    own.push_back({"--newtons-per-volt", &record.newtons_per_volt, "N",
                   "The scale of forces in volts, or with no unit"});
    own.push_back({"--columns", &record.columns, "time,fx,fy,fz", "What each column holds; - skips one"});
    return with_table_options(std::move(own), record.table);
  }
};

}  // namespace swarf::app
