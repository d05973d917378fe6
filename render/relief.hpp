// The stock's height seen from above, blurred over two distances. A surface that lies below the blurred
// height has material round it, and is shaded: ambient occlusion for one texture look-up a pixel.
#pragma once

#include <functional>

#include "render/gpu_mesh.hpp"
#include "render/shader.hpp"
#include "render/target.hpp"

namespace swarf::render {

class Relief {
 public:
  // Sets the region that the map covers. update() must follow, over all of it.
  void cover(const Bounds& blank);

  // The region whose shading depends on the surface inside `changed`.
  Bounds reach(const Bounds& changed) const;
  // `draw` must draw every mesh that is above or below the region that it is given.
  void update(const Bounds& changed, const std::function<void(const Bounds& region)>& draw) const;
  // Binds the map, and sets the uniforms with which stock.vert and stock.frag read it.
  void apply(const Shader& shader) const;

 private:
  static constexpr int side_texels = 256;
  Bounds widened(const Bounds& bounds, float texels) const;

  Bounds blank_;
  float texel_mm_ = 1;
  glm::mat4 to_map_{1};  // to the unit cube
  Target heights_{glm::ivec2(side_texels), Target::Format::two_heights};
  Target half_blurred_{glm::ivec2(side_texels), Target::Format::two_heights};
  Target blurred_{glm::ivec2(side_texels), Target::Format::two_heights};
  Shader height_{"height.vert", "height.frag"};
  Shader blur_{"screen.vert", "blur.frag"};
  ScreenTriangle screen_;
};

}  // namespace swarf::render
