// A bar in a lathe, and the inserts that cut it. The spindle's axis is z, and the chuck is towards -z.
// Every Vec2 here is a point or direction of the half section: x is z, and y is the radius.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sim/solid/mesh.hpp"

namespace swarf::sim {

struct Move;
struct Program;

enum class InsertKind : std::uint8_t { turning, grooving, drill };

struct Insert {
  int number = 1;
  InsertKind kind = InsertKind::turning;
  double nose_radius_mm = 0.8;  // of a grooving insert, at both corners
  // Turning: the directions in which the two edges leave the nose, from +z towards the outside. These are a
  // 55 degree insert set at 93 degrees. A boring bar has them negative.
  double leading_edge_deg = 87;
  double trailing_edge_deg = 32;
  // From the nose's centre to the programmed point, in nose radii: {-1, -1} outside, {-1, 1} in a bore, {0,
  // 0} for the centre itself. A grooving insert is programmed by that corner, and its width lies the other
  // way.
  Vec2 tip{-1, -1};
  double edge_length_mm = 11;  // how far the edges, or a blade or drill, reach
  double width_mm = 3;         // of a grooving insert; a drill's diameter

  bool operator==(const Insert&) const = default;
};

// Convex and counter-clockwise, about the programmed point.
Polygon outline(const Insert& insert);

// What the tool left on a surface. No feed means that it was never cut.
struct FeedMarks {
  double feed_mm_per_rev = 0;
  double nose_radius_mm = 0;

  bool operator==(const FeedMarks&) const = default;
};

// One straight piece of the section's boundary, with the material on its left.
struct BarEdge {
  Vec2 from_mm{0};
  Vec2 to_mm{0};
  FeedMarks marks;
};

struct BarCut {
  double area_mm2 = 0;  // of the half section
  double volume_mm3 = 0;
  double depth_mm = 0;   // the area over the move's length: the mean depth of cut, square to the feed
  double radius_mm = 0;  // of the area's centroid
};

struct BarSize {
  double diameter_mm = 50;
  double back_z_mm = -100;  // in the chuck
  double face_z_mm = 0;
  double bore_mm = 0;  // a tube's inner diameter

  bool operator==(const BarSize&) const = default;
};

// The section is exact for the inserts' outlines; there is no grid. Copies share it until one is cut.
class Bar {
 public:
  explicit Bar(const BarSize& size = {});

  // Removes all that the insert sweeps between two programmed points.
  BarCut cut(const Insert& insert, Vec2 from_mm, Vec2 to_mm, double feed_mm_per_rev);

  const BarSize& size() const { return size_; }  // before any cut
  double volume_mm3() const;                     // a piece that is parted off still counts
  double outer_radius_mm(double z_mm) const;     // 0 where there is nothing
  double inner_radius_mm(double z_mm) const;     // 0 where it is solid, or there is nothing
  // Closed loops, one after another, including any stretch along the axis.
  std::vector<BarEdge> outline() const;
  TriangleMesh mesh(int sides = 180) const;
  // True if neither has been changed since one was copied from the other.
  bool shares_section(const Bar& other) const { return section_ == other.section_; }

  struct Section;  // opaque

 private:
  BarSize size_;
  std::shared_ptr<const Section> section_;
};

// The programmed point of a lathe program's move.
Vec2 section_point_mm(const Move& move, double fraction);

// A bar that a lathe program could have been written for.
BarSize guess_bar(const Program& program);

// One insert for each tool that feeds, from how it moves. Pass them to read_program (ReadOptions::inserts)
// for G41/G42.
std::vector<Insert> guess_inserts(const Program& program);

}  // namespace swarf::sim
