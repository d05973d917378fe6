// Smooth lines in space, of a fixed width on screen.
#pragma once

#include "render/canvas.hpp"

namespace swarf::render {

struct Stroke {
  glm::vec3 from_mm{0};
  glm::vec3 to_mm{0};
  Colour colour = 0;
  bool dashed = false;
  float dash_start_mm = 0;  // how far along its line it starts, so that dashes stay put when it is split
};

class StrokePass {
 public:
  struct Look {
    float width_px = 1.5F;
    float lift_mm = 0;         // towards the eye, so that a line on a surface is not lost in it
    float hidden_opacity = 0;  // where something is in front
  };

  // Draws only inside the rectangles.
  void draw(const Camera& camera, const Canvas& canvas, std::span<const Rect> rects,
            std::span<const Stroke> strokes, const Look& look);

 private:
  Shader shader_{"stroke.vert", "stroke.frag"};
  GpuMesh quads_;
};

// The pixels that a stroke of this look may touch.
Rect stroke_rect(const Stroke& stroke, const StrokePass::Look& look, const glm::mat4& view_projection,
                 glm::ivec2 size_px);

}  // namespace swarf::render
