#pragma once

/// \file
/// Turns circular arcs into the straight edges that the library takes. An edge lies within 5e-8 of `extent`,
/// the size of the whole to which the curve belongs, and within 2e-5 of its arc's radius.

#include <facilitycover/types.h>

#include <vector>

namespace facilitycover {

/// Which way a curved polygon may err when its arcs become straight edges.
enum class ArcSide {
    Outside, ///< the result contains the polygon: for ground that must be covered or kept clear
    Inside,  ///< the polygon contains the result: for ground that sites must stand on
};

struct CurveSection {
    std::vector<Point> points;
    /// Whether each arc runs through three of the points, as in a CIRCULARSTRING. One that ends where it
    /// starts is a whole circle.
    bool circular = false;
};

/// Each section starts where the one before it ends.
using Curve = std::vector<CurveSection>;

/// With its vertices on the curve.
std::vector<Point> straightenLine(const Curve& curve, double extent);
/// The rings of a polygon, the shell first. They may run either way round.
std::vector<std::vector<Point>> straightenPolygon(const std::vector<Curve>& rings, ArcSide side,
                                                  double extent);

} // namespace facilitycover
