#include "region/sheet.h"

#include "crs/crs_data.h"
#include "crs/grounding.h"
#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// Degrees, about 0.02 mm. Puts a line along a projection's seam on one side of it, whatever the rounding.
constexpr double seamNudge = 2e-10;
/// A region that overshoots the usual longitudes by less than this share of a turn still uses them.
constexpr double turnOvershoot = 1e-3;

Vec3 direction(LonLat position) {
    const double across = std::cos(position.lat * degree);
    return {across * std::cos(position.lon * degree), across * std::sin(position.lon * degree),
            std::sin(position.lat * degree)};
}

double quantile(std::vector<double> values, double share) {
    const auto at =
        values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

/// The box of the points, without those that a projection throws towards infinity.
Box boxOfMost(const Line& points) {
    std::vector<double> xs, ys, distances;
    for (const Point point : points) {
        xs.push_back(point.x);
        ys.push_back(point.y);
    }
    const Point median{quantile(xs, 0.5), quantile(ys, 0.5)};
    for (const Point point : points)
        distances.push_back(distance(point, median));
    const double limit = 3 * quantile(distances, 0.75);
    Box box;
    for (const Point point : points)
        if (distance(point, median) <= limit)
            box.add(point);
    return box;
}

/// The box around a sample of the region's vertices in another CRS.
Box boxIn(const Transformation& toTarget, const Shape& shape) {
    constexpr int samples = 2000;
    const int vertices = shape.chains().back().last + 1;
    Box box;
    for (int k = 0; k < vertices; k += vertices / samples + 1)
        if (const std::optional<Point> point = toTarget.forward(shape.source(k)))
            box.add(*point);
    return box;
}

} // namespace

double roughMetres(LonLat a, LonLat b) {
    if (const double east = b.lon - a.lon, north = b.lat - a.lat; std::abs(east) < 1 && std::abs(north) < 1)
        return wgs84Radius * degree *
               std::sqrt(square(north) + square(east * std::cos((a.lat + north / 2) * degree)));
    return wgs84Radius * distance(direction(a), direction(b));
}

Sheet::Sheet(const RegionData& region)
    : regionBox_(region.projection.box()), crs_(region.projection.crs().value()) {
    findPeriod();
}

Sheet::Sheet(const RegionData& region, const Transformation& toTarget)
    : regionBox_(boxIn(toTarget, region.shape)), crs_(groundingOf(toTarget.target(), regionBox_).crs),
      regionsOwn_(toTarget.target().data().definition == region.crs.value().data().definition) {
    if (regionsOwn_)
        regionBox_ = region.projection.box();
    findPeriod();
}

/// On a cylinder, x is a multiple of the longitude whatever the latitude, and drops by a period at the seam.
void Sheet::findPeriod() {
    period_ = crs_.fullTurn();
    westEdge_ = -period_ / 2;
    if (period_ > 0)
        return;
    const auto x = [&](double lon, double lat) {
        return crs_.fromLonLat({lon, lat}).value_or(Point{infinity}).x;
    };
    const double first = x(1, 0), second = x(121, 0), third = x(-119, 0);
    const double period = 3 * quantile({second - first, third - second, first - third}, 0.5);
    const double slack = 1e-4 * period; // leaves room for a datum shift
    if (!std::isfinite(first + second + third) || !(std::abs(x(1, 50) - first) < slack) ||
        !(std::abs(x(121, -50) - second) < slack))
        return;
    double before = 1, after = 361;
    for (int k = 0; k < 50; ++k) {
        const double middle = (before + after) / 2;
        (x(std::remainder(middle, 360), 0) > first ? before : after) = middle;
    }
    westEdge_ = x(std::remainder(after, 360), 0);
    period_ = x(std::remainder(before, 360), 0) - westEdge_;
    if (!(std::abs(period_ - period) < slack))
        period_ = 0;
}

std::optional<LonLat> Sheet::ground(Point point) const {
    if (period_ > 0)
        point.x -= period_ * std::floor((point.x - westEdge_) / period_);
    return crs_.toLonLat(point);
}

std::optional<LonLat> Sheet::trueGround(Point point) const {
    const std::optional<LonLat> position = ground(point);
    if (!position || period_ > 0)
        return position;
    const std::optional<Point> back = crs_.fromLonLat(*position);
    const double miss = back ? distance(*back, point) : infinity;
    // The survey of the projection takes longer than a small region's zones, and no unit is that far off.
    const bool returns = miss < 1e-3 * leastTear * crs_.unitsPerMetre() || miss < leastTear * typicalMetre();
    return returns ? position : std::nullopt;
}

std::optional<Point> Sheet::place(LonLat position) const {
    return crs_.fromLonLat({position.lon + (period_ > 0 ? 0 : seamNudge), position.lat});
}

void Sheet::surveyProjection() const {
    constexpr double step = 1e-3; // degrees
    Line points;
    std::vector<double> scales;
    for (int lat = -85; lat <= 85; lat += 10) {
        for (int lon = -179; lon < 180; lon += 7) {
            const LonLat here{1.0 * lon, 1.0 * lat}, north{here.lon, here.lat + step};
            const std::optional<Point> a = place(here), b = place(north);
            if (a && b) {
                points.push_back(*a);
                scales.push_back(distance(*a, *b) / roughMetres(here, north));
            }
        }
    }
    typicalMetre_ = scales.empty() ? 1 : quantile(scales, 0.5);
    if (!points.empty())
        earth_ = boxOfMost(points);
}

double Sheet::typicalMetre() const {
    if (typicalMetre_ == 0)
        surveyProjection();
    return typicalMetre_;
}

const Box& Sheet::window() const {
    if (window_)
        return *window_;
    const Box& region = regionBox_;
    Box window = region;
    if (crs_.fullTurn() > 0) {
        window.add(Box{{0, -period_ / 4}, {0, period_ / 4}});
    } else if (period_ > 0) {
        for (const double lat : {-90.0, -85.06, 85.06, 90.0}) // Mercator's poles are at infinity
            if (const std::optional<Point> edge = place({0, lat}); edge && std::abs(edge->y) < period_)
                window.add(*edge);
    } else {
        typicalMetre();
        window.add(earth_);
        window = window.grown(0.1 * window.extent()); // the survey stops short of the edges
    }
    if (period_ > 0) {
        const auto fits = [&](double west) {
            return region.low.x > west - turnOvershoot * period_ &&
                   region.high.x < west + (1 + turnOvershoot) * period_;
        };
        const double west = !regionsOwn_ || fits(westEdge_) ? westEdge_
                            : fits(westEdge_ + period_ / 2) ? westEdge_ + period_ / 2
                                                            : region.middle().x - period_ / 2;
        window.low.x = regionsOwn_ ? std::min(west, region.low.x) : west;
        window.high.x = regionsOwn_ ? std::max(west + period_, region.high.x) : west + period_;
    }
    return window_.emplace(window);
}

} // namespace facilitycover
