#pragma once

#include <facilitycover/study.h>

#include "base/random.h"

/// Small networks in the plane, and a measure of them by brute force that shares no code with the library.
namespace facilitycover::test {

struct Street {
    Polyline points;
    RoadTraits traits = {};
};

RoadLines linesOf(const std::vector<Street>& streets);
Study studyOf(const std::vector<Street>& streets, const std::vector<DemandPoint>& demand = {},
              const std::optional<Region>& region = {}, const RoadOptions& options = {});
std::vector<Wkb> pointsAsWkb(const std::vector<Point>& points);

/// About ten junctions within 100 units, with one-way streets, loops, twin segments, closed roads, and
/// perhaps an island with or without a ferry.
std::vector<Street> randomTown(Random& random);

class TownOracle {
public:
    /// A share of the way along one of the segments.
    struct Place {
        int segment = 0;
        double share = 0;
        double leg = 0;
    };

    /// The region lies east of the line x = `west`.
    TownOracle(const std::vector<Street>& streets, Travel travel, double west);

    Place moor(Point point) const;
    double cost(const Place& site, const Place& point) const;
    /// At most `spacing` apart in cost, along the kept roads that are served, or those that are open, in the
    /// region.
    std::vector<Place> servedPlaces(double spacing) const { return places(spacing, &Segment::served); }
    std::vector<Place> openPlaces(double spacing) const { return places(spacing, &Segment::open); }
    /// Infinite when some point has no site.
    double radius(const std::vector<Place>& sites, const std::vector<Place>& points) const;
    /// The least radius of any `count` of the choices, together with the existing sites.
    double optimum(const std::vector<Place>& existing, const std::vector<Place>& choices, int count,
                   const std::vector<Place>& points) const;

private:
    struct Segment {
        int from = 0;
        int to = 0;
        double onward = infinity;
        double back = infinity;
        bool served = false;
        bool open = false;
    };

    double along(const Segment& segment, double start, double end) const;
    std::vector<Place> places(double spacing, bool Segment::*use) const;

    double west_;
    std::vector<Point> vertices_;
    std::vector<Segment> segments_; ///< those that are kept
    std::vector<std::vector<double>> costs_;
};

} // namespace facilitycover::test
