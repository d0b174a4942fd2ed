#include "region/figures.h"

#include <locale>
#include <sstream>

namespace facilitycover {
namespace {

GEOSCoordSequence* sequenceOf(const Line& line) {
    GEOSContextHandle_t handle = geos::context();
    GEOSCoordSequence* sequence = GEOSCoordSeq_create_r(handle, static_cast<unsigned>(line.size()), 2);
    if (sequence == nullptr)
        throw std::bad_alloc();
    for (unsigned k = 0; k < line.size(); ++k)
        GEOSCoordSeq_setXY_r(handle, sequence, k, line[k].x, line[k].y);
    return sequence;
}

geos::Geometry ringOf(const Line& ring) {
    return geos::own(GEOSGeom_createLinearRing_r(geos::context(), sequenceOf(ring)));
}

template <class Change>
geos::Geometry withEachX(const GEOSGeometry* geometry, Change change) {
    const auto apply = [](double* x, double*, void* data) {
        *x = (*static_cast<Change*>(data))(*x);
        return 1;
    };
    return geos::own(GEOSGeom_transformXY_r(geos::context(), geometry, apply, &change));
}

} // namespace

double distanceToSegment(Point point, Point from, Point to) {
    return std::sqrt(squaredDistanceToSegment({point.x - from.x, point.y - from.y, 0}, {},
                                              {to.x - from.x, to.y - from.y, 0}));
}

double signedArea(const Line& ring) {
    double twice = 0;
    for (std::size_t k = 2; k < ring.size(); ++k)
        twice += cross(ring[k - 1] - ring.front(), ring[k] - ring.front());
    return twice / 2;
}

std::string textOf(Point point) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(10);
    text << '(' << point.x << ", " << point.y << ')';
    return text.str();
}

Box boxOf(const Line& line) {
    Box box;
    for (const Point point : line)
        box.add(point);
    return box;
}

Box boxOf(const GEOSGeometry* geometry) {
    Box box;
    if (!geos::isEmpty(geometry)) {
        GEOSGeom_getXMin_r(geos::context(), geometry, &box.low.x);
        GEOSGeom_getYMin_r(geos::context(), geometry, &box.low.y);
        GEOSGeom_getXMax_r(geos::context(), geometry, &box.high.x);
        GEOSGeom_getYMax_r(geos::context(), geometry, &box.high.y);
    }
    return box;
}

geos::Geometry polygonOf(const Line& ring) {
    return geos::own(GEOSGeom_createPolygon_r(geos::context(), ringOf(ring).release(), nullptr, 0));
}

geos::Geometry polygonWithHoles(const std::vector<Line>& rings) {
    std::vector<geos::Geometry> made;
    for (const Line& ring : rings)
        made.push_back(ringOf(ring));
    std::vector<GEOSGeometry*> released;
    released.reserve(made.size());
    for (geos::Geometry& ring : made)
        released.push_back(ring.release());
    return geos::own(GEOSGeom_createPolygon_r(geos::context(), released.front(), released.data() + 1,
                                              static_cast<unsigned>(released.size() - 1)));
}

geos::Geometry lineOf(const Line& line) {
    return geos::own(GEOSGeom_createLineString_r(geos::context(), sequenceOf(line)));
}

std::vector<Line> ringsOf(const GEOSGeometry* polygon) {
    std::vector<Line> rings{geos::coordinates(GEOSGetExteriorRing_r(geos::context(), polygon))};
    for (int k = 0, holes = GEOSGetNumInteriorRings_r(geos::context(), polygon); k < holes; ++k) {
        const GEOSGeometry* hole = GEOSGetInteriorRingN_r(geos::context(), polygon, k);
        if (!geos::isEmpty(hole))
            rings.push_back(geos::coordinates(hole));
    }
    return rings;
}

geos::Geometry shifted(const GEOSGeometry* geometry, double east) {
    return withEachX(geometry, [east](double x) { return x + east; });
}

geos::Geometry stretched(const GEOSGeometry* geometry, double factor) {
    return withEachX(geometry, [factor](double x) { return x * factor; });
}

geos::Geometry multipolygonOf(std::vector<geos::Geometry> polygons) {
    return geos::collect(GEOS_MULTIPOLYGON, std::move(polygons));
}

double mapArea(const GEOSGeometry* geometry) {
    double area = 0;
    GEOSArea_r(geos::context(), geometry, &area);
    return area;
}

Point innerPoint(const GEOSGeometry* polygon) {
    const geos::Geometry inner = geos::own(GEOSPointOnSurface_r(geos::context(), polygon));
    return geos::isEmpty(inner.get()) ? boxOf(polygon).middle() : geos::coordinates(inner.get()).front();
}

bool Faces::haveLooseEndWithin(const Box& window) const {
    const Box interior = window.grown(-1e-9 * window.extent());
    return std::any_of(looseLines.begin(), looseLines.end(), [&](const Line& line) {
        return std::any_of(line.begin(), line.end(), [&](Point point) { return interior.holds(point); });
    });
}

Faces facesBetween(const std::vector<Line>& lines) {
    GEOSContextHandle_t handle = geos::context();
    std::vector<geos::Geometry> strings;
    for (const Line& line : lines)
        if (line.size() > 1)
            strings.push_back(lineOf(line));
    const geos::Geometry all = geos::collect(GEOS_MULTILINESTRING, std::move(strings));
    const geos::Geometry noded = geos::own(GEOSUnaryUnion_r(handle, all.get()));

    GEOSGeometry* dangles = nullptr;
    const geos::Geometry polygons =
        geos::own(GEOSPolygonize_full_r(handle, noded.get(), nullptr, &dangles, nullptr));
    const geos::Geometry loose = geos::own(dangles);
    Faces faces;
    for (const GEOSGeometry* polygon : geos::members(polygons.get(), GEOS_POLYGON))
        faces.polygons.push_back(geos::clone(polygon));
    for (const GEOSGeometry* line : geos::members(loose.get(), GEOS_LINESTRING))
        faces.looseLines.push_back(geos::coordinates(line));
    return faces;
}

} // namespace facilitycover
