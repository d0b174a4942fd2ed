#pragma once

#include "problem/problem.h"

namespace facilitycover {

/// A gap, as a share of the radius, that is not worth closing.
constexpr double closeEnough = 2e-5;

/// The state of a proof about `count` new sites, in chords of the frame and for the outlines as traced.
struct Claim {
    const Problem& problem;
    int count = 0;
    double proved = 0;  ///< no layout has a smaller radius
    double goal = 0;    ///< no higher bound is wanted
    double ceiling = 0; ///< above the goal: the radius of the best known layout, or a guess at it

    bool isSettled() const { return proved >= goal; }
};

} // namespace facilitycover
