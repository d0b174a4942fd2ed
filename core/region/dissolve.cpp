#include "region/dissolve.h"

#include "base/cancellation.h"
#include "region/overlay.h"

#include <cmath>
#include <string>

namespace facilitycover {
namespace {

void requireFinite(const GEOSGeometry* polygon) {
    double perimeter = 0;
    if (GEOSLength_r(geos::context(), polygon, &perimeter) == 0 || !std::isfinite(perimeter))
        throw Error(Error::Cause::BadGeometry, "A polygon has a coordinate that is not a finite number. "
                                               "Correct or remove that vertex.");
}

/// Each GEOS repair drops ground in some case: the linework method where a ring laps over itself, and the
/// structure method where a hole is larger than its shell. What either keeps is kept.
std::vector<geos::Geometry> repair(const GEOSGeometry* polygon) {
    std::vector<geos::Geometry> parts;
    for (const GEOSMakeValidMethods method : {GEOS_MAKE_VALID_LINEWORK, GEOS_MAKE_VALID_STRUCTURE}) {
        GEOSMakeValidParams* parameters = GEOSMakeValidParams_create_r(geos::context());
        GEOSMakeValidParams_setMethod_r(geos::context(), parameters, method);
        GEOSGeometry* result = GEOSMakeValidWithParams_r(geos::context(), polygon, parameters);
        GEOSMakeValidParams_destroy_r(geos::context(), parameters);
        const geos::Geometry repaired = geos::own(result);
        for (const GEOSGeometry* part : geos::members(repaired.get(), GEOS_POLYGON))
            parts.push_back(geos::clone(part));
    }
    return parts;
}

void requireWithinLimit(const std::vector<Wkb>& inputs) {
    std::size_t bytes = 0;
    for (const Wkb& input : inputs)
        bytes += input.size();
    if (bytes / sizeof(Point) > maxVertices)
        throw Error(Error::Cause::OverLimit, "The polygons have more than " + std::to_string(maxVertices) +
                                                 " vertices. Simplify them, or cover them in parts.");
}

} // namespace

geos::Geometry validPolygons(const geos::Geometry& geometry) {
    if (geos::isValid(geometry.get()))
        return geos::polygonsOf(geometry.get());
    return geos::polygonsOf(geos::own(GEOSMakeValid_r(geos::context(), geometry.get())).get());
}

Dissolved dissolve(const std::vector<Wkb>& inputs, const std::function<bool()>& cancelled) {
    requireWithinLimit(inputs);
    Dissolved result;
    std::vector<geos::Geometry> parts;
    for (const Wkb& input : inputs) {
        checkCancelled(cancelled);
        const std::size_t before = parts.size();
        bool repaired = false;
        if (!input.empty()) {
            const geos::Geometry geometry = geos::read(input);
            for (const GEOSGeometry* polygon : geos::members(geometry.get(), GEOS_POLYGON)) {
                requireFinite(polygon);
                if (geos::isValid(polygon)) {
                    parts.push_back(geos::clone(polygon));
                    continue;
                }
                repaired = true;
                for (geos::Geometry& part : repair(polygon))
                    parts.push_back(std::move(part));
            }
        }
        result.skipped += parts.size() == before ? 1 : 0;
        result.repaired += repaired && parts.size() > before ? 1 : 0;
    }
    checkCancelled(cancelled);
    result.polygons = uniteIfTouching(std::move(parts), cancelled);
    checkCancelled(cancelled);
    return result;
}

} // namespace facilitycover
