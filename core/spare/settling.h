#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

/// A layout whose spare sites are being settled. The constants are shares of its radius.
class Settling {
public:
    /// How closely zones are followed.
    static constexpr double roughness = 5e-4;
    static constexpr double rounding = 1e-10;
    /// Sites nearer than a tenth are one depot to a planner. The rest is for the frame's stretch.
    static constexpr double leastSpacing = 0.102;

    Settling(const Problem& problem, const Layout& layout, Run& run)
        : problem_(problem), run_(run), radius_(layout.radius), cap_(1.01 * radius_),
          spacing_(leastSpacing * radius_), total_(sizeOf(layout.sites)), sites_(layout.sites) {}

    /// Empty if no site moves, or if the radius would rise by more than the share `mostCost`.
    std::optional<Layout> settle(double mostCost);

private:
    struct Offer;

    Zones zonesOf(const Positions& sites) const {
        return findZones(problem_.shape(), sites, cap_, {roughness * radius_}, run_);
    }

    // releasing.cpp
    void release(double limit, double nearness);
    void separate(double limit);
    Zones exactZonesOf(const Positions& sites) const;
    Positions without(const std::vector<char>& gone) const;
    std::vector<char> leastMissed(const std::vector<char>& needed, double limit, double nearness) const;
    void keepThoseMissed(std::vector<char>& gone, std::vector<char>& needed, double limit) const;
    std::optional<Vec3> nearestWithRoom(const Vec3& place, const Vec3& around, const Positions& sites) const;

    // employing.cpp
    void employ();
    double spread();
    std::vector<Offer> offers() const;
    double roomAt(const Vec3& at, int site, const PointTree& tree) const;

    const Problem& problem_;
    Run& run_;
    const double radius_;
    const double cap_;
    const double spacing_;
    const int total_;
    Positions sites_;
};

} // namespace facilitycover
