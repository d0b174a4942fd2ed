#pragma once

#include "region/sheet.h"

#include <functional>

namespace facilitycover {

/// A smooth line on the ground.
struct Curve {
    std::function<LonLat(double)> at; ///< from 0 to 1
    int steps = 1;                    ///< enough that the curve bends only one way in each
    double tolerance = 0;             ///< how far the drawing may stray from it, in metres
    /// If set, a tolerance between two values of t, which counts where it is the smaller.
    std::function<double(double, double)> toleranceBetween = {};
};

/// An unbroken part of a curve's drawing. On a sheet that repeats, it runs on across the edge.
struct Stroke {
    /// The periods are counted apart, so that strokes which share an end do so exactly in every copy.
    struct Knot {
        Point at;
        int turns = 0;
    };

    std::vector<Knot> knots;
    /// Whether the curve goes on past that end, across a seam of the projection or out of its domain.
    bool brokenStart = false;
    bool brokenEnd = false;

    /// The stroke once for each period at which its box meets the window.
    std::vector<Line> copiesMeeting(const Box& window, double period) const;
};

/// Divides the curve until the sheet's straight lines follow it.
std::vector<Stroke> drawCurve(const Sheet& sheet, const Curve& curve);

} // namespace facilitycover
