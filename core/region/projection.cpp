#include "region/projection.h"

#include "crs/grounding.h"

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

/// The frame only has to be near the region's middle, so it is fitted to this many vertices at most.
constexpr std::size_t fitSamples = 2000;

[[noreturn]] void doesNotFit(Point point, const Crs& crs) {
    throw Error(Error::Cause::OutsideCrs, "The coordinates do not fit the CRS: " + textOf(point) +
                                              " is no place in " + crs.name() +
                                              ". Give the layer's true CRS, or measure in the plane.");
}

} // namespace

Projection::Projection(const std::vector<std::vector<Point>>& rings, std::optional<Crs> crs)
    : crs_(std::move(crs)) {
    Point west = rings.front().front();
    Point east = west;
    Point south = west;
    Point north = west;
    std::size_t count = 0;
    for (const std::vector<Point>& ring : rings) {
        count += ring.size();
        for (const Point point : ring) {
            west = point.x < west.x ? point : west;
            east = point.x > east.x ? point : east;
            south = point.y < south.y ? point : south;
            north = point.y > north.y ? point : north;
        }
    }
    box_ = {{west.x, south.y}, {east.x, north.y}};
    if (!crs_) {
        frame_ = Frame::plane({(west.x + east.x) / 2, (south.y + north.y) / 2}, extent());
        return;
    }

    const Grounding grounding = groundingOf(*crs_, box_);
    crs_ = grounding.crs;
    excess_ = grounding.excess;
    period_ = crs_->fullTurn();
    std::vector<LonLat> samples;
    for (const Point extreme : {west, east, south, north}) {
        samples.push_back(toLonLat(extreme));
        if (crs_->fullTurn() == 0)
            checkRoundTrip(extreme);
    }
    const std::size_t stride = count / fitSamples + 1;
    for (const std::vector<Point>& ring : rings) {
        for (std::size_t k = 0; k + 1 < ring.size(); k += stride) {
            samples.push_back(toLonLat(ring[k]));
            // An edge along a whole parallel has both ends at one place.
            samples.push_back(toLonLat({(ring[k].x + ring[k + 1].x) / 2, (ring[k].y + ring[k + 1].y) / 2}));
        }
    }
    frame_ = Frame::sphere(samples);
    mayOverlap_ = isOverlapPossible(rings);
}

double Projection::roundTripTolerance() const {
    constexpr double slack = 500; // towards the edge of a world map, a projection loses digits
    return slack + 1e-3 * extent();
}

bool Projection::leadsBack(Point point) const {
    const std::optional<LonLat> position = crs_->toLonLat(point);
    const std::optional<Point> back = position ? crs_->fromLonLat(*position) : std::nullopt;
    return back && std::hypot(back->x - point.x, back->y - point.y) <= roundTripTolerance();
}

bool Projection::isOverlapPossible(const std::vector<std::vector<Point>>& rings) const {
    if (period_ > 0 && extent() > period_)
        return true;
    // Only a cylindrical map, whose meridians are upright, has one period at all latitudes.
    const auto isUpright = [&](double lon) {
        const std::optional<Point> low = crs_->fromLonLat({lon, 0});
        const std::optional<Point> high = crs_->fromLonLat({lon, 60});
        return low && high && std::abs(low->x - high->x) < 1e-4 * period_;
    };
    if (crs_->fullTurn() > 0 || (period_ > 0 && isUpright(45) && isUpright(135)))
        return false;
    const auto strays = [&](const std::vector<Point>& ring, int steps) {
        for (std::size_t k = 0; k + 1 < ring.size(); ++k) {
            for (int step = 0; step < steps; ++step) {
                if (!leadsBack(between(ring[k], ring[k + 1], static_cast<double>(step) / steps)))
                    return true;
            }
        }
        return false;
    };
    // Nearly always the whole box is on the map, which spares a look at every edge.
    const auto [low, high] = box_;
    return strays({low, {high.x, low.y}, high, {low.x, high.y}, low}, 8) &&
           std::any_of(rings.begin(), rings.end(),
                       [&](const std::vector<Point>& ring) { return strays(ring, 2); });
}

/// Inverse projections return some position for almost any numbers; only a true one leads back.
void Projection::checkRoundTrip(Point point) {
    const double tolerance = roundTripTolerance();
    const LonLat position = toLonLat(point);
    const std::optional<Point> back = crs_->fromLonLat(position);
    if (!back || std::abs(back->y - point.y) > tolerance)
        doesNotFit(point, *crs_);
    const double shift = std::abs(back->x - point.x);
    if (shift <= tolerance)
        return;
    // A cylindrical map may be drawn past its edge, by less than one turn.
    const std::optional<Point> near = crs_->fromLonLat({position.lon + 1e-3, position.lat});
    const std::optional<Point> other = crs_->fromLonLat({position.lon - 1e-3, position.lat});
    const double turn =
        near && other ? 360e3 * std::min(std::abs(near->x - back->x), std::abs(other->x - back->x)) : 0;
    if (std::abs(shift - turn) > 1e-3 * shift)
        doesNotFit(point, *crs_);
    period_ = shift;
}

LonLat Projection::toLonLat(Point point) const {
    const std::optional<LonLat> position = crs_.value().toLonLat(point);
    if (!position)
        doesNotFit(point, crs_.value());
    return *position;
}

Vec3 Projection::toFrame(Point point) const {
    return crs_ ? frame_.fromLonLat(toLonLat(point)) : frame_.fromPlane(point);
}

std::optional<Point> Projection::toLayer(const Vec3& position) const {
    return crs_ ? toLayer(frame_.toLonLat(position)) : frame_.toPlane(position);
}

std::optional<Point> Projection::toLayer(LonLat position) const {
    std::optional<Point> point = crs_.value().fromLonLat(position);
    if (point && period_ > 0)
        point->x -= period_ * std::nearbyint((point->x - box_.middle().x) / period_);
    return point;
}

} // namespace facilitycover
