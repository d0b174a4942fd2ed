#pragma once

#include "base/run.h"
#include "geometry/cell.h"
#include "geometry/shape.h"
#include "geometry/sighting.h"

#include <vector>

namespace facilitycover {

/// A corner of a Dirichlet zone: a vertex of the region, a crossing of a bisector with its outline, or a
/// Voronoi vertex inside it. The farthest point of a zone from its site is always one of these.
struct Corner {
    Vec3 at;
    double distance = 0;
    int site = 0;
    int second = -1; ///< the other sites at this distance; -1 where there is none
    int third = -1;
    int edgeStart = -1; ///< for a crossing, the region's vertices at the ends of the chord that is crossed
    int edgeEnd = -1;

    bool isCrossing() const { return edgeStart >= 0; }
};

/// How closely to follow the outline. The default finds every corner.
struct ZoneDetail {
    /// The outline may be replaced by chords that stray by this much, ...
    double tolerance = 0;
    /// ... and by this share of the difference between a stretch's distance and the level.
    double slope = 0;
    /// The distance at which corners matter most. 0 stands for each zone's own reach, which is then exact
    /// within `tolerance` whatever the slope.
    double level = 0;
    /// Corners nearer to their site than this are left out.
    double floor = 0;
    /// Whether a zone leaves out the corners that it shares with an earlier site's.
    bool once = false;

    /// The reach of each zone and its binding corners, without paying for the rest of a detailed coast.
    static ZoneDetail reaches(double tolerance) { return {tolerance, 0.25}; }
};

/// Finds the corners of zones, one zone at a time. Each thread needs its own.
class CornerFinder {
public:
    explicit CornerFinder(const Shape& region) : region_(&region) {}

    /// Appends the corners of a site's zone that lie within `cap` of it, and returns their greatest distance.
    /// A cap of at least the cover's radius misses nothing.
    double find(const Positions& sites, const PointTree& tree, int site, double cap, const ZoneDetail& detail,
                std::vector<Corner>& corners);

    /// The cell of the last zone.
    const Cell& cell() const { return cell_; }
    /// The bundles, chords and cells handled so far: a measure of work that repeats exactly.
    long long work() const { return work_; }

private:
    /// One call of find().
    struct Trail {
        const Vec3& centre;
        int site;
        double cap;
        const ZoneDetail& detail;
        std::vector<Corner>& corners;
        double reach = 0;

        /// `neighbour` is -1 for none.
        bool wants(int neighbour) const { return !detail.once || neighbour < 0 || neighbour > site; }
    };

    void lookOut(const Trail& trail);
    void addChord(Trail& trail, const Sighting::Chord& chord) const;
    void addVertices(Trail& trail) const;

    const Shape* region_;
    Cell cell_;
    Lookout lookout_;
    Sighting sighting_;
    long long work_ = 0;
};

/// The corners of all zones.
struct Zones {
    std::vector<Corner> corners; ///< zone by zone, so a shared corner appears once for each of its sites
    std::vector<int> starts;     ///< where each zone's corners begin, and where the last one's end
    std::vector<double> reaches;
    double radius = 0;

    /// Needs at least one corner.
    const Corner& worst() const;
    const Corner* begin(int site) const { return corners.data() + starts[site]; }
    const Corner* end(int site) const { return begin(site + 1); }
    Positions pointsOf(int site) const;
};

/// A cap that holds for any sites, for when no earlier radius is known.
double safeCap(const Shape& region, const Positions& sites);

/// Many zones are shared out among the run's threads. Throws Cancelled.
Zones findZones(const Shape& region, const Positions& sites, double cap, const ZoneDetail& detail, Run& run);

} // namespace facilitycover
