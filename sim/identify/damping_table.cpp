#include <map>
#include <set>

#include "sim/identify/damping.hpp"

namespace swarf::sim {

DampingTable damping_table(std::span<const DampingPoint> points) {
  std::map<double, std::map<double, std::vector<double>>> by_speed;
  std::set<double> depths_mm;
  for (const DampingPoint& point : points) {
    by_speed[point.spindle_rpm][point.depth_mm].push_back(point.ratio);
    depths_mm.insert(point.depth_mm);
  }
  DampingTable table{.depth_mm = {depths_mm.begin(), depths_mm.end()}};
  for (const auto& [rpm, by_depth] : by_speed) {
    DampingTable measured{.spindle_rpm = {rpm}, .ratios = {{}}};
    for (const auto& [depth_mm, ratios] : by_depth) {
      measured.depth_mm.push_back(depth_mm);
      double& mean = measured.ratios[0].emplace_back();
      for (const double ratio : ratios) mean += ratio / static_cast<double>(ratios.size());
    }
    const Material material{.process_damping = measured};
    table.spindle_rpm.push_back(rpm);
    std::vector<double>& row = table.ratios.emplace_back();
    for (const double depth_mm : depths_mm) row.push_back(damping_ratio_in_cut(material, 0, rpm, depth_mm));
  }
  return table;
}

}  // namespace swarf::sim
