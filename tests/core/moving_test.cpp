#include <facilitycover/arcs.h>
#include <facilitycover/rule_mover.h>

#include "region/figures.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

Wkb wkbOfBox(const Box& box) {
    return geos::write(polygonOf(box.ring()).get());
}

Transformation way(const std::string& from, const std::string& to, Point at) {
    return Transformation::best(Crs(from), Crs(to), {at});
}

Curve circle(double radius, bool anticlockwise) {
    const double up = anticlockwise ? radius : -radius;
    return {{{{radius, 0}, {0, up}, {-radius, 0}, {0, -up}, {radius, 0}}, true}};
}

/// The least and the greatest distance of a line from the origin.
std::pair<double, double> radiiOf(const Line& line) {
    double least = infinity, greatest = 0;
    for (std::size_t k = 1; k < line.size(); ++k) {
        const Vec3 a{line[k - 1].x, line[k - 1].y}, b{line[k].x, line[k].y};
        least = std::min(least, std::sqrt(squaredDistanceToSegment({}, a, b)));
        greatest = std::max(greatest, norm(b));
    }
    return {least, greatest};
}

double distanceTo(const Wkb& shape, Point point) {
    double gap = infinity;
    GEOSDistance_r(geos::context(), geos::read(shape).get(), geos::point(point).get(), &gap);
    return gap;
}

} // namespace

class MovingTest : public QObject {
    Q_OBJECT

private slots:
    void arcsErrOnlyToTheSideThatIsAskedFor() {
        for (const ArcSide side : {ArcSide::Outside, ArcSide::Inside}) {
            for (const int turns : {0, 1, 2, 3}) {
                const auto rings =
                    straightenPolygon({circle(100, turns < 2), circle(1, turns % 2 == 0)}, side, 200);
                for (const int ring : {0, 1}) {
                    const double radius = ring == 0 ? 100 : 1;
                    const auto [least, greatest] = radiiOf(rings[ring]);
                    VERIFY_NEAR((ring == 0) == (side == ArcSide::Outside) ? least : greatest, radius, 1e-12);
                    QVERIFY(greatest - least < 1.001 * 5e-8 * 200);
                }
            }
        }
    }

    void aCurveKeepsItsEndsAndItsStraightParts() {
        const Line line = straightenLine({{{{-5, 0}, {-3, 0}, {-1, 0}}, true},
                                          {{{-1, 0}, {0, 1}, {1, 0}}, true},
                                          {{{1, 0}, {4, 0}, {4, 2}}, false}},
                                         1e6);
        QVERIFY(line[0].x == -5 && line[1].x == -3 && line[2].x == -1 && line.back().y == 2);
        const auto [least, greatest] = radiiOf({line.begin() + 2, line.end() - 2});
        VERIFY_NEAR(greatest, 1, 1e-14);
        VERIFY_NEAR(least, 1, 2e-5);
        VERIFY_NEAR(mapArea(polygonOf(straightenLine({{{{1, 0}, {-1, 0}, {1, 0}}, true}}, 2)).get()), pi,
                    1e-6);
    }

    void aLineStaysWhereItIsOnTheGround() {
        const Transformation toGrid = way("EPSG:4326", "EPSG:32633", {15, 50});
        Random random(1);
        for (int k = 0; k < caseCount(20); ++k) {
            const Line ends = randomPoints(random, 2, {15, 50}, 3);
            const Wkb moved =
                Reprojection::forwards(toGrid).geometry(geos::write(lineOf(ends).get())).value();
            for (int sample = 0; sample < 50; ++sample) {
                const Point on = toGrid.forward(between(ends[0], ends[1], random.uniform())).value();
                QVERIFY(distanceTo(moved, on) < 1.1 * Reprojection::usualStrayMetres);
            }
        }
    }

    void neighboursStillShareTheirBorder() {
        const Reprojection toGrid = Reprojection::forwards(way("EPSG:4326", "EPSG:3035", {15, 50}));
        const auto moved = [&](double south) {
            return geos::read(toGrid.geometry(wkbOfBox({{10, south}, {20, south + 1}})).value());
        };
        const geos::Geometry both = geos::own(GEOSUnion_r(geos::context(), moved(49).get(), moved(50).get()));
        QCOMPARE(sizeOf(geos::orientedRings(both.get())), 1);
        QVERIFY(GEOSTouches_r(geos::context(), moved(49).get(), moved(50).get()) == 1);
    }

    void polygonsAreCutAtTheSeamAndClosedOverAPole() {
        struct Case {
            const char* crs;
            Point middle;
            int parts;
        };
        for (const auto& [crs, middle, parts] :
             {Case{"EPSG:32660", {83e4, 1e6}, 2}, Case{"EPSG:3031", {2e4, 1e4}, 1},
              Case{"EPSG:3413", {7e4, 0}, 1}}) {
            const Transformation toDegrees = way(crs, "EPSG:4326", middle);
            const Box around{middle, middle};
            const Wkb frame =
                geos::write(polygonWithHoles({around.grown(1e5).ring(), around.grown(4e4).ring()}).get());
            const Wkb moved = Reprojection::forwards(toDegrees).geometry(frame).value();
            const geos::Geometry shape = geos::read(moved);
            QVERIFY(geos::isValid(shape.get()) && (Box{{-180, -90}, {180, 90}}.holds(boxOf(shape.get()))));
            QCOMPARE(sizeOf(geos::members(shape.get(), GEOS_POLYGON)), parts);
            Random random(1);
            for (const Point point : randomPoints(random, 200, middle, 1.5e5))
                QCOMPARE(holds(moved, Reprojection::forwards(toDegrees).point(point).value()),
                         holds(frame, point));
        }
    }

    void whatAMapTearsIsRefusedAndWhatHasNoAreaVanishes() {
        const Reprojection toMercator = Reprojection::forwards(way("EPSG:32660", "EPSG:3857", {83e4, 1e6}));
        QVERIFY(!toMercator.geometry(wkbOfBox({{8e5, 1e6}, {9e5, 11e5}})));
        QVERIFY(toMercator.geometry(wkbOfBox({{5e5, 1e6}, {5e5, 1e6}})).value().empty());
    }

    void aWorldwideLayerIsCutAroundTheRegions() {
        const Transformation toDegrees = way("EPSG:32633", "EPSG:4326", {5e5, 55e5});
        const RuleMover mover(toDegrees, {{5e5, 55e5}, {51e4, 551e4}}, {{-180, -80}, {180, 80}});
        QVERIFY(mover.move(wkbOfBox({{-100, 0}, {-90, 10}})).value().empty());
        const std::vector<Wkb> band = mover.move(wkbOfBox({{-170, 45}, {170, 55}})).value();
        QCOMPARE(sizeOf(band), 1);
        for (const double longitude : {-4.0, 15.0, 35.0, 41.0}) {
            const Point place = toDegrees.backward({longitude, 50}).value();
            QCOMPARE(holds(band.front(), place), longitude < 40);
            QCOMPARE(mover.beyondCut(place).has_value(), longitude > 40);
        }
    }

    void moversThatAreAlikeGiveTheSamePieces() {
        const Transformation toDegrees = way("EPSG:32633", "EPSG:4326", {5e5, 55e5});
        const Wkb band = wkbOfBox({{-170, 49}, {170, 50}});
        std::vector<std::pair<RuleMover, std::vector<Wkb>>> kinds;
        Random random(1);
        constexpr int cases = 30;
        for (const Point corner : randomPoints(random, cases, {5e5, 53e5}, 1e5)) {
            const RuleMover mover(toDegrees, Box{corner, corner}.grown(random.uniform(2e3, 4e4)),
                                  {{-170, 49}, {170, 50}});
            const auto alike = std::find_if(kinds.begin(), kinds.end(),
                                            [&](const auto& kind) { return kind.first.movesLike(mover); });
            if (alike == kinds.end())
                kinds.emplace_back(mover, mover.move(band).value());
            else
                QVERIFY(mover.move(band).value() == alike->second);
        }
        // There are three tolerances, and boxes lie west of the 15th meridian, east of it, or across it.
        QVERIFY(sizeOf(kinds) >= 3 && sizeOf(kinds) <= 9);
    }

    void aUnitIsWhatTheCrsSays() {
        VERIFY_NEAR(Crs("EPSG:2263").unitsPerMetre(), 3937.0 / 1200, 1e-12);
        VERIFY_NEAR(Crs("EPSG:4807").unitsPerMetre(), 1e-5, 1e-15);
        VERIFY_NEAR(offsetBetween({179.9, 60}, {-179.9, 60}, 360), 0.1, 1e-12);
    }
};

QTEST_APPLESS_MAIN(MovingTest)
#include "moving_test.moc"
