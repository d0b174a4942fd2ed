#include "drawing/rings.h"

#include "drawing/box_tree.h"

namespace facilitycover {

bool areApart(const std::vector<Line>& rings) {
    std::vector<geos::Geometry> lines;
    lines.reserve(rings.size());
    for (const Line& ring : rings)
        lines.push_back(lineOf(ring));
    return GEOSisSimple_r(geos::context(), geos::collect(GEOS_MULTILINESTRING, std::move(lines)).get()) == 1;
}

geos::Geometry leftOf(std::vector<Line> rings) {
    struct Polygon {
        std::vector<Line> rings;
        double area = 0;
        geos::Geometry shell = nullptr;
        geos::Prepared inside = nullptr;

        bool holds(Point point) {
            if (!shell) {
                shell = polygonOf(rings.front());
                inside = geos::prepare(shell.get());
            }
            return geos::intersects(inside, point);
        }
    };
    std::vector<Polygon> polygons;
    std::vector<Box> boxes;
    std::vector<Line> holes;
    for (Line& ring : rings) {
        const double area = signedArea(ring);
        if (area > 0) {
            boxes.push_back(boxOf(ring));
            polygons.push_back({{}, area});
        }
        (area > 0 ? polygons.back().rings : holes).push_back(std::move(ring));
    }

    const BoxTree tree(boxes);
    for (Line& hole : holes) {
        Polygon* smallest = nullptr;
        tree.meeting({hole.front(), hole.front()}, [&](int index) {
            Polygon& polygon = polygons[index];
            if ((!smallest || polygon.area < smallest->area) && polygon.holds(hole.front()))
                smallest = &polygon;
        });
        if (!smallest)
            return nullptr;
        smallest->rings.push_back(std::move(hole));
    }
    std::vector<geos::Geometry> parts;
    parts.reserve(polygons.size());
    for (const Polygon& polygon : polygons)
        parts.push_back(polygonWithHoles(polygon.rings));
    return multipolygonOf(std::move(parts));
}

} // namespace facilitycover
