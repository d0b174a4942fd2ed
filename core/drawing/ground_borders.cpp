#include "drawing/ground_borders.h"

#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// A drawn border may stray by a share of its distance from the sites, or of its length if that is more.
constexpr double strayOfDistance = 1e-4;
constexpr double strayOfLength = 1e-6;
constexpr double leastStray = 1e-4; ///< metres
constexpr double stepAngle = 2 * degree;
/// The sphere is never further off than this share of a distance, so a longer correction is ill-conditioned.
constexpr double longestCorrection = 0.02;

/// Corrections fade out towards the antipode, where geodesics cross and bisectors are not smooth.
double trustAt(double metres) {
    return std::clamp((18e6 - metres) / 2e6, 0.0, 1.0);
}

LonLat moved(LonLat from, double east, double north) {
    return travel(from, {std::hypot(east, north), std::atan2(east, north) / degree});
}

} // namespace

GroundBorders::GroundBorders(const Frame& frame, const Positions& sites, const Borders& borders, bool correct)
    : frame_(frame), sites_(sites), borders_(borders), correct_(correct),
      junctionPlaces_(borders.junctions.size()) {
    for (const Vec3& site : sites)
        sitePlaces_.push_back(frame.toLonLat(site));
}

GroundBorders::Imbalance GroundBorders::imbalance(LonLat at, int first, int second) const {
    const Geodesic a = geodesic(at, sitePlaces_[first]), b = geodesic(at, sitePlaces_[second]);
    return {a.metres - b.metres,
            {std::sin(b.azimuth * degree) - std::sin(a.azimuth * degree),
             std::cos(b.azimuth * degree) - std::cos(a.azimuth * degree)},
            a.metres};
}

/// One Newton step is enough, as the sphere's answer is within a few parts in a thousand.
LonLat GroundBorders::settle(const Borders::Junction& junction) const {
    const LonLat at = frame_.toLonLat(junction.at);
    if (!correct_ || junction.sites[2] < 0)
        return at;
    const Imbalance a = imbalance(at, junction.sites[0], junction.sites[1]);
    const Imbalance b = imbalance(at, junction.sites[0], junction.sites[2]);
    const double scale = trustAt(a.distance) / (a.slope.x * b.slope.y - a.slope.y * b.slope.x);
    const double east = scale * (b.metres * a.slope.y - a.metres * b.slope.y);
    const double north = scale * (a.metres * b.slope.x - b.metres * a.slope.x);
    return std::hypot(east, north) < longestCorrection * a.distance ? moved(at, east, north) : at;
}

Curve GroundBorders::curveOf(const Borders::Edge& edge) const {
    std::array<LonLat, 2> places;
    std::array<Vec3, 2> shifts;
    std::array<double, 2> residues{};
    for (const int end : {0, 1}) {
        std::optional<LonLat>& place = junctionPlaces_[edge.junctions[end]];
        if (!place)
            place = settle(borders_.junctions[edge.junctions[end]]);
        places[end] = *place;
        shifts[end] = frame_.fromLonLat(*place) - edge.at(frame_, edge.ends[end]);
        if (correct_)
            residues[end] = imbalance(*place, edge.sites[0], edge.sites[1]).metres;
    }

    // What a junction could not settle fades along the edge, which keeps the curve smooth.
    const auto at = [this, edge, places, shifts, residues](double t) {
        if (t == 0 || t == 1)
            return places[t == 1 ? 1 : 0];
        const Vec3 onSphere = edge.at(frame_, edge.ends[0] + t * (edge.ends[1] - edge.ends[0]));
        const LonLat place = frame_.toLonLat(onSphere + between(shifts[0], shifts[1], t));
        if (!correct_)
            return place;
        const Imbalance off = imbalance(place, edge.sites[0], edge.sites[1]);
        const double excess = off.metres - residues[0] * std::pow(1 - t, 8) - residues[1] * std::pow(t, 8);
        const double step = -trustAt(off.distance) * excess / (square(off.slope.x) + square(off.slope.y));
        return std::isfinite(step) ? moved(place, step * off.slope.x, step * off.slope.y) : place;
    };

    const double length = edge.ends[1] - edge.ends[0];
    const double nearest =
        distance(edge.at(frame_, std::clamp(0.0, edge.ends[0], edge.ends[1])), sites_[edge.sites[0]]);
    const double stray = frame_.toLength(std::max(strayOfDistance * nearest, strayOfLength * length));
    return {at, 1 + static_cast<int>(length * frame_.curvature() / stepAngle), std::max(stray, leastStray)};
}

} // namespace facilitycover
