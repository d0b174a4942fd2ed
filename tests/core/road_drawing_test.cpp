#include <facilitycover/road_drawing.h>

#include "drawing/rings.h"
#include "geometry/geodesy.h"
#include "region/overlay.h"
#include "region/sheet.h"
#include "support/maps.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

using Roads = std::vector<ServedRoad>;

Random seeded() {
    return Random(qEnvironmentVariableIntValue("SEED"));
}

/// Measures by geodesics, and shares nothing with the drawing but the CRS.
class Surveyor {
public:
    explicit Surveyor(const Region& region) {
        if (region.crs())
            sheet_.emplace(region.data());
    }

    bool isPlace(Point point) const { return !sheet_ || sheet_->trueGround(point); }
    double apart(Point a, Point b) const {
        return sheet_ ? geodesic(*sheet_->ground(a), *sheet_->ground(b)).metres : distance(a, b);
    }

    /// To the roads of one site, or of any.
    double toRoads(Point point, const Roads& roads, std::optional<int> site = {}) const {
        double least = infinity;
        for (const ServedRoad& road : roads)
            if (site ? road.site == *site : road.site >= 0)
                for (std::size_t k = 1; k < road.line.size(); ++k)
                    least = toSegment(point, road.line[k - 1], road.line[k], least);
        return least;
    }

    /// Empty where the map does not show it.
    std::optional<Point> away(Point from, double length, double azimuth) const {
        if (!sheet_)
            return from + Point{std::sin(azimuth * degree), std::cos(azimuth * degree)} * length;
        std::optional<Point> point = sheet_->place(travel(*sheet_->ground(from), {length, azimuth}));
        if (const double period = sheet_->period(); point && period > 0) {
            point->x -= period * std::floor((point->x - sheet_->window().low.x) / period);
            return sheet_->window().holds(*point) ? point : std::nullopt;
        }
        return point;
    }

private:
    double toSegment(Point point, Point a, Point b, double least) const {
        const Point middle = between(a, b, 0.5);
        if (apart(point, middle) - apart(a, middle) - apart(middle, b) > least)
            return least;
        for (int k = 0; k < 40; ++k) {
            const Point near = between(a, b, 0.4), far = between(a, b, 0.6);
            apart(point, near) < apart(point, far) ? b = far : a = near;
        }
        return std::min(least, apart(point, a));
    }

    std::optional<Sheet> sheet_;
};

/// Roads that wander about the region. Each changes its site half way, and some have none.
Roads wandering(const Region& region, int count, int sites, Random& random) {
    const Figure land(region.wkb());
    const double stride = 0.02 * std::sqrt(mapArea(land.geometry.get()));
    Roads roads;
    for (Point at : pointsWithin(region, count, random)) {
        double heading = random.uniform(0, 2 * pi);
        for (int half = 0; half < 2; ++half) {
            ServedRoad road{{at}, random.below(sites + 1) - 1};
            for (int k = 0; k < 5; ++k) {
                heading += 0.5 * random.bell();
                const Point next = at + Point{std::cos(heading), std::sin(heading)} * stride;
                if (land.holds(next))
                    road.line.push_back(at = next);
            }
            if (road.line.size() > 1)
                roads.push_back(road);
        }
    }
    return roads;
}

/// A town of square blocks, a road to each side, each served by the site of its stripe.
Roads blocks(int across, double side, int sites) {
    Roads roads;
    for (int i = 0; i < across; ++i) {
        for (int j = 0; j <= across; ++j) {
            roads.push_back({{{i * side, j * side}, {(i + 1) * side, j * side}}, i * sites / across});
            roads.push_back({{{j * side, i * side}, {j * side, (i + 1) * side}},
                             std::min(j, across - 1) * sites / across});
        }
    }
    return roads;
}

Point pointOn(const ServedRoad& road, Random& random) {
    const int k = random.below(sizeOf(road.line) - 1);
    return between(road.line[k], road.line[k + 1], random.uniform());
}

double areaOf(const Wkb& wkb) {
    return mapArea(Figure(wkb).geometry.get());
}

void checkBuffers(const Region& region, const Roads& roads, int sites, double margin, Random& random) {
    const Surveyor surveyor(region);
    const std::vector<Wkb> buffers = drawRoadBuffers(region, roads, sites, margin);
    QCOMPARE(sizeOf(buffers), sites);
    for (int site = 0; site < sites; ++site) {
        const Figure buffer(buffers[site]);
        QVERIFY(buffer.isValidMultipolygon());
        for (const ServedRoad& road : roads) {
            for (int k = 0; road.site == site && k < 30; ++k) {
                const auto near = surveyor.away(pointOn(road, random), 0.99 * margin, random.uniform(0, 360));
                QVERIFY2(!near || buffer.holds(*near), textOf(*near).c_str());
            }
        }
        const std::vector<Line> rings = geos::orientedRings(buffer.geometry.get());
        for (int k = 0; k < 20 && !rings.empty(); ++k) {
            const Point edge = pointOn({rings[random.below(sizeOf(rings))]}, random);
            QVERIFY2(!surveyor.isPlace(edge) || surveyor.toRoads(edge, roads, site) <= 1.02 * margin,
                     textOf(edge).c_str());
        }
    }
}

void checkTiling(const Region& region, const std::vector<Piece>& zones) {
    std::vector<geos::Geometry> shapes;
    double sum = 0;
    for (const Piece& zone : zones) {
        QVERIFY(Figure(zone.shape).isValidMultipolygon());
        sum += areaOf(zone.shape);
        shapes.push_back(Figure(zone.shape).geometry);
    }
    VERIFY_NEAR(sum / areaOf(region.wkb()), 1, 1e-7);
    VERIFY_NEAR(mapArea(unite(std::move(shapes)).get()) / sum, 1, 1e-7);
}

} // namespace

class RoadDrawingTest : public QObject {
    Q_OBJECT

    static void addCases() {
        QTest::addColumn<int>("index");
        for (int k = 0; k < static_cast<int>(std::size(cases)); ++k)
            QTest::newRow(cases[k].name) << k;
    }

private slots:
    void buffersHoldTheMarginAndLittleMore_data() { addCases(); }
    void buffersHoldTheMarginAndLittleMore() {
        QFETCH(int, index);
        const Region region = regionOf(cases[index].crs, cases[index].wkt);
        Random random = seeded().fork(index);
        const Roads roads = wandering(region, 6, 2, random);
        const double stride = Surveyor(region).apart(roads[0].line[0], roads[0].line[1]);
        for (const double share : {0.02, 0.7})
            checkBuffers(region, roads, 2, std::min(share * stride, 1e5), random);
    }

    void zonesTileAndGoToTheNearestRoad_data() { addCases(); }
    void zonesTileAndGoToTheNearestRoad() {
        QFETCH(int, index);
        const Region region = regionOf(cases[index].crs, cases[index].wkt);
        const Surveyor surveyor(region);
        Random random = seeded().fork(index);
        const int sites = 4;
        const Roads roads = wandering(region, 10, sites, random);
        const std::vector<Piece> zones = drawRoadZones(region, roads, sites);
        checkTiling(region, zones);
        double area = 0;
        std::vector<double> detours;
        for (int site = 0; site < sites; ++site) {
            area += zones[site].area;
            const Figure zone(zones[site].shape);
            const double slack = region.crs() ? 2 : 1e-3;
            Roads others = roads;
            for (ServedRoad& road : others)
                road.site = road.site == site ? -1 : road.site;
            for (const ServedRoad& road : roads)
                for (int k = 0; road.site == site && k < 20; ++k)
                    if (const Point on = pointOn(road, random);
                        !zone.holds(on) && Figure(region.wkb()).holds(on))
                        QVERIFY2(surveyor.toRoads(on, others) < slack, textOf(on).c_str());
            // A zone is at its worst along its edge.
            const std::vector<Line> rings = geos::orientedRings(zone.geometry.get());
            for (int k = 0; k < 20 && !rings.empty(); ++k) {
                const Point edge = pointOn({rings[random.below(sizeOf(rings))]}, random);
                if (surveyor.isPlace(edge))
                    detours.push_back((surveyor.toRoads(edge, roads, site) - slack) /
                                      surveyor.toRoads(edge, roads));
            }
        }
        std::sort(detours.begin(), detours.end());
        QVERIFY(detours.back() < 1.5 && detours[detours.size() * 9 / 10] < 1.05);
        Cover one;
        one.sites = {{roads[0].line[0]}};
        VERIFY_NEAR(area / drawZones(region, one)[0].area, 1, 1e-5);
    }

    void roadsCrossTheAntimeridianAndThePole() {
        Random random = seeded();
        const Region region = onGround(wholeEarth);
        checkBuffers(region, {{{{179.9, 65}, {180, 65.01}}, 0}, {{{-180, -17}, {-179.9, -17}}, 0}}, 1, 100,
                     random);
        checkBuffers(region, {{{{40, -89.98}, {40, -90}}, 0}, {{{0, 89.999}, {90, 89.999}}, 0}}, 1, 100,
                     random);
        checkBuffers(region, {{{{10, 50}, {11, 51}}, 0}}, 1, 6e6, random);

        const Roads across{{{{179.99, 0}, {-179.99, 0}}, 0}, {{{0, 1}, {0, 2}}, 1}};
        const Figure buffer(drawRoadBuffers(region, across, 2, 100)[0]);
        QVERIFY(buffer.holds({179.999, 0}) && buffer.holds({-179.999, 0}) && !buffer.holds({0, 0}));
        QVERIFY(Figure(drawRoadZones(region, across, 2)[1].shape).holds({0, 0}));
    }

    void aLongRoadHasFewVertices() {
        const Region region =
            onGround("POLYGON((4e5 55e5,6e5 55e5,6e5 56e5,4e5 56e5,4e5 55e5))", "EPSG:32633");
        Polyline line;
        for (int k = 0; k <= 1000; ++k)
            line.push_back({45e4 + 80 * k, 551e4 + 60 * k});
        const std::vector<Piece> gaps = drawRoadGaps(region, {{line[0], line[0]}, line, {{5e5, 559e4}}}, 100);
        QCOMPARE(sizeOf(gaps), 2);
        VERIFY_NEAR(gaps[0].area / (1e5 * 200), 1, 0.015);
        VERIFY_NEAR(gaps[1].area / (pi * 100 * 100), 1, 0.015);
        QVERIFY(gaps[0].shape.size() < 80 * sizeof(Point));
    }

    void aGridOfRoadsKeepsItsBlocks() {
        const Region region = inPlane("POLYGON((0 0,12 0,12 12,0 12,0 0))");
        Roads roads = blocks(12, 1, 1);
        roads.insert(roads.end(), {roads[5], {{{3, 3}, {0, 3}}, 0}}); // roads that lie on others
        const Figure buffer(drawRoadBuffers(region, roads, 1, 0.1)[0]);
        QVERIFY(buffer.isValidMultipolygon());
        QCOMPARE(sizeOf(geos::orientedRings(buffer.geometry.get())), 1 + 144);
        VERIFY_NEAR(mapArea(buffer.geometry.get()) / (square(12.2) - 144 * square(0.8)), 1, 0.01);
        QCOMPARE(
            sizeOf(geos::orientedRings(Figure(drawRoadBuffers(region, roads, 1, 0.5)[0]).geometry.get())), 1);

        roads = blocks(12, 1, 3);
        const std::vector<Piece> zones = drawRoadZones(region, roads, 3);
        checkTiling(region, zones);
        VERIFY_NEAR(zones[0].area, 48 - 12 * 0.25, 0.3); // less a triangle of each block at its border
    }

    void carriagewaysSideBySideKeepTheirZones() {
        const Region region =
            onGround("POLYGON((5e5 55e5,52e4 55e5,52e4 552e4,5e5 552e4,5e5 55e5))", "EPSG:32633");
        Roads roads;
        for (const int lane : {0, 1, 2})
            roads.push_back({{{501e3, 5501e3 + 5 * lane}, {519e3, 5507e3 + 5 * lane}}, lane % 2});
        const std::vector<Piece> zones = drawRoadZones(region, roads, 2);
        checkTiling(region, zones);
        Random random = seeded();
        for (const ServedRoad& road : roads) {
            const Figure zone(zones[road.site].shape);
            for (int k = 0; k < 500; ++k)
                QVERIFY(zone.holds(pointOn(road, random)));
        }
        QVERIFY(zones[1].shape.size() < 400 * sizeof(Point));
    }

    void aTangleIsDrawnAlikeOnAnyNumberOfThreads() {
        const Region region = inPlane("POLYGON((-1 -1,1 -1,1 1,-1 1,-1 -1))");
        Random random = seeded();
        const auto node = [&] {
            const double angle = 2 * pi * random.below(60) / 60;
            return Point{std::cos(angle), std::sin(angle)};
        };
        Roads roads;
        for (int k = 0; k < 90; ++k)
            roads.push_back({{node(), node()}, k % 3});
        checkBuffers(region, roads, 3, 1e-3, random);
        Options one, many;
        one.threads = 1;
        many.threads = 5;
        QVERIFY(drawRoadBuffers(region, roads, 3, 0.01, one) ==
                drawRoadBuffers(region, roads, 3, 0.01, many));
        const std::vector<Piece> zones = drawRoadZones(region, roads, 3, one);
        const std::vector<Piece> again = drawRoadZones(region, roads, 3, many);
        for (int site = 0; site < 3; ++site)
            QVERIFY(zones[site].shape == again[site].shape &&
                    Figure(zones[site].shape).isValidMultipolygon());
    }

    void whatHasNoRoadsHasNoShape() {
        const Region region = inPlane(unitSquare);
        const Roads roads{{{{0.1, 0.1}, {0.2, 0.1}}, 1}, {{{0.8, 0.8}, {0.9, 0.8}}, -1}};
        const std::vector<Wkb> buffers = drawRoadBuffers(region, roads, 3, 0.05);
        QVERIFY(buffers[0].empty() && buffers[2].empty() && !Figure(buffers[1]).holds({0.85, 0.8}));
        const std::vector<Piece> zones = drawRoadZones(region, roads, 3);
        QVERIFY(zones[0].shape.empty() && zones[2].shape.empty());
        VERIFY_NEAR(zones[1].area, 1, 1e-12);
        QVERIFY(drawRoadZones(region, {}, 1).at(0).shape.empty());
        QVERIFY(drawRoadBuffers(region, roads, 3, 0).at(1).empty());
        QVERIFY(drawRoadGaps(region, {}, 1).empty() && drawRoadGaps(region, {roads[0].line}, 0).empty());
    }

    void badRequestsAreRefusedAndRunsCancelled() {
        const Region region = inPlane(unitSquare);
        const Roads roads = blocks(4, 0.25, 2);
        for (const double margin : {-1.0, 1e-14, infinity, std::nan("")})
            QCOMPARE(causeOf([&] { drawRoadBuffers(region, roads, 2, margin); }), Error::Cause::BadArgument);
        QCOMPARE(causeOf([&] { drawRoadZones(region, roads, 1); }), Error::Cause::BadArgument);
        QCOMPARE(causeOf([&] {
                     drawRoadZones(region, {{{{0, 0}, {infinity, 0}}, 0}}, 1);
                 }),
                 Error::Cause::BadGeometry);
        Options options;
        options.cancelled = [] { return true; };
        QVERIFY_EXCEPTION_THROWN(drawRoadBuffers(region, roads, 2, 0.1, options), Cancelled);
        QVERIFY_EXCEPTION_THROWN(drawRoadZones(region, roads, 2, options), Cancelled);
        QVERIFY_EXCEPTION_THROWN(drawRoadGaps(region, {roads[0].line}, 0.1, options), Cancelled);
    }
};

QTEST_APPLESS_MAIN(RoadDrawingTest)
#include "road_drawing_test.moc"
