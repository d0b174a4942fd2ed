#include "measure/ground_radius.h"

#include "geometry/cell.h"
#include "geometry/geodesy.h"
#include "region/trace.h"

#include <set>

namespace facilitycover {
namespace {

/// The search ends when nothing can exceed the best by this share, or by these metres (the noise of a
/// geodesic).
constexpr double relativeTolerance = 2e-8;
constexpr double absoluteTolerance = 1e-7;
constexpr int maxHalvings = 48;

using Triple = std::array<int, 3>;

class GroundSearch {
public:
    GroundSearch(const RegionData& region, const std::vector<Site>& sites, const Positions& positions,
                 double sphereRadius, const Run& run)
        : region_(region), frame_(region.frame()), positions_(positions), tree_(positions), run_(run),
          sphereRadius_(sphereRadius), stretch_(region.stretchWithin(sphereRadius)) {
        for (const Site& site : sites)
            sites_.push_back(region.projection.toLonLat(site.position));
    }

    GroundRadius search() {
        searchCorners();
        searchOutline();
        return best_;
    }

private:
    struct Probe {
        Point point;
        LonLat at;
        int site = 0;
        double metres = infinity;
    };

    bool couldBeat(double metres) const {
        return metres > best_.metres * (1 + relativeTolerance) + absoluteTolerance;
    }

    Probe nearestTo(LonLat at) const {
        const Vec3 p = frame_.fromLonLat(at);
        const double limit = square(tree_.nearest(p).distance * stretch_ * (1 + 1e-9) + 1e-14);
        Probe probe{{}, at};
        tree_.near(p, limit, [&](int site, const Vec3&, double) {
            // Of coincident sites the first has the zone.
            const double metres = geodesic(at, sites_[site]).metres;
            if (std::pair(metres, site) < std::pair(probe.metres, probe.site)) {
                probe.metres = metres;
                probe.site = site;
            }
        });
        return probe;
    }

    Probe probeOutline(Point point) {
        Probe probe = nearestTo(region_.projection.toLonLat(point));
        probe.point = point;
        if (probe.metres > best_.metres)
            best_ = {probe.metres, point, probe.site};
        return probe;
    }

    void searchOutline() {
        const Shape& shape = region_.shape;
        const double floor = frame_.toLength(sphereRadius_ - 2 * traceTolerance) / stretch_ * (1 - 1e-6);
        int visits = 0;
        shape.walk([&](const Shape::Node& node) {
            if (++visits % 1024 == 0)
                run_.poll();
            const Vec3& a = shape.vertex(node.a);
            const Vec3& b = shape.vertex(node.b);
            const Vec3& site = positions_[tree_.nearest(a).index];
            const double chord =
                std::max(distance(a, site), distance(b, site)) + node.deviation + 2 * traceTolerance;
            const double ceiling = frame_.toLength(chord);
            if (best_.metres >= 0 && (ceiling < floor || !couldBeat(ceiling)))
                return false;
            if (node.isLeaf()) {
                const Point start = shape.source(node.a);
                const Point end = shape.source(node.b);
                const double bend =
                    distance(region_.projection.toFrame(between(start, end, 0.5)), (a + b) * 0.5);
                searchEdge(probeOutline(start), probeOutline(end), frame_.toLength(2 * bend), 0);
            }
            return true;
        });
    }

    /// `bend` is the most that the edge strays from the geodesic between its ends, in metres.
    void searchEdge(const Probe& a, const Probe& b, double bend, int halvings) {
        double ends = std::max(a.metres, b.metres);
        if (a.site != b.site)
            ends = std::min(std::max(a.metres, geodesic(b.at, sites_[a.site]).metres),
                            std::max(b.metres, geodesic(a.at, sites_[b.site]).metres));
        // Distance is convex along a geodesic up to a quarter of the way round the Earth. Beyond, it bulges,
        // and near the antipode only its slope is bounded.
        double bulge = 0;
        if (const double angle = ends / wgs84Radius; angle > 1.5) {
            const double length = geodesic(a.at, b.at).metres;
            bulge = angle > 3.1 ? length / 2 : square(length) / (4 * wgs84Radius * std::sin(angle));
        }
        if (halvings == maxHalvings || !couldBeat(ends + bend + bulge))
            return;
        if (halvings == 8)
            run_.poll();
        const Probe middle = probeOutline(between(a.point, b.point, 0.5));
        searchEdge(a, middle, bend / 4, halvings + 1);
        searchEdge(middle, b, bend / 4, halvings + 1);
    }

    void searchCorners() {
        // A corner on the ellipsoid is this near to the sphere's, in distance from its sites.
        const double shift = 4 * (stretch_ - 1) * sphereRadius_;
        const double margin = shift + 4 * traceTolerance;
        Cell cell;
        for (int site = 0; site < sizeOf(positions_); ++site) {
            run_.poll();
            cell.build(frame_, positions_, tree_, site, sphereRadius_ + margin);
            for (const Cell::Vertex& vertex : cell.vertices()) {
                // Where zones are hardly larger than the tracing's tolerance, only the second test rules any
                // out.
                if (vertex.distance < sphereRadius_ - margin ||
                    frame_.toLength(vertex.distance * (1 + 1e-6) + shift) < best_.metres)
                    continue;
                if (vertex.third >= 0)
                    searchTriple({site, vertex.second, vertex.third}, frame_.toLonLat(vertex.at), 0);
                else if (vertex.second < 0)
                    offer(nearestTo({sites_[site].lon + 180, -sites_[site].lat}));
            }
            if (frame_.angle(sphereRadius_ + margin) > pi / 2) {
                for (const Cell::Wall& wall : cell.walls())
                    searchBisector(site, wall.neighbour);
            }
        }
    }

    /// Newton's method for the point equally far from two or three sites. For two, it goes the shortest way.
    LonLat equidistant(const Triple& triple, LonLat at) const {
        const int count = triple[2] < 0 ? 2 : 3;
        for (int k = 0; k < 8; ++k) {
            std::array<Vec3, 3> legs; // the direction east and north, and the distance
            for (int j = 0; j < count; ++j) {
                const Geodesic leg = geodesic(at, sites_[triple[j]]);
                legs[j] = {std::sin(leg.azimuth * degree), std::cos(leg.azimuth * degree), leg.metres};
            }
            const Vec3 p = legs[1] - legs[0];
            const Vec3 q = count == 3 ? legs[2] - legs[0] : Vec3{-p.y, p.x, 0};
            const double determinant = p.x * q.y - p.y * q.x;
            const double east = (p.z * q.y - q.z * p.y) / determinant;
            const double north = (q.z * p.x - p.z * q.x) / determinant;
            const double step = std::hypot(east, north);
            if (!std::isfinite(step) || step < 1e-10 * legs[0].z)
                break;
            at = travel(at, {std::min(step, legs[0].z / 8), std::atan2(east, north) / degree});
        }
        return at;
    }

    /// Where four sites are nearly on a circle, the ellipsoid may pair them up otherwise than the sphere
    /// does.
    void searchTriple(Triple triple, LonLat start, int flips) {
        constexpr int maxFlips = 6;
        std::sort(triple.begin(), triple.end());
        // Three sites have a corner on each side of the Earth.
        const Vec3 turn = cross(positions_[triple[1]] - positions_[triple[0]],
                                positions_[triple[2]] - positions_[triple[0]]);
        if (!solved_.emplace(triple, dot(turn, frame_.normal(frame_.fromLonLat(start))) > 0).second)
            return;
        const Probe probe = nearestTo(equidistant(triple, start));
        offer(probe);
        const double own = geodesic(probe.at, sites_[triple[0]]).metres;
        if (flips == maxFlips || own <= probe.metres * (1 + relativeTolerance) + absoluteTolerance ||
            std::find(triple.begin(), triple.end(), probe.site) != triple.end())
            return;
        for (int k = 0; k < 3; ++k) {
            Triple flipped = triple;
            flipped[k] = probe.site;
            searchTriple(flipped, start, flips + 1);
        }
    }

    /// Past a quarter of the way round the Earth, the distance can peak in the middle of a bisector.
    void searchBisector(int first, int second) {
        const Tangents circle =
            frame_.tangents(frame_.fromNormal(unit(positions_[second] - positions_[first])));
        const auto valueAt = [&](double angle) {
            const LonLat start =
                frame_.toLonLat(frame_.fromNormal(circle.along(std::cos(angle), std::sin(angle))));
            const Probe probe = nearestTo(equidistant({first, second, -1}, start));
            offer(probe);
            return probe.metres;
        };
        constexpr int samples = 32;
        double step = 2 * pi / samples;
        std::array<double, samples> values{};
        for (int k = 0; k < samples; ++k)
            values[k] = valueAt(k * step);
        for (int k = 0; k < samples; ++k) {
            if (values[k] < std::max(values[(k + 1) % samples], values[(k + samples - 1) % samples]))
                continue;
            step = 2 * pi / samples;
            std::pair<double, double> peak{values[k], k * step};
            for (int halving = 0; halving < 16; ++halving) {
                step /= 2;
                const double angle = peak.second;
                peak = std::max(
                    {peak, {valueAt(angle - step), angle - step}, {valueAt(angle + step), angle + step}});
            }
        }
    }

    /// Takes a point as the worst so far if it is that, and lies in the region.
    void offer(const Probe& probe) {
        if (probe.metres <= best_.metres)
            return;
        const Vec3 at = frame_.fromLonLat(probe.at);
        const bool doubtful = region_.shape.nearest(at, 4 * traceTolerance).distance < infinity;
        if (!doubtful && !region_.shape.contains(at))
            return;
        const std::optional<Point> point = region_.projection.toLayer(probe.at);
        if (doubtful && !prepared_) {
            geometry_ = geos::read(region_.wkb);
            prepared_ = geos::prepare(geometry_.get());
        }
        if (point && (!doubtful || geos::intersects(prepared_, *point)))
            best_ = {probe.metres, *point, probe.site};
    }

    const RegionData& region_;
    const Frame& frame_;
    const Positions& positions_;
    const PointTree tree_;
    const Run& run_;
    const double sphereRadius_;
    const double stretch_;
    std::vector<LonLat> sites_;
    std::set<std::pair<Triple, bool>> solved_;
    geos::Geometry geometry_;
    geos::Prepared prepared_;
    GroundRadius best_;
};

} // namespace

GroundRadius groundRadius(const RegionData& region, const std::vector<Site>& sites,
                          const Positions& positions, double sphereRadius, const Run& run) {
    return GroundSearch(region, sites, positions, sphereRadius, run).search();
}

} // namespace facilitycover
