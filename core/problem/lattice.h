#pragma once

#include "base/random.h"
#include "geometry/shape.h"

namespace facilitycover {

/// A hexagonal lattice laid over a region at a random angle and offset, in an equal-area chart.
class Lattice {
public:
    /// `freedom`, from 0 to 1, lets the lattice be squeezed a little and aligned with the outline.
    Lattice(const Shape& region, double freedom, Random& random);

    /// The lattice points whose hexagons touch the region, so that no island goes without one.
    Positions points(double spacing) const;
    /// The same at the widest spacing found that gives at least `count` points.
    Positions atLeast(int count) const;

private:
    const Shape* region_;
    Vec3 origin_;
    Vec3 first_; ///< the basis at unit spacing
    Vec3 second_;
    Vec3 offset_; ///< in steps of the basis
};

} // namespace facilitycover
