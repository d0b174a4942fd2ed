#include "region/overlay.h"

#include "base/cancellation.h"

namespace facilitycover {
namespace {

struct Placed {
    std::size_t index = 0;
    Box box;
};
using Iterator = std::vector<Placed>::iterator;

/// Below this many vertices, an overlay costs less than narrowing the shape first.
constexpr int fewVertices = 64;
/// The margin of a narrowed shape, as a share of its extent. It is no round number, so that the new edges
/// pass through no vertex.
constexpr double narrowingMargin = 0.0137035999;

std::vector<Placed> placeAll(const std::vector<geos::Geometry>& shapes) {
    std::vector<Placed> placed;
    for (std::size_t k = 0; k < shapes.size(); ++k)
        if (!geos::isEmpty(shapes[k].get()))
            placed.push_back({k, boxOf(shapes[k].get())});
    return placed;
}

Box boxAround(Iterator begin, Iterator end) {
    Box box;
    std::for_each(begin, end, [&](const Placed& shape) { box.add(shape.box); });
    return box;
}

/// Puts the shapes on one side of the map before the returned middle, and those on the other side after it.
Iterator halve(Iterator begin, Iterator end) {
    const Box box = boxAround(begin, end);
    const auto axis = box.width() > box.height() ? &Point::x : &Point::y;
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, [axis](const Placed& a, const Placed& b) {
        return std::pair(a.box.middle().*axis, a.index) < std::pair(b.box.middle().*axis, b.index);
    });
    return middle;
}

geos::Geometry uniteRange(std::vector<geos::Geometry>& shapes, Iterator begin, Iterator end,
                          const std::function<bool()>& cancelled) {
    if (end - begin == 1)
        return std::move(shapes[begin->index]);
    const auto middle = halve(begin, end);
    const geos::Geometry first = uniteRange(shapes, begin, middle, cancelled);
    const geos::Geometry second = uniteRange(shapes, middle, end, cancelled);
    checkCancelled(cancelled);
    return geos::own(GEOSUnion_r(geos::context(), first.get(), second.get()));
}

/// The box around the whole of each edge whose own box meets this one.
Box aroundEdges(const GEOSGeometry* shape, const Box& box) {
    Box grown;
    for (const GEOSGeometry* polygon : geos::members(shape, GEOS_POLYGON)) {
        if (!box.meets(boxOf(polygon)))
            continue;
        for (const Line& ring : geos::orientedRings(polygon)) {
            for (std::size_t k = 1; k < ring.size(); ++k) {
                Box edge{ring[k], ring[k]};
                edge.add(ring[k - 1]);
                if (edge.meets(box))
                    grown.add(edge);
            }
        }
    }
    return grown;
}

/// A smaller shape that is the same within the box; null when that would gain nothing. It keeps the `edges`
/// whole, since a shortened one would cross a cutter at a slightly different place for each of the two
/// cutters that share the crossing.
geos::Geometry narrowed(const GEOSGeometry* shape, const Box& box, Box edges) {
    if (GEOSGetNumCoordinates_r(geos::context(), shape) < fewVertices)
        return nullptr;
    edges.add(box);
    const Box kept = edges.grown(narrowingMargin * box.extent());
    if (kept.holds(boxOf(shape)))
        return nullptr;
    return geos::own(
        GEOSClipByRect_r(geos::context(), shape, kept.low.x, kept.low.y, kept.high.x, kept.high.y));
}

void cutRange(const GEOSGeometry* subject, const std::vector<geos::Geometry>& cutters, Iterator begin,
              Iterator end, std::vector<geos::Geometry>& parts, const std::function<bool()>& cancelled) {
    checkCancelled(cancelled);
    const Box box = boxAround(begin, end), edges = aroundEdges(subject, box);
    if (!edges.meets(box)) {
        if (geos::isEmpty(subject) || !geos::intersects(geos::prepare(subject), box.middle()))
            return;
        for (auto whole = begin; whole != end; ++whole) {
            parts[whole->index] = geos::polygonsOf(cutters[whole->index].get());
            GEOSNormalize_r(geos::context(), parts[whole->index].get()); // clockwise, as an overlay leaves it
        }
        return;
    }
    const geos::Geometry near = narrowed(subject, box, edges);
    if (near)
        subject = near.get();
    if (end - begin == 1) {
        parts[begin->index] = commonGround(subject, cutters[begin->index].get());
        return;
    }
    const auto middle = halve(begin, end);
    cutRange(subject, cutters, begin, middle, parts, cancelled);
    cutRange(subject, cutters, middle, end, parts, cancelled);
}

} // namespace

geos::Geometry commonGround(const GEOSGeometry* a, const GEOSGeometry* b) {
    return geos::polygonsOf(geos::own(GEOSIntersection_r(geos::context(), a, b)).get());
}

geos::Geometry difference(const GEOSGeometry* from, const GEOSGeometry* taken) {
    return geos::own(GEOSDifference_r(geos::context(), from, taken));
}

geos::Geometry unite(std::vector<geos::Geometry> shapes, const std::function<bool()>& cancelled) {
    std::vector<Placed> placed = placeAll(shapes);
    if (placed.empty())
        return multipolygonOf({});
    geos::Geometry united = uniteRange(shapes, placed.begin(), placed.end(), cancelled);
    if (GEOSGeomTypeId_r(geos::context(), united.get()) == GEOS_MULTIPOLYGON)
        return united;
    return geos::polygonsOf(united.get());
}

geos::Geometry uniteIfTouching(std::vector<geos::Geometry> polygons, const std::function<bool()>& cancelled) {
    const bool single = polygons.size() <= 1;
    geos::Geometry together = multipolygonOf(std::move(polygons));
    if (single || geos::isValid(together.get()))
        return together;
    std::vector<geos::Geometry> copies;
    for (const GEOSGeometry* part : geos::members(together.get(), GEOS_POLYGON))
        copies.push_back(geos::clone(part));
    return unite(std::move(copies), cancelled);
}

geos::Geometry narrowedTo(const GEOSGeometry* polygons, const Box& box) {
    return box.extent() > 0 ? narrowed(polygons, box, box) : nullptr;
}

std::vector<geos::Geometry> cutOut(const GEOSGeometry* subject, const std::vector<geos::Geometry>& cutters,
                                   const std::function<bool()>& cancelled) {
    std::vector<geos::Geometry> parts(cutters.size());
    for (geos::Geometry& part : parts)
        part = multipolygonOf({});
    std::vector<Placed> placed = placeAll(cutters);
    if (!placed.empty())
        cutRange(subject, cutters, placed.begin(), placed.end(), parts, cancelled);
    return parts;
}

} // namespace facilitycover
