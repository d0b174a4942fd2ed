#pragma once

#include "region/figures.h"

#include <facilitycover/reprojection.h>

namespace facilitycover {

/// Carries lines into another CRS, and splits their edges until they follow the true images.
class Densifier {
public:
    /// `tolerance` and `fullTurn` are in the target's units.
    Densifier(const Reprojection& reprojection, double tolerance, double fullTurn)
        : reprojection_(reprojection), tolerance_(tolerance), fullTurn_(fullTurn) {}

    /// Longitudes run on without a jump. Empty where the line leaves the target's domain or crosses a tear.
    std::optional<Line> carry(const Line& source) const;

private:
    struct Vertex {
        Point source;
        Point image;
    };

    std::optional<Vertex> vertex(Point source) const;
    bool appendEdge(Line& images, const Vertex& from, const Vertex& to, int depth) const;

    const Reprojection& reprojection_;
    double tolerance_;
    double fullTurn_;
};

} // namespace facilitycover
