// Joins laps into one path, with a safe way into each.
#pragma once

#include <optional>

#include "sim/blade/region.hpp"
#include "sim/blade/spiral.hpp"

namespace swarf::sim {

class Route {
 public:
  Route(double tool_radius_mm, double above_stock_z_mm, bool clockwise)
      : tool_radius_mm_(tool_radius_mm), above_stock_z_mm_(above_stock_z_mm), clockwise_(clockwise) {}

  // From now on there is no stock above this height, except within the outline, which may be empty.
  void set_clearance(double z_mm, const Polygon& keep_out);

  // Cuts the stretches of a counter-clockwise lap that meet the stock, each from outside it. Where there is
  // no outside, it ramps down along the lap. `reach` holds the places at which the tool touches the stock.
  void cut_outer_lap(const Polygon& lap, double z_mm, const Region& reach);
  // A lap whose start is clear of the stock, or which follows on from the last wall lap.
  void cut_wall_lap(const std::vector<Vec3>& lap_mm);
  // Comes down beside this point of the wall, and feeds sideways to it.
  void approach_wall(const Vec3& point_mm);
  void retract();

  std::vector<Spiral::Point> points() && { return std::move(points_); }

 private:
  void add(const Vec3& tip_mm, bool in_air);
  void cut(const std::vector<Vec3>& path_mm, double tolerance_mm);
  void ramp_round(const Polygon& lap, double z_mm);
  void travel_to(const Vec2& end_mm, bool to_wall);
  std::optional<Polygon> way_round(const Vec2& from_mm, const Vec2& to_mm) const;
  const Polygon& ring();
  Vec2 off_wall(const Vec2& point_mm);

  double tool_radius_mm_;
  double above_stock_z_mm_;
  bool clockwise_;
  double clear_z_mm_ = 0;
  Polygon keep_out_;
  Polygon ring_;  // a little outside keep_out_; made when first needed
  bool on_wall_ = false;
  std::vector<Spiral::Point> points_;
};

}  // namespace swarf::sim
