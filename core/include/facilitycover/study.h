#pragma once

/// \file
/// The questions of cover.h by road, for customers, or both.
///
///     Scope scope;
///     scope.region = county;
///     scope.roads = network;
///     const Study study(scope);
///     const Cover cover = placeFacilities(study, 5);
///     // Every point of every road in the county is within cover.radius of one of cover.sites, by road,
///     // and no five sites can do better than cover.bound.
///     const Service service = measureService(study, cover);
///
/// | The scope has | What is served          | A cost is            | New sites stand          |
/// |---------------|-------------------------|----------------------|--------------------------|
/// | a region only | every point of it       | a straight distance  | as in cover.h            |
/// | demand        | the demand points       | a straight distance  | as in cover.h            |
/// | roads         | every point of each one | the way by road      | anywhere on an open road |
/// | both          | the demand points       | the way by road      | anywhere on an open road |
///
/// A region selects what is served and holds the new sites; roads outside it are still driven. By road,
/// allowed polygons and lines and excluded polygons narrow the roads on which a site may stand. An allowed
/// point is a candidate, and so is the point nearest a road of each allowed polygon or line that no open
/// road meets.
///
/// The guarantees of cover.h hold, with a radius, reach, bound or limit in the unit of the costs. The radius
/// is measured from the returned coordinates. All functions throw Error or Cancelled.

#include <facilitycover/cover.h>
#include <facilitycover/roads.h>
#include <facilitycover/transformation.h>

namespace facilitycover {

struct StudyData;

struct DemandPoint {
    Point position;
    double weight = 1; ///< positive
};

/// What a study is of. All coordinates but the network's own are in the study's CRS, results too.
struct Scope {
    std::optional<Region> region;
    /// The study's CRS when there is no region; empty in the plane.
    std::optional<Crs> crs;
    /// Shared, since the regions of a layer each take their own points from one list.
    std::shared_ptr<const std::vector<DemandPoint>> demand;
    std::optional<Network> roads;
    /// From the study's CRS to that of the network's lines. Empty when they are the same.
    std::optional<Transformation> toRoads;
};

/// The indices of the points that a study of this region serves: those inside it or on its edge.
std::vector<int> demandWithin(const Region& region, const std::vector<DemandPoint>& demand,
                              const std::function<bool()>& cancelled = {});

/// A stray road that a study leaves out.
struct Stray {
    Polyline line;
    double length = 0;
    bool isLink = false; ///< it leads from one piece to another, and there is no way back
};

/// Immutable, cheap to copy and safe to share between threads.
class Study {
public:
    /// Throws Error when there is nothing to serve.
    explicit Study(Scope scope, const std::function<bool()>& cancelled = {});

    const Scope& scope() const;
    /// The scope's region; or without one, an outline drawn around the demand, or else the roads.
    const Region& ground() const;

    /// The number of strays, or parts of them, in the region, and their length.
    int strayCount() const;
    double strayLength() const;
    std::vector<Stray> strays() const;
    /// The length of the roads in the region that are kept, and the number of pieces with something to serve.
    double roadLength() const;
    int pieceCount() const;

    /// For the library's own use.
    const StudyData& data() const { return *data_; }

private:
    std::shared_ptr<const StudyData> data_;
};

/// Each piece of the network with something to serve needs a site; too few is an Error.
Cover placeFacilities(const Study& study, int count, const Rules& rules = {}, const Options& options = {});
Cover fewestFacilities(const Study& study, double limit, const Rules& rules = {},
                       const Options& options = {});
/// Counts that are too few for the pieces are passed over.
std::vector<Cover> compareCounts(const Study& study, int minCount, int maxCount, const Rules& rules = {},
                                 const Options& options = {});
/// A piece without a site is unreached, and is left out of the radius.
Cover assessSites(const Study& study, const std::vector<Point>& sites, const Options& options = {});
/// The same without the sites that serve nothing.
Cover assessSitesThatServe(const Study& study, const std::vector<Point>& sites, const Options& options = {});

// These three need demand. Without allowed points, a site may stand between the demand points.

/// The sites that make the weighted mean cost least: the p-median problem. Each piece of the network with
/// demand needs a site.
Cover leastTravel(const Study& study, int count, const Rules& rules = {}, const Options& options = {});
/// The sites that bring the most weight within `limit`: the maximal covering problem. A piece without a site
/// is unreached. Sites that the goal does not need stand where they shorten the trips.
Cover mostServed(const Study& study, int count, double limit, const Rules& rules = {},
                 const Options& options = {});
/// The fewest new sites found that bring a share of all the weight within `limit`, placed to serve the most.
/// The share is above 0 and at most 1. A share of 1 is fewestFacilities, which needs no demand.
Cover fewestForShare(const Study& study, double limit, double share, const Rules& rules = {},
                     const Options& options = {});

/// A demand point's way to its site.
struct Trip {
    int demand = 0; ///< index into Scope::demand
    /// Index into Cover::sites, the lowest in a tie. It is -1 for a point that is *unreached*: its leg is
    /// longer than allowed, or is over 250 m while an open stray is nearer, or its piece has no site.
    int site = -1;
    double cost = 0; ///< with both legs
    double leg = 0;  ///< the length of the point's own leg; 0 without roads
};

/// A stretch of road with one nearest site.
struct ServedRoad {
    Polyline line;
    int site = -1;   ///< index into Cover::sites; -1 on a piece without a site
    double cost = 0; ///< at its worst-served point
    double length = 0;
};

/// Who is served by which site, and how well. Without demand, a weight is a length of road.
struct Service {
    struct Load {
        double weight = 0; ///< assigned to the site, within the limit if there is one
        bool serves = false;
        double leg = 0; ///< the length of the site's own leg
    };

    std::vector<Load> loads; ///< for each site
    std::vector<Trip> trips; ///< for each demand point in the region
    double weight = 0;       ///< of all that is in the region, reached or not
    double servedWeight = 0; ///< within the limit; without one, all that is reached
    double unreachedWeight = 0;
    std::optional<double> mean; ///< the weighted mean cost of the demand that is reached
    int longLegs = 0;           ///< of sites and demand points, that cost more than half the radius

    // With Detail::Roads only.
    std::vector<ServedRoad> roads;  ///< all in the region, cut where the nearest site changes
    std::vector<Polyline> beyond;   ///< their stretches beyond the limit, or without a site
    std::vector<ServedRoad> within; ///< with a limit, the other stretches
};

enum class Detail { Figures, Roads };

/// For a study with roads or demand, and a cover of it.
Service measureService(const Study& study, const Cover& cover, std::optional<double> limit = {},
                       Detail detail = Detail::Figures, const std::function<bool()>& cancelled = {});

} // namespace facilitycover
