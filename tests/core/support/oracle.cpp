#include "support/oracle.h"

#include "base/random.h"
#include "geometry/geodesy.h"
#include "geometry/vec3.h"
#include "region/geos.h"

#include <geodesic.h>
#include <proj.h>

namespace facilitycover::test {
namespace {

/// Distances to the nearest of some sites.
class Nearest {
public:
    Nearest(const Region& region, const std::vector<Point>& sites) : crs_(region.crs()), sites_(sites) {
        for (const Point site : crs_ ? sites : std::vector<Point>())
            onGround_.push_back(crs_->toLonLat(site).value());
    }

    double operator()(Point point) const {
        double least = infinity;
        if (!crs_) {
            for (const Point site : sites_)
                least = std::min(least, std::hypot(site.x - point.x, site.y - point.y));
            return least;
        }
        const LonLat at = crs_->toLonLat(point).value();
        for (const LonLat site : onGround_)
            least = std::min(least, geodesic(at, site).metres);
        return least;
    }

private:
    std::optional<Crs> crs_;
    std::vector<Point> sites_;
    std::vector<LonLat> onGround_;
};

/// How much nearer in squared distance a point is to b than to a. It is linear in the point.
double lead(Point point, Point a, Point b) {
    return square(point.x - a.x) + square(point.y - a.y) - square(point.x - b.x) - square(point.y - b.y);
}

Point circumcentreOf(Point a, Point b, Point c) {
    const Point u{b.x - a.x, b.y - a.y};
    const Point v{c.x - a.x, c.y - a.y};
    const double uu = u.x * u.x + u.y * u.y;
    const double vv = v.x * v.x + v.y * v.y;
    const double twice = 2 * (u.x * v.y - u.y * v.x);
    return {a.x + (v.y * uu - u.y * vv) / twice, a.y + (u.x * vv - v.x * uu) / twice};
}

using Field = std::function<double(Point)>;

double highestOnEdge(const Field& nearest, Point start, Point end) {
    constexpr int samples = 24;
    std::array<double, samples + 1> values{};
    for (int k = 0; k <= samples; ++k)
        values[k] = nearest(between(start, end, 1.0 * k / samples));
    double highest = 0;
    for (int k = 0; k <= samples; ++k) {
        if (values[k] < std::max(values[std::max(k - 1, 0)], values[std::min(k + 1, samples)]))
            continue;
        std::pair<double, double> peak{values[k], 1.0 * k / samples};
        for (int halving = 1; halving < 24; ++halving) {
            const double from = peak.second;
            for (const double side : {-1, 1}) {
                const double t = std::clamp(from + std::ldexp(side / samples, -halving), 0.0, 1.0);
                peak = std::max(peak, {nearest(between(start, end, t)), t});
            }
        }
        highest = std::max(highest, peak.first);
    }
    return highest;
}

} // namespace

double nearestDistance(const Region& region, const std::vector<Point>& sites, Point point) {
    return Nearest(region, sites)(point);
}

double bruteRadius(const Region& region, const std::vector<Point>& sites) {
    const geos::Geometry land = geos::read(region.wkb());
    const geos::Prepared prepared = geos::prepare(land.get());
    const Nearest nearest(region, sites);
    double radius = 0;
    for (const std::vector<Point>& ring : geos::orientedRings(land.get())) {
        for (int k = 1; k < sizeOf(ring); ++k) {
            radius = std::max(radius, nearest(ring[k]));
            for (int i = 0; i < sizeOf(sites); ++i) {
                for (int j = 0; j < i; ++j) {
                    const double start = lead(ring[k - 1], sites[i], sites[j]);
                    const double end = lead(ring[k], sites[i], sites[j]);
                    if (start * end < 0)
                        radius =
                            std::max(radius, nearest(between(ring[k - 1], ring[k], start / (start - end))));
                }
            }
        }
    }
    for (int i = 0; i < sizeOf(sites); ++i) {
        for (int j = 0; j < i; ++j) {
            for (int k = 0; k < j; ++k) {
                const Point centre = circumcentreOf(sites[i], sites[j], sites[k]);
                if (std::isfinite(centre.x + centre.y) && geos::intersects(prepared, centre))
                    radius = std::max(radius, nearest(centre));
            }
        }
    }
    return radius;
}

static double highestOn(const Region& region, const Field& nearest) {
    const geos::Geometry land = geos::read(region.wkb());
    const geos::Prepared prepared = geos::prepare(land.get());
    double radius = 0;
    for (const std::vector<Point>& ring : geos::orientedRings(land.get())) {
        for (int k = 1; k < sizeOf(ring); ++k)
            radius = std::max(radius, highestOnEdge(nearest, ring[k - 1], ring[k]));
    }

    Point low;
    Point high;
    GEOSGeom_getExtent_r(geos::context(), land.get(), &low.x, &low.y, &high.x, &high.y);
    Random random(1);
    std::vector<std::pair<double, Point>> samples;
    for (int k = 0; k < 1000; ++k) {
        const Point at{random.uniform(low.x, high.x), random.uniform(low.y, high.y)};
        if (geos::intersects(prepared, at))
            samples.emplace_back(nearest(at), at);
    }
    std::sort(samples.begin(), samples.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
    samples.resize(std::min<std::size_t>(samples.size(), 6));
    for (auto [value, at] : samples) {
        double step = 0.05;
        for (int k = 0; k < 500; ++k) {
            const Point next{at.x + step * (high.x - low.x) * random.bell(),
                             at.y + step * (high.y - low.y) * random.bell()};
            const double reached = geos::intersects(prepared, next) ? nearest(next) : 0;
            step *= reached > value ? 1.3 : 0.94;
            at = reached > value ? next : at;
            value = std::max(value, reached);
        }
        radius = std::max(radius, value);
    }
    return radius;
}

double sampledRadius(const Region& region, const std::vector<Point>& sites) {
    return highestOn(region, Nearest(region, sites));
}

double sampledRadius(const Region& region, const std::vector<Point>& sites, const OwnEllipsoid& ellipsoid) {
    return highestOn(region, [&](Point point) {
        double least = infinity;
        for (const Point site : sites)
            least = std::min(least, ellipsoid.metres(point, site));
        return least;
    });
}

struct OwnEllipsoid::Data {
    using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;
    static Object own(PJ* object) { return {object, &proj_destroy}; }

    Object inverse = own(nullptr);
    double degreesPerUnit = 1;
    double meridian = 0;
    geod_geodesic ellipsoid{};
};

OwnEllipsoid::OwnEllipsoid(const std::string& crs) : data_(std::make_unique<Data>()) {
    const Data::Object projected = Data::own(proj_create(nullptr, crs.c_str()));
    const Data::Object geographic = Data::own(proj_crs_get_geodetic_crs(nullptr, projected.get()));
    const Data::Object inAxisOrder = Data::own(
        proj_create_crs_to_crs_from_pj(nullptr, projected.get(), geographic.get(), nullptr, nullptr));
    data_->inverse = Data::own(proj_normalize_for_visualization(nullptr, inAxisOrder.get()));
    double radians = 0, major = 0, minor = 0;
    proj_cs_get_axis_info(nullptr, Data::own(proj_crs_get_coordinate_system(nullptr, geographic.get())).get(),
                          0, nullptr, nullptr, nullptr, &radians, nullptr, nullptr, nullptr);
    data_->degreesPerUnit = radians / degree;
    proj_prime_meridian_get_parameters(nullptr,
                                       Data::own(proj_get_prime_meridian(nullptr, projected.get())).get(),
                                       &data_->meridian, &radians, nullptr);
    data_->meridian *= radians / degree;
    proj_ellipsoid_get_parameters(nullptr, Data::own(proj_get_ellipsoid(nullptr, projected.get())).get(),
                                  &major, &minor, nullptr, nullptr);
    geod_init(&data_->ellipsoid, major, 1 - minor / major);
}

OwnEllipsoid::~OwnEllipsoid() = default;

LonLat OwnEllipsoid::degreesOf(Point point) const {
    const PJ_XY at = proj_trans(data_->inverse.get(), PJ_FWD, proj_coord(point.x, point.y, 0, 0)).xy;
    return {at.x * data_->degreesPerUnit, at.y * data_->degreesPerUnit};
}

Point OwnEllipsoid::pointAt(LonLat position) const {
    const PJ_COORD angles = proj_coord((position.lon - data_->meridian) / data_->degreesPerUnit,
                                       position.lat / data_->degreesPerUnit, 0, 0);
    const PJ_XY at = proj_trans(data_->inverse.get(), PJ_INV, angles).xy;
    return {at.x, at.y};
}

double OwnEllipsoid::metres(Point a, Point b) const {
    const LonLat from = degreesOf(a), to = degreesOf(b);
    double length = 0;
    geod_inverse(&data_->ellipsoid, from.lat, from.lon, to.lat, to.lon, &length, nullptr, nullptr);
    return length;
}

bool OwnEllipsoid::isSphere() const {
    return data_->ellipsoid.f == 0;
}

} // namespace facilitycover::test
