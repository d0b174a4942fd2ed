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
    : frame_(frame), sites_(sites), borders_(borders), correct_(correct) {
    for (std::size_t k = 0; correct && k < sites.size(); ++k)
        sitePlaces_.push_back(frame.toLonLat(sites[k]));
}

GroundBorders::Imbalance GroundBorders::imbalance(LonLat at, int first, int second) const {
    const Geodesic a = geodesic(at, sitePlaces_[first]), b = geodesic(at, sitePlaces_[second]);
    return {a.metres - b.metres,
            {std::sin(b.azimuth * degree) - std::sin(a.azimuth * degree),
             std::cos(b.azimuth * degree) - std::cos(a.azimuth * degree)},
            a.metres};
}

/// Steps across the border to where the first site is farther than the second by `residue`.
LonLat GroundBorders::balance(LonLat at, int first, int second, double residue) const {
    const Imbalance off = imbalance(at, first, second);
    const double step =
        trustAt(off.distance) * (residue - off.metres) / (square(off.slope.x) + square(off.slope.y));
    return std::isfinite(step) ? moved(at, step * off.slope.x, step * off.slope.y) : at;
}

/// One Newton step is enough, as the sphere's answer is within a few parts in a thousand.
LonLat GroundBorders::settle(const Borders::Junction& junction) const {
    const LonLat at = frame_.toLonLat(junction.at);
    if (!correct_)
        return at;
    if (junction.sites[2] < 0)
        return balance(at, junction.sites[0], junction.sites[1], 0);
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
    std::array<double, 2> reaches{};
    std::array<double, 2> residues{};
    for (const int end : {0, 1}) {
        places[end] = settle(borders_.junctions[edge.junctions[end]]);
        shifts[end] = frame_.fromLonLat(places[end]) - edge.at(frame_, edge.ends[end]);
        reaches[end] = distance(edge.at(frame_, edge.ends[end]), sites_[edge.sites[0]]);
        if (!correct_)
            continue;
        const Imbalance off = imbalance(places[end], edge.sites[0], edge.sites[1]);
        residues[end] = trustAt(off.distance) > 0 ? off.metres : 0;
    }

    // What a junction could not settle fades along the edge, which keeps the curve smooth.
    const auto at = [this, edge, places, shifts, reaches, residues](double t) {
        if (t == 0 || t == 1)
            return places[t == 1 ? 1 : 0];
        const Vec3 onSphere = edge.at(frame_, edge.ends[0] + t * (edge.ends[1] - edge.ends[0]));
        // A far junction's shift shrinks towards the sites, or it would carry the border past one of them.
        const double reach = distance(onSphere, sites_[edge.sites[0]]);
        const auto shift = [&](int end) { return shifts[end] * std::min(1.0, reach / reaches[end]); };
        const LonLat place = frame_.toLonLat(onSphere + between(shift(0), shift(1), t));
        if (!correct_)
            return place;
        const double residue = residues[0] * std::pow(1 - t, 8) + residues[1] * std::pow(t, 8);
        return balance(place, edge.sites[0], edge.sites[1], residue);
    };

    const double length = edge.ends[1] - edge.ends[0];
    const auto nearestBetween = [this, edge, length](double from, double to) {
        const double along = std::clamp(0.0, edge.ends[0] + from * length, edge.ends[0] + to * length);
        return distance(edge.at(frame_, along), sites_[edge.sites[0]]);
    };
    const auto strayOf = [this](double nearest, double span) {
        return std::max(frame_.toLength(std::max(strayOfDistance * nearest, strayOfLength * span)),
                        leastStray);
    };
    // Where a region lies across the map's seam, a border runs round the Earth. The region is one unit wide.
    const auto strayBetween = [=](double from, double to) { return strayOf(nearestBetween(from, to), 1); };
    return {at, 1 + static_cast<int>(length * frame_.curvature() / stepAngle),
            strayOf(nearestBetween(0, 1), length), strayBetween};
}

} // namespace facilitycover
