// What is behind everything: a graded background, and a table with a grid and the blank's shadow.
#pragma once

#include "render/gpu_mesh.hpp"
#include "render/shader.hpp"

namespace swarf::render {

class Backdrop {
 public:
  struct Look {
    Bounds blank;
    float grid_mm = 0;  // between lines; 0 for no table
    bool light = false;
  };

  // Fills the pixels whose depth is still clear, and hides nothing that is drawn later.
  void draw(const Camera& camera, const Look& look) const;

 private:
  Shader shader_{"backdrop.vert", "backdrop.frag"};
  ScreenTriangle screen_;
};

}  // namespace swarf::render
