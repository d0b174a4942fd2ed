#include "region/geos.h"

#include "region/wkb_padding.h"

#include <algorithm>
#include <string>

namespace facilitycover::geos {
namespace {

struct Context {
    GEOSContextHandle_t handle = GEOS_init_r();
    std::string lastError;

    Context() {
        GEOSContext_setErrorMessageHandler_r(
            handle, [](const char* message, void* self) { static_cast<Context*>(self)->lastError = message; },
            this);
    }
    ~Context() { GEOS_finish_r(handle); }
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
};

Context& threadContext() {
    thread_local Context instance;
    return instance;
}

[[noreturn]] void fail() {
    throw Error(Error::Cause::BadGeometry, "A geometry could not be processed (" + threadContext().lastError +
                                               "). Repair the layer with \"Fix geometries\" and try again.");
}

void gather(const GEOSGeometry* geometry, int type, std::vector<const GEOSGeometry*>& found) {
    const int own = GEOSGeomTypeId_r(context(), geometry);
    if (own == type && !isEmpty(geometry)) {
        found.push_back(geometry);
    } else if (own >= GEOS_MULTIPOINT) {
        for (int k = 0, count = GEOSGetNumGeometries_r(context(), geometry); k < count; ++k)
            gather(GEOSGetGeometryN_r(context(), geometry, k), type, found);
    }
}

std::vector<Point> oriented(const GEOSGeometry* ring, bool anticlockwise) {
    std::vector<Point> points = coordinates(ring);
    char isAnticlockwise = 0;
    if (GEOSCoordSeq_isCCW_r(context(), GEOSGeom_getCoordSeq_r(context(), ring), &isAnticlockwise) == 0)
        fail();
    if ((isAnticlockwise != 0) != anticlockwise)
        std::reverse(points.begin(), points.end());
    return points;
}

} // namespace

GEOSContextHandle_t context() {
    return threadContext().handle;
}

Geometry own(GEOSGeometry* geometry) {
    if (geometry == nullptr)
        fail();
    return Geometry(geometry);
}

Geometry clone(const GEOSGeometry* geometry) {
    return own(GEOSGeom_clone_r(context(), geometry));
}

Prepared prepare(const GEOSGeometry* geometry) {
    Prepared prepared(GEOSPrepare_r(context(), geometry));
    if (!prepared)
        fail();
    return prepared;
}

Geometry read(const Wkb& wkb) {
    GEOSWKBReader* reader = GEOSWKBReader_create_r(context());
    GEOSWKBReader_setFixStructure_r(context(), reader, 1); // closes open rings
    GEOSGeometry* geometry = GEOSWKBReader_read_r(context(), reader, wkb.data(), wkb.size());
    if (const std::optional<Wkb> padded = geometry == nullptr ? withShortLinesPadded(wkb) : std::nullopt)
        geometry = GEOSWKBReader_read_r(context(), reader, padded->data(), padded->size());
    GEOSWKBReader_destroy_r(context(), reader);
    return own(geometry);
}

Wkb write(const GEOSGeometry* geometry) {
    GEOSWKBWriter* writer = GEOSWKBWriter_create_r(context());
    GEOSWKBWriter_setOutputDimension_r(context(), writer, 2);
    std::size_t size = 0;
    unsigned char* bytes = GEOSWKBWriter_write_r(context(), writer, geometry, &size);
    GEOSWKBWriter_destroy_r(context(), writer);
    if (bytes == nullptr)
        fail();
    Wkb wkb(bytes, bytes + size);
    GEOSFree_r(context(), bytes);
    return wkb;
}

Geometry point(Point at) {
    return own(GEOSGeom_createPointFromXY_r(context(), at.x, at.y));
}

Geometry collect(int type, std::vector<Geometry> parts) {
    std::vector<GEOSGeometry*> released;
    released.reserve(parts.size());
    for (Geometry& part : parts)
        released.push_back(part.release());
    return own(GEOSGeom_createCollection_r(context(), type, released.data(),
                                           static_cast<unsigned>(released.size())));
}

std::vector<const GEOSGeometry*> members(const GEOSGeometry* geometry, int type) {
    std::vector<const GEOSGeometry*> found;
    gather(geometry, type, found);
    return found;
}

Geometry polygonsOf(const GEOSGeometry* geometry) {
    std::vector<Geometry> parts;
    for (const GEOSGeometry* polygon : members(geometry, GEOS_POLYGON))
        parts.push_back(clone(polygon));
    return collect(GEOS_MULTIPOLYGON, std::move(parts));
}

std::vector<Point> coordinates(const GEOSGeometry* geometry) {
    const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context(), geometry);
    unsigned size = 0;
    if (sequence == nullptr || GEOSCoordSeq_getSize_r(context(), sequence, &size) == 0)
        fail();
    std::vector<Point> points(size);
    GEOSContextHandle_t handle = context();
    for (unsigned k = 0; k < size; ++k)
        GEOSCoordSeq_getXY_r(handle, sequence, k, &points[k].x, &points[k].y);
    return points;
}

std::vector<std::vector<Point>> orientedRings(const GEOSGeometry* geometry) {
    std::vector<std::vector<Point>> rings;
    for (const GEOSGeometry* polygon : members(geometry, GEOS_POLYGON)) {
        rings.push_back(oriented(GEOSGetExteriorRing_r(context(), polygon), true));
        for (int k = 0, holes = GEOSGetNumInteriorRings_r(context(), polygon); k < holes; ++k) {
            const GEOSGeometry* hole = GEOSGetInteriorRingN_r(context(), polygon, k);
            if (!isEmpty(hole))
                rings.push_back(oriented(hole, false));
        }
    }
    return rings;
}

bool isEmpty(const GEOSGeometry* geometry) {
    return GEOSisEmpty_r(context(), geometry) != 0;
}

bool isValid(const GEOSGeometry* geometry) {
    return GEOSisValid_r(context(), geometry) == 1;
}

bool intersects(const Prepared& prepared, Point at) {
    return GEOSPreparedIntersects_r(context(), prepared.get(), point(at).get()) == 1;
}

} // namespace facilitycover::geos
