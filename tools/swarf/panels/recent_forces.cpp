#include <cmath>

#include "render/plot.hpp"
#include "tools/swarf/panels/panels.hpp"
#include "tools/swarf/window/widgets.hpp"

namespace swarf::app {
namespace {

class RecentForcesPanel : public Panel {
 public:
  void draw(Ui& ui) override {
    const std::vector<sim::ToothSample>& samples = ui.snapshot().now.recent;
    // Time runs up to the present at the right-hand edge, so the axis holds still.
    const double now_s = samples.empty() ? 0 : samples.back().time_s;
    const auto series = [&](auto value) {
      return render::plot_points(samples, [&](const sim::ToothSample& sample) {
        return render::PlotPoint(1000 * (sample.time_s - now_s), value(sample.force_n));
      });
    };

    const UseFont font(ui.fonts.small);
    render::Plot plot("recent", {.title = "Last revolutions",
                                 .x = {.title = "Time before now", .unit = "ms", .max = 0},
                                 .y = {.title = "Force", .unit = "N", .include_zero = true},
                                 .empty_text = "The tool is not cutting"});
    plot.line("Fx", series([](const glm::vec3& f) { return f.x; }), palette::force_x);
    plot.line("Fy", series([](const glm::vec3& f) { return f.y; }), palette::force_y);
    plot.line("Fz", series([](const glm::vec3& f) { return f.z; }), palette::force_z);
    plot.line("Resultant xy", series([](const glm::vec3& f) { return std::hypot(f.x, f.y); }),
              palette::force_resultant);
    plot.show();
    ui.explain("plot.recent", "");
  }
};

}  // namespace

std::shared_ptr<Panel> recent_forces_panel() { return std::make_shared<RecentForcesPanel>(); }

}  // namespace swarf::app
