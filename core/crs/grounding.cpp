#include "crs/grounding.h"

#include "crs/crs_data.h"
#include "geometry/geodesy.h"
#include "geometry/vec3.h"

#include <geodesic.h>

namespace facilitycover {
namespace {

/// A published shift also mends the scale of an old survey, so it is used while it changes no length by more
/// than this. The radius is promised to 1e-4.
constexpr double mostDistortion = 9e-5;
/// A smaller excess is the noise of comparing two short lengths, or GRS 80 against WGS 84.
constexpr double negligibleExcess = 1e-8;

/// The least and the greatest ratio of a length after a link to that on the own ellipsoid.
struct Scales {
    double least = 1;
    double greatest = 1;

    double distortion() const { return std::max(1 - least, greatest - 1); }
};

Scales scalesOf(const Operation& link, const CrsData& crs, const std::vector<Point>& samples) {
    geod_geodesic ellipsoid{};
    geod_init(&ellipsoid, crs.semiMajorAxis, crs.flattening);
    const double step = crs.fullTurn > 0 ? 1e-5 * crs.fullTurn : 400;
    Scales scales;
    for (const Point from : samples) {
        const double inward = from.y > 0 ? -step : step; // never past a pole
        for (const Point to : {Point{from.x + step, from.y}, Point{from.x, from.y + inward}}) {
            const std::optional<Point> a = crs.toOwnDegrees->forward(from), b = crs.toOwnDegrees->forward(to);
            const std::optional<Point> p = link.forward(from), q = link.forward(to);
            if (!a || !b || !p || !q)
                continue;
            double own = 0;
            geod_inverse(&ellipsoid, a->y, a->x, b->y, b->x, &own, nullptr, nullptr);
            if (!(own > 1))
                continue;
            const double scale = geodesic({p->x, p->y}, {q->x, q->y}).metres / own;
            scales = {std::min(scales.least, scale), std::max(scales.greatest, scale)};
        }
    }
    return scales;
}

/// Moves the own ellipsoid until it touches WGS 84 at the place.
std::shared_ptr<const Operation> tangentLink(const CrsData& crs, LonLat place) {
    const Vec3 shift = geocentric(place) - geocentric(place, crs.semiMajorAxis, crs.flattening);
    std::vector<std::string> steps = crs.ownSteps;
    steps.push_back("+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=cart +a=" +
                    projNumber(crs.semiMajorAxis) + " +f=" + projNumber(crs.flattening) +
                    " +step +proj=helmert +x=" + projNumber(shift.x) + " +y=" + projNumber(shift.y) +
                    " +z=" + projNumber(shift.z) +
                    " +step +inv +proj=cart +ellps=WGS84 +step +proj=unitconvert +xy_in=rad +xy_out=deg");
    return std::make_shared<Operation>(steps, 360);
}

/// A grid ends somewhere, and a buffer or a site may lie beyond it.
std::shared_ptr<const Operation> publishedLink(const CrsData& crs, LonLat place) {
    const Catalogue& catalogue = crs.operationsToWgs84();
    for (const Catalogue::Entry* entry : catalogue.rankedFor(place)) {
        if (!entry->usesGrid && catalogue.operationOf(*entry)->isUsable())
            return catalogue.operationOf(*entry);
    }
    return std::make_shared<Operation>(crs.ownSteps, 360);
}

} // namespace

Grounding groundingOf(const Crs& crs, const Box& box) {
    const CrsData& data = crs.data();
    const std::vector<Point> samples = box.samples();
    std::optional<LonLat> middle;
    for (const Point sample : samples) {
        if (const auto degrees = middle ? std::nullopt : data.toOwnDegrees->forward(sample))
            middle = LonLat{degrees->x, degrees->y};
    }
    std::shared_ptr<const Operation> link = publishedLink(data, middle.value_or(LonLat{}));
    // A sphere is no model of the ground: its latitudes are WGS 84's, and its lengths are 0.5% off.
    if (!middle || data.flattening == 0)
        return {crs.linkedBy(link)};
    Scales scales = scalesOf(*link, data, samples);
    if (scales.distortion() > mostDistortion) {
        const std::shared_ptr<const Operation> tangent = tangentLink(data, *middle);
        const Scales kept = scalesOf(*tangent, data, samples);
        if (tangent->isUsable() && kept.distortion() < scales.distortion()) {
            link = tangent;
            scales = kept;
        }
    }
    return {crs.linkedBy(link), scales.greatest > 1 + negligibleExcess ? scales.greatest : 1};
}

} // namespace facilitycover
