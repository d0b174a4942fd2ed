#pragma once

/// \file
/// Places sites so that the worst-served point of a region is as near to one as possible: the continuous
/// p-centre problem, or covering a region with equal discs.
///
///     using namespace facilitycover;
///     const Region region = Region::onGround({polygonWkb}, Crs("EPSG:4326"));
///     const Cover cover = placeFacilities(region, 5);
///     // Every point of the region is within cover.radius metres of one of cover.sites,
///     // and no five sites can do better than cover.bound.
///
/// What is guaranteed:
///  - `radius` is measured from the returned coordinates to the region at full detail. On the ground it is
///    within one part in a million of the true value, and in the plane within one in a billion.
///  - Every new site obeys the Rules.
///  - `bound` is proved: no placement of as many sites under the same rules has a smaller radius.
///  - The same region, rules, effort and seed give the same cover on any number of threads, unless a time
///    limit cuts the search short.
///
/// The cover is not guaranteed to be optimal, since the problem is NP-hard; `bound` says how far off it can
/// be. Distances are metres on the ground, and the region's own units in the plane. All functions may run at
/// once on different threads, and throw Error or Cancelled.

#include <facilitycover/prepared_ground.h>
#include <facilitycover/region.h>
#include <facilitycover/types.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace facilitycover {

enum class Placement { Inside, Anywhere };
enum class Method { Best, Lebedev };
/// An amount of work rather than of time, so that results repeat.
enum class Effort { Quick, Normal, Thorough };

/// Where sites stand. All coordinates are in the region's CRS.
struct Rules {
    Placement placement = Placement::Inside;
    /// Sites that stay where they are, inside the region or not.
    std::vector<Point> existing;
    /// When set, replaces `placement`: new sites stand only on these polygons, lines or points. Each point
    /// is a candidate that is used at most once.
    std::optional<std::vector<Wkb>> allowed;
    /// Polygons in which no new site stands. Nor does one stand on a sliver that rounding leaves beside them:
    /// a strip narrower than 20 cm, or in the plane than 1e-5 of the region.
    std::vector<Wkb> excluded;

    /// For polygons that were reprojected, in the region's own units: new sites keep this far from the edges
    /// of allowed and excluded ground.
    double clearance = 0;

    /// Stands in for `allowed` and `excluded`, which must then be left empty, when many regions share them.
    std::optional<PreparedGround> prepared = std::nullopt;

    /// New sites stand at least this far from excluded ground, and with Placement::Inside at least this far
    /// inside the region's edge, on allowed ground too. It is a straight distance, by road as well. A site
    /// that is no candidate point may stand up to 1% farther back, or 3% when it is under 2 m or reaches a
    /// pole or a tear; `bound` holds for the setback itself.
    double setback = 0;
};

struct Progress {
    double fraction = 0; ///< from 0 to 1, never falling
    double radius = 0;   ///< the best so far, approximately; 0 before the first cover
    int count = 0;       ///< the number of new sites that `radius` belongs to
};

struct Options {
    Method method = Method::Best;
    Effort effort = Effort::Normal;
    std::uint64_t seed = 1;
    int threads = 0;        ///< 0 for all cores
    double timeLimit = 0;   ///< seconds until the best cover so far is returned; 0 for no limit
    bool proveBound = true; ///< false leaves only the bounds that cost nothing
    /// Called from any thread, one call at a time.
    std::function<void(const Progress&)> progress;
    /// Polled from several threads at once.
    std::function<bool()> cancelled;
};

struct Site {
    Point position;
    bool existing = false;
    /// The index into Rules::existing, or into Rules::allowed for a chosen candidate point; otherwise -1.
    int source = -1;
    /// The distance to the farthest point of this site's zone; 0 when the zone is empty.
    double reach = 0;
};

/// What the sites of a cover were chosen for. All but the first are questions of study.h.
enum class Goal {
    Radius,
    Mean,   ///< leastTravel
    Served, ///< mostServed
    Share,  ///< fewestForShare, below 1
};

struct Cover {
    std::vector<Site> sites; ///< the existing sites in their given order, then the new ones
    double radius = 0;
    Point worst;      ///< a point of the region that is `radius` from its nearest site
    double bound = 0; ///< at most `radius`; for assessSites, the bound for as many freely placed sites

    bool provedOptimal = false;        ///< no other choice among the candidate points is better
    bool provedFewest = false;         ///< fewestFacilities: one site fewer cannot reach the distance
    bool timedOut = false;             ///< the time limit ended the search
    bool radiusUnimproved = false;     ///< the new sites leave the existing sites' radius as it was
    bool remotePartSetsRadius = false; ///< `worst` is on a small outlying part, and the rest has slack
    /// New sites that the radius does not need. They stand where they shorten the next-worst distances.
    int spareSites = 0;
    /// With roads or demand: no allowed site could be nearer to `worst`, so more sites would not help it.
    bool worstIsAtItsBest = false;
    /// With roads: candidates that are too far from them, and were skipped.
    int unreachedCandidates = 0;
    /// With roads: existing sites outside the region that stand on stray roads, and so serve nothing.
    int strandedSites = 0;

    /// With another goal than the radius, `bound` is 0, and `provedOptimal` and `spareSites` speak of that
    /// goal.
    Goal goal = Goal::Radius;
    /// What no placement under the same rules can beat: the least Service::mean or the greatest
    /// Service::servedWeight of as many sites, or the fewest new sites that serve the share. Empty for
    /// Goal::Radius, and when nothing was proved.
    std::optional<double> goalBound = std::nullopt;

    int barredCandidates = 0; ///< allowed points that the setback leaves out

    int newSiteCount() const;
};

/// The best cover found with `count` new sites. The count may be 0 when there are existing sites.
Cover placeFacilities(const Region& region, int count, const Rules& rules = {}, const Options& options = {});

/// The cover with the fewest new sites found whose radius is at most `maxDistance`.
Cover fewestFacilities(const Region& region, double maxDistance, const Rules& rules = {},
                       const Options& options = {});

/// A cover for each number of new sites from `minCount` to `maxCount`. The radius never rises along them.
std::vector<Cover> compareCounts(const Region& region, int minCount, int maxCount, const Rules& rules = {},
                                 const Options& options = {});

/// Measures the cover that the given sites make.
Cover assessSites(const Region& region, const std::vector<Point>& sites, const Options& options = {});
/// The same without the sites whose zone is empty, as when one list serves many regions. The bound is for as
/// many sites as remain, and Site::source still leads to the list.
Cover assessSitesThatServe(const Region& region, const std::vector<Point>& sites,
                           const Options& options = {});

} // namespace facilitycover
