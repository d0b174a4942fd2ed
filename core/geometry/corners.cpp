#include "geometry/corners.h"

#include <optional>

#define FACILITYCOVER_KERNEL "geometry/sighting_kernel.h"
#include "base/lanes_dispatch.h"

namespace facilitycover {
namespace {

/// What building a cell and opening a bundle cost, beside a chord.
constexpr int workPerCell = 60;
constexpr int workPerBundle = 5;
/// In levels: few zones reach farther.
constexpr double usualReach = 1.6;
/// Enough to pay for a thread.
constexpr int zonesPerBatch = 1024;

} // namespace

double CornerFinder::find(const Positions& sites, const PointTree& tree, int site, double cap,
                          const ZoneDetail& detail, std::vector<Corner>& corners) {
    work_ += workPerCell;
    cap *= 1 + 1e-9; // a corner exactly at the cap must survive rounding
    cell_.build(region_->frame(), sites, tree, site, cap, detail.level > 0 ? usualReach * detail.level : cap,
                detail.once);
    if (cell_.isEmpty())
        return 0;
    Trail trail{sites[site], site, cap, detail, corners};
    lookOut(trail);
    work_ += workPerBundle * sighting_.bundles + sizeOf(sighting_.chords);
    for (const Sighting::Chord& chord : sighting_.chords)
        addChord(trail, chord);
    addVertices(trail);
    return trail.reach;
}

void CornerFinder::lookOut(const Trail& trail) {
    lookout_.site = trail.centre;
    lookout_.walls.resize(cell_.walls().size());
    int crossed = 0;
    int last = sizeOf(cell_.walls()) - 1;
    for (const Cell::Wall& wall : cell_.walls()) {
        const int wanted = static_cast<int>(trail.wants(wall.neighbour));
        lookout_.walls[wanted != 0 ? crossed : last] = {rowOf(wall.normal),
                                                        static_cast<float>(-wall.height(trail.centre))};
        crossed += wanted;
        last -= 1 - wanted;
    }
    lookout_.crossedWalls = crossed;
    lookout_.isCapped = cell_.isCapped();
    lookout_.cap = static_cast<float>(trail.cap);
    lookout_.tolerance = static_cast<float>(trail.detail.tolerance);
    lookout_.slope = static_cast<float>(trail.detail.slope);
    lookout_.level = static_cast<float>(trail.detail.level);
    lookout_.floor = static_cast<float>(trail.detail.floor);
    sighting_.chords.clear();
    sighting_.isCoastal = false;
    sighting_.bundles = 0;
    FACILITYCOVER_ON_LANES(sight)(region_->bundles(), lookout_, sighting_);
}

void CornerFinder::addChord(Trail& trail, const Sighting::Chord& chord) const {
    const Strip& strip = region_->node(chord.strip);
    const Vec3& a = region_->vertex(strip.a);
    const Vec3& b = region_->vertex(strip.b);
    double enters = 0;
    double leaves = 1;
    int from = -1;
    int into = -1;
    for (std::size_t k = 0; !chord.isWithin && k < cell_.walls().size(); ++k) {
        const Cell::Wall& wall = cell_.walls()[k];
        const double start = wall.height(a);
        const double end = wall.height(b);
        if (std::max(start, end) <= 0)
            continue;
        if (std::min(start, end) > 0)
            return;
        const double t = start / (start - end);
        if (start > 0 && t >= enters) {
            enters = t;
            from = wall.neighbour;
        } else if (end > 0 && t <= leaves) {
            leaves = t;
            into = wall.neighbour;
        }
    }
    if (enters > leaves)
        return;
    const auto add = [&](double t, int neighbour) {
        const Vec3 at = between(a, b, t);
        const double reach = distance(at, trail.centre);
        if (reach < trail.detail.floor || reach > trail.cap)
            return;
        trail.corners.push_back({at, reach, trail.site, neighbour, -1, neighbour < 0 ? -1 : strip.a,
                                 neighbour < 0 ? -1 : strip.b});
        trail.reach = std::max(trail.reach, reach);
    };
    if (from < 0 ? chord.hasStart : trail.wants(from))
        add(enters, from);
    if (into >= 0 && trail.wants(into)) // otherwise the end is the start of the next chord
        add(leaves, into);
}

void CornerFinder::addVertices(Trail& trail) const {
    // A cell that the outline does not enter is all land or all water.
    std::optional<bool> allLand;
    for (const Cell::Vertex& vertex : cell_.vertices()) {
        if (vertex.distance < trail.detail.floor || !trail.wants(vertex.second) || !trail.wants(vertex.third))
            continue;
        if (!sighting_.isCoastal && !allLand)
            allLand = region_->contains(trail.centre);
        if (allLand ? *allLand : region_->contains(vertex.at)) {
            trail.corners.push_back({vertex.at, vertex.distance, trail.site, vertex.second, vertex.third});
            trail.reach = std::max(trail.reach, vertex.distance);
        }
    }
}

const Corner& Zones::worst() const {
    return *std::max_element(corners.begin(), corners.end(),
                             [](const Corner& a, const Corner& b) { return a.distance < b.distance; });
}

Positions Zones::pointsOf(int site) const {
    Positions points;
    points.reserve(starts[site + 1] - starts[site]);
    for (int k = starts[site]; k < starts[site + 1]; ++k)
        points.push_back(corners[k].at);
    return points;
}

double safeCap(const Shape& region, const Positions& sites) {
    double nearest = infinity;
    for (const Vec3& site : sites)
        nearest = std::min(nearest, distance(site, region.vertex(0)));
    return nearest + region.span();
}

Zones findZones(const Shape& region, const Positions& sites, double cap, const ZoneDetail& detail, Run& run) {
    const PointTree tree(sites);
    Zones zones;
    zones.starts.resize(sites.size());
    zones.reaches.resize(sites.size());
    std::vector<std::vector<Corner>> batches((sites.size() + zonesPerBatch - 1) / zonesPerBatch);
    run.forEach(sizeOf(batches), [&](int batch) {
        CornerFinder finder(region);
        for (int site = batch * zonesPerBatch; site < std::min(sizeOf(sites), (batch + 1) * zonesPerBatch);
             ++site) {
            if (site % 256 == 0)
                run.poll();
            zones.starts[site] = sizeOf(batches[batch]);
            zones.reaches[site] = finder.find(sites, tree, site, cap, detail, batches[batch]);
        }
    });
    for (int site = 0, earlier = 0; site < sizeOf(sites); ++site) {
        if (site == 0) {
            zones.corners = std::move(batches.front());
        } else if (site % zonesPerBatch == 0) {
            const std::vector<Corner> corners = std::move(batches[site / zonesPerBatch]);
            earlier = sizeOf(zones.corners);
            zones.corners.insert(zones.corners.end(), corners.begin(), corners.end());
        }
        zones.starts[site] += earlier;
        zones.radius = std::max(zones.radius, zones.reaches[site]);
    }
    zones.starts.push_back(sizeOf(zones.corners));
    return zones;
}

} // namespace facilitycover
