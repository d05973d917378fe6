#include "tools/swarf/view/framing.hpp"

#include <algorithm>
#include <cmath>

#include "sim/solid/mesh.hpp"

namespace swarf::app {
namespace {

constexpr double close_up_diameters = 4;  // up the picture
constexpr double follow_rate_per_s = 9;
// Shares of the picture's shorter side.
constexpr double lazy_start = 0.22;
constexpr double lazy_stop = 0.04;
constexpr double most_lag = 0.35;

sim::Box blank_of(const engine::Job& job) {
  sim::Box box = job.scene.stock.box.value_or(sim::Box{sim::Vec3(-1), sim::Vec3(1)});
  for (const auto& clamp : job.clamp_meshes) {
    for (const sim::Vec3& vertex_mm : clamp->vertices_mm) box.include(vertex_mm);
  }
  return box;
}

// The blank and its clamps, with room above for the cutter. Once it is down beside a blade it needs none.
sim::Box subject_of(const engine::Job& job, const engine::Moment& now) {
  sim::Box box = blank_of(job);
  const double room_mm = std::min(0.5 * now.tool.overhang_mm, 0.15 * glm::length(box.size_mm()));
  const double depth_mm = job.kind == engine::JobKind::blade ? box.max_mm.z - now.tip_mm.z : 0;
  box.max_mm.z += room_mm - std::clamp(depth_mm, 0.0, room_mm);
  if (job.program.rotary) {  // the tool may come from any side
    box.include(box.min_mm - sim::Vec3(room_mm, room_mm, 0));
    box.include(box.max_mm + sim::Vec3(room_mm, room_mm, 0));
  }
  return box;
}

void set_scene(render::Camera& camera, const engine::Job& job) {
  sim::Box box = blank_of(job);
  for (const sim::Move& move : job.program.moves) box.include(move.to_mm);
  double tool_mm = 0;
  for (const sim::Tool& tool : job.scene.tools) {
    tool_mm = std::max(tool_mm, tool.overhang_mm + tool.holder_length_mm + tool.holder_diameter_mm);
  }
  camera.set_scene(box.centre_mm(), glm::length(box.size_mm()) + tool_mm);
}

// Down milling cuts the back of the block, so the opening view is mirrored. A view of the user's own is kept.
void face_the_cut(render::Camera& camera, const engine::Job& job) {
  const sim::Vec3 usual = render::Camera().forward();
  const sim::Vec3 mirrored(usual.x, -usual.y, usual.z);
  if (std::min(glm::distance(camera.forward(), usual), glm::distance(camera.forward(), mirrored)) > 1e-9)
    return;
  const bool behind =
      job.kind == engine::JobKind::side_cut && job.scene.cut.direction == sim::MillingDirection::down;
  const sim::Vec3 to_eye = -(behind ? mirrored : usual);
  camera.set_angles(std::atan2(to_eye.y, to_eye.x), std::asin(to_eye.z));
}

sim::Vec3 focus_mm(const engine::Moment& now) {
  return now.tip_mm + 0.4 * now.tool.diameter_mm * now.frame.z;
}

double shorter_side_mm(const render::Camera& camera) {
  return std::min(camera.size_px().x, camera.size_px().y) * camera.mm_per_pixel(camera.target_mm());
}

}  // namespace

void Framing::update(render::Camera& camera, const engine::Snapshot& snapshot, glm::ivec2 size_px,
                     bool follow, double frame_s) {
  const bool fit_outdated = fitted_ == camera && (size_px != camera.size_px() || job_ != snapshot.job);
  camera.resize(size_px);
  if (!snapshot.job) return;
  const bool new_source = !job_ || job_->scene.source != snapshot.job->scene.source;
  if (request_ == Request::none && (new_source || fit_outdated)) request_ = Request::fit;
  if (job_ != snapshot.job) {
    set_scene(camera, *snapshot.job);
    face_the_cut(camera, *snapshot.job);
  }
  job_ = snapshot.job;

  if (request_ == Request::fit) {
    const sim::Box box = subject_of(*job_, snapshot.now);
    camera.fit(box.min_mm, box.max_mm);
    fitted_ = camera;
  } else if (request_ == Request::close_up) {
    const double side_mm = close_up_diameters * snapshot.now.tool.diameter_mm;
    camera.look_at(focus_mm(snapshot.now), camera.distance_mm() * side_mm / shorter_side_mm(camera));
  }
  request_ = Request::none;
  if (follow) {
    follow_tool(camera, snapshot.now, frame_s);
  } else {
    catching_up_ = false;
  }
}

void Framing::follow_tool(render::Camera& camera, const engine::Moment& now, double frame_s) {
  const sim::Vec3 lag_mm = camera.target_mm() - focus_mm(now);
  const double lag = glm::length(lag_mm) / shorter_side_mm(camera);
  catching_up_ = lag > (!lazy_ ? 1e-3 : catching_up_ ? lazy_stop : lazy_start);
  if (!catching_up_) return;
  const double kept = std::min(std::exp(-follow_rate_per_s * frame_s), most_lag / lag);
  camera.look_at(focus_mm(now) + kept * lag_mm, camera.distance_mm());
}

}  // namespace swarf::app
