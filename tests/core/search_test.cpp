#include "support/oracle.h"
#include "support/paper.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class SearchTest : public QObject {
    Q_OBJECT

private slots:
    void findsTheProvedOptimaOfTheSquare() {
        const Region square = inPlane(unitSquare);
        const std::pair<int, double> optima[] = {{1, std::sqrt(0.5)},       {2, std::sqrt(5.0) / 4},
                                                 {3, std::sqrt(65.0) / 16}, {4, std::sqrt(2.0) / 4},
                                                 {5, 0.3261605840},         {7, 1 / (1 + std::sqrt(7.0))}};
        for (const auto& [count, radius] : optima)
            VERIFY_NEAR(placeFacilities(square, count, {}, quick()).radius, radius, 1e-8);
    }

    void beatsThePrintedCovers() {
        for (const PrintedCover& printed : printedCovers())
            QVERIFY(
                placeFacilities(inPlane(printed.wkt), sizeOf(printed.centres), anywhere(), quick()).radius <
                0.99 * printed.radius);
    }

    void coversTheEarthWithRegularSolids() {
        const Region earth = onGround(wholeEarth);
        const std::pair<int, double> solids[] = {
            {1, 20004e3}, {2, 10002e3}, {4, 7842e3}, {6, 6086e3}, {12, 4156e3}};
        for (const auto& [count, radius] : solids) {
            for (const Rules& rules : {Rules(), anywhere()})
                VERIFY_NEAR(placeFacilities(earth, count, rules, quick()).radius, radius, 0.002 * radius);
        }
    }

    void sharesSitesOutAmongIslands() {
        // The unit square needs four sites to match the islets, which take one each.
        const Region islands =
            inPlane("MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((30 0,30.5 0,30.5 .5,30 .5,30 0)),"
                    "((0 50,.001 50,0 50.001,0 50)),((-9 -9,-9.001 -9,-9 -9.001,-9 -9)))");
        VERIFY_NEAR(placeFacilities(islands, 7, {}, quick()).radius, std::sqrt(2.0) / 4, 1e-8);
    }

    void givesEachOfManyLikeIslandsASite() {
        constexpr int side = 16;
        QStringList islands;
        for (int k = 0; k < side * side; ++k)
            islands << QString("((%1 %2,%3 %2,%3 %4,%1 %4,%1 %2))")
                           .arg(3 * (k % side))
                           .arg(3 * (k / side))
                           .arg(3 * (k % side) + 2)
                           .arg(3 * (k / side) + 2);
        const Region region = inPlane("MULTIPOLYGON(" + islands.join(",").toStdString() + ")");
        QVERIFY(placeFacilities(region, side * side, {}, quick()).radius < std::sqrt(2.0) * (1 + 1e-4));
    }

    void sitesAnywhereDoNoWorseThanSitesInside() {
        for (int seed = 0; seed < 24; ++seed) {
            const std::string land = randomLand(Random(seed), {20, 45}, 1 + seed % 3);
            const Region region = seed % 2 == 0 ? onGround(land) : inPlane(land);
            const double inside = placeFacilities(region, 8 + seed, {}, quick()).radius;
            const double free = placeFacilities(region, 8 + seed, anywhere(), quick()).radius;
            QVERIFY2(free <= inside * (1 + 1e-6),
                     qPrintable(QString("seed %1: %2").arg(seed).arg(free / inside)));
        }
    }

    void everyCoverIsTrueAndOnLand() {
        for (int seed = 0; seed < 12; ++seed) {
            const bool ground = seed % 2 == 0;
            const std::string land = randomLand(Random(seed), {175, 50}, 2 + 2 * seed);
            const Region region = ground ? onGround(land) : inPlane(land);
            const Cover cover = placeFacilities(region, 1 + seed, {}, quick());
            QCOMPARE(cover.newSiteCount(), 1 + seed);
            for (const Site& site : cover.sites)
                QVERIFY(holds(region.wkb(), site.position) && site.reach > 0);
            if (ground)
                QVERIFY(sampledRadius(region, positionsOf(cover)) <= cover.radius * (1 + 1e-7));
            else
                VERIFY_NEAR(cover.radius, bruteRadius(region, positionsOf(cover)), 1e-9 * cover.radius);

            Options paper = quick();
            paper.method = Method::Lebedev;
            QVERIFY(cover.radius <= placeFacilities(region, 1 + seed, {}, paper).radius * 1.002);
        }
    }

    void movingOrScalingThePlaneChangesNothing() {
        const auto radiusAt = [](Point centre, double size) {
            return placeFacilities(inPlane(randomLand(Random(3), centre, size)), 4, {}, quick()).radius /
                   size;
        };
        VERIFY_NEAR(radiusAt({6e5, 5e6}, 100), radiusAt({}, 1), 1e-7);
        VERIFY_NEAR(radiusAt({}, 1e-9), radiusAt({}, 1), 1e-7);
    }

    void minimisesOnTheEllipsoid() {
        // From pole to equator the sphere's midpoint is kilometres from the ellipsoid's.
        const Region strip = onGround("POLYGON((0 0,1e-6 0,1e-6 90,0 90,0 0))");
        VERIFY_NEAR(placeFacilities(strip, 1, anywhere(), quick()).radius, 10001965.7293 / 2, 5);
        VERIFY_NEAR(placeFacilities(strip, 3, anywhere(), quick()).radius, 10001965.7293 / 6, 5);
    }

    void sitesWithRoomToSpareStandInTheMiddle() {
        const Region islands = inPlane("MULTIPOLYGON(((0 0,4 0,4 4,0 4,0 0)),((50 0,51 0,51 1,50 1,50 0)))");
        const Cover cover = placeFacilities(islands, 2, {}, quick());
        VERIFY_NEAR(std::min(cover.sites[0].reach, cover.sites[1].reach), std::sqrt(0.5), 1e-6);
    }

    void aSliverTakesItsSitesInARow() {
        const Region sliver = inPlane("POLYGON((0 0,1000 0,1000 1e-6,0 1e-6,0 0))");
        VERIFY_NEAR(placeFacilities(sliver, 25, {}, quick()).radius, 20, 1e-3);
    }

    void manySitesComeNearTheHexagonalLimit() {
        const int count = 500;
        const Cover cover = placeFacilities(inPlane(unitSquare), count, {}, quick());
        const double limit = std::sqrt(2 / (std::sqrt(27.0) * count));
        QVERIFY(cover.radius > limit && cover.radius < 1.05 * limit);
    }
};

QTEST_APPLESS_MAIN(SearchTest)
#include "search_test.moc"
