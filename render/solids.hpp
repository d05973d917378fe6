// Draws lit meshes whose vertex tags are colours.
#pragma once

#include "render/gpu_mesh.hpp"
#include "render/shader.hpp"

namespace swarf::render {

struct Solid {
  const GpuMesh* mesh = nullptr;
  glm::mat4 placement{1};
  float metal = 1;  // 0 is plain paint, which keeps its colour in any light
  float opacity = 1;
  float hidden_opacity = 0;  // where something is in front of it
  bool two_sided = false;
  bool on_top = false;  // of everything that is not

  Bounds bounds() const { return mesh->bounds().transformed(placement); }
};

class SolidPass {
 public:
  // In the order given, so list what is see-through after what shows through it.
  void draw(const Camera& camera, std::span<const Solid> solids) const;

 private:
  void draw_layer(const Solid& solid, unsigned depth_test, float opacity) const;

  Shader shader_{"solid.vert", "solid.frag"};
};

}  // namespace swarf::render
