#pragma once

#include "search/relax.h"

namespace facilitycover {

/// Basin hopping on one patch: disturbs some sites, relaxes, and keeps the result when its strain is low
/// enough.
class Hopper {
public:
    /// `state` has been assessed or relaxed at the level. `isWindow` says that sites beyond the watched ones
    /// exist.
    Hopper(Surveyor& surveyor, Relaxer& relaxer, Strained& state, Level level, Random& random);

    /// Makes one trial, which may have up to `allowance` more strain than the state. Returns whether it was
    /// kept.
    bool hop(double allowance);

    /// In a window, a point where a site may be put although no free site is near.
    void setFocus(const Vec3& focus) { focus_ = focus; }

private:
    void takeStock();
    Vec3 hotCorner();
    double lossOf(int site);
    bool relocate(Patch& patch);
    void shake(Patch& patch, const std::vector<int>& sites, double spread);

    Surveyor& surveyor_;
    const Problem& problem_;
    Relaxer& relaxer_;
    Strained& state_;
    Level level_;
    Random& random_;
    std::optional<Vec3> focus_;

    Strained trial_;
    bool stocked_ = false;
    PointTree tree_;
    Positions hot_;
    std::vector<double> heat_; ///< running totals over hot_
    std::vector<double> losses_;
};

} // namespace facilitycover
