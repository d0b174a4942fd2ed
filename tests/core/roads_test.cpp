#include "geometry/geodesy.h"
#include "support/regions.h"
#include "support/streets.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class RoadsTest : public QObject {
    Q_OBJECT

private slots:
    void linesJoinAtSharedVerticesAndNowhereElse() {
        const Street main{{{0, 0}, {50, 0}, {100, 0}}};
        VERIFY_NEAR(assessSites(studyOf({main, {{{50, -70}, {50, 0}, {50, 10}}}}), {{0, 0}}).radius, 120,
                    1e-9);
        const Study bridge = studyOf({main, {{{40, -70}, {40, 10}}}});
        QCOMPARE(bridge.pieceCount(), 2);
        VERIFY_NEAR(measureService(bridge, assessSites(bridge, {{0, 0}})).unreachedWeight, 80, 1e-9);
    }

    void twinSegmentsAreOneWithTheLeastCostEachWay() {
        const Study study = studyOf({along(0, 100, 0, {50, 30}), along(100, 0, 0, {50, 10, true, false})});
        VERIFY_NEAR(study.roadLength(), 100, 1e-9);
        VERIFY_NEAR(assessSites(study, {{0, 0}}).radius, 30, 1e-9);
        VERIFY_NEAR(assessSites(study, {{100, 0}}).radius, 10, 1e-9);
    }

    void lengthsAreGeodesics() {
        for (const double degrees : {0.001, 0.2, 3.0}) {
            const double metres = geodesic({10, 60}, {10 + degrees, 60 + degrees}).metres;
            const std::vector<Street> road{{{{10, 60}, {10 + degrees, 60 + degrees}}, {80}}};
            VERIFY_NEAR(assessSites(onEarth(road), {{10, 60}}).radius / metres, 1, 1e-8);
            VERIFY_NEAR(assessSites(onEarth(road, "EPSG:4326", {Strategy::Fastest}), {{10, 60}}).radius,
                        metres / 1000 / 80 * 60, 1e-5);
        }
    }

    void smallPiecesAndLinksBetweenPiecesAreStrays() {
        const std::vector<Street> streets{along(0, 1000), along(1000, 1100, 0, oneWay), along(0, 5, 400),
                                          along(0, 20, 800)};
        const Study study = studyOf(streets);
        QCOMPARE(study.strayCount(), 2);
        VERIFY_NEAR(study.strayLength(), 105, 1e-9);
        QVERIFY(study.strays()[0].isLink && !study.strays()[1].isLink);
        QCOMPARE(study.pieceCount(), 2);

        const Study islet = studyOf(streets, {}, Region::inPlane({boxOf(-10, 390, 10, 410)}));
        QCOMPARE(islet.strayCount(), 0);
        VERIFY_NEAR(placeFacilities(islet, 1).radius, 2.5, 1e-4);
        QCOMPARE(causeOf([] { studyOf({along(0, 10, 0, oneWay)}); }), Error::Cause::BrokenRoads);
    }

    void legsGoToOpenRoadsAndCount() {
        const Study study =
            studyOf({along(0, 100), {{{100, 0}, {100, 30}, {0, 30}}, motorway}}, {{{20, 29}}});
        const Cover cover = assessSites(study, {{50, -4}});
        VERIFY_NEAR(cover.radius, 4 + 30 + 29, 1e-9);
        const Service service = measureService(study, cover);
        VERIFY_NEAR(service.trips[0].leg, 29, 1e-9);
        QCOMPARE(service.longLegs, 0);
        QCOMPARE(measureService(study, placeFacilities(study, 1)).longLegs, 1);

        Scope hut;
        hut.demand = std::make_shared<std::vector<DemandPoint>>(1, DemandPoint{{0, 0.001}});
        VERIFY_NEAR(
            assessSites(onEarth({along(0, 0.01)}, "EPSG:4326", {Strategy::Fastest}, hut), {{0, 0}}).radius,
            geodesic({0, 0}, {0, 0.001}).metres / 5000 * 60, 1e-7);
    }

    void aPointWithinACentimetreOfAVertexIsAtIt() {
        const std::vector<Street> ring{{{{0, 0}, {0.01, 0}, {0.01, 0.01}, {0, 0}}, oneWay}};
        Scope scope;
        scope.demand = std::make_shared<std::vector<DemandPoint>>(1, DemandPoint{{0.01, 0}});
        const Study study = onEarth(ring, "EPSG:4326", {}, scope);
        QVERIFY(assessSites(study, {{0.01, 8e-8}}).radius < 0.01);
        QVERIFY(assessSites(study, {{0.01, 1e-7}}).radius > 3000);
    }

    void theRadiusIsExactBetweenJunctionsAndNoFerryIsServed() {
        const Cover ring = assessSites(studyOf({{{{0, 0}, {30, 0}, {30, 40}, {0, 0}}}}), {{0, 0}});
        VERIFY_NEAR(ring.radius, 60, 1e-9);
        VERIFY_NEAR(ring.worst.y, 30, 1e-9);
        const Study coast = studyOf({along(0, 100), along(100, 900, 0, ferry)});
        const Cover cover = assessSites(coast, {{0, 0}});
        VERIFY_NEAR(cover.radius, 100, 1e-9);
        const Service service = measureService(coast, cover, 25);
        VERIFY_NEAR(service.servedWeight / service.weight, 0.25, 1e-8);
    }

    void farPointsAndIslandersAreUnreached() {
        const std::vector<Street> streets{along(0, 10000), along(0, 50, 300), along(1000, 1050, 200)};
        const Study study =
            studyOf(streets, {{{10, 290}, 2}, {{1010, 190}, 3}, {{3000, 290}, 5}, {{0, -5001}, 7}});
        const Cover cover = assessSites(study, {{0, 0}});
        VERIFY_NEAR(cover.radius, 3290, 1e-9);
        const Service service = measureService(study, cover);
        QCOMPARE(service.unreachedWeight, 9.0);
        VERIFY_NEAR(service.mean.value(), (3 * 1200 + 5 * 3290) / 8.0, 1e-9);
        QCOMPARE(causeOf([&] { assessSites(study, {{0, 0}, {0, 6000}}); }), Error::Cause::OffRoad);
        QCOMPARE(causeOf([&] { assessSites(study, {{0, 0}, {0, 300}}); }), Error::Cause::BrokenRoads);
        const Study mainland = studyOf(streets, {}, Region::inPlane({boxOf(0, -10, 9000, 10)}));
        QCOMPARE(assessSites(mainland, {{0, 0}, {0, 300}}).strandedSites, 1);
    }

    void toleranceJoinsEndsThatNearlyTouch() {
        // An undershoot, an end on a road without a vertex, and four ends that all miss each other.
        const std::vector<Street> streets{
            along(0, 200),          {{{50, 0.3}, {50, 100}}},     {{{120, 0}, {120, 100}}},
            along(200.1, 400),      {{{200.3, 0.4}, {200, 100}}}, {{{200.3, 0.5}, {300, 100}}},
            {{{80, -50}, {80, 50}}}};
        const Network loose = Network::inPlane(linesOf(streets));
        QVERIFY(loose.facts().nearMisses >= 5);
        RoadOptions options;
        options.tolerance = loose.facts().nearMissTolerance;
        QVERIFY(options.tolerance < 1);
        options.tolerance = 0.6;
        const Study study = studyOf(streets, {}, {}, options);
        QCOMPARE(study.pieceCount(), 2); // the bridge stays one
        QCOMPARE(study.scope().roads->facts().nearMisses, 0);
        VERIFY_NEAR(assessSites(study, {{0, 0}}).radius, 400, 1e-6);
    }

    void toleranceMakesNoJunctionOfABridge() {
        RoadOptions options;
        options.tolerance = 5;
        const std::vector<Street> streets{{{{0, 0}, {1000, 0}, {1000, 500}, {500, 500}, {500, 4}}},
                                          {{{500, 4}, {500, -4}}},
                                          {{{500, -4}, {500, -100}}}};
        VERIFY_NEAR(assessSites(studyOf(streets, {}, {}, options), {{0, 0}}).radius, 2600, 1e-9);
    }

    void roadsCrossTheAntimeridian() {
        const double radius = placeFacilities(onEarth(gridAt({9.97, -17}, 0.06, 8)), 4).radius;
        VERIFY_NEAR(placeFacilities(onEarth(gridAt({179.97, -17}, 0.06, 8)), 4).radius / radius, 1, 1e-4);
        Scope scope;
        scope.region = Region::onGround({boxOf(179.995, -18, 180, -16), boxOf(-180, -18, -179.995, -16)},
                                        Crs("EPSG:4326"));
        const Study split =
            onEarth({along(179.99, 180, -17), along(-180, -179.99, -17)}, "EPSG:4326", {}, scope);
        VERIFY_NEAR(placeFacilities(split, 1).radius, geodesic({0, -17}, {0.005, -17}).metres, 0.02);

        const Study across = onEarth({{{{179.9, -17}, {179.95, -17}, {-179.9, -17}, {-179.7, -17}}}});
        const Cover cover = placeFacilities(across, 3);
        Polyline points = positionsOf(cover);
        for (const ServedRoad& road : measureService(across, cover, {}, Detail::Roads).roads) {
            QVERIFY(std::abs(road.line.front().x - road.line.back().x) < 1);
            points.insert(points.end(), road.line.begin(), road.line.end());
        }
        for (const Point point : points)
            QVERIFY(std::abs(point.x) <= 180);
    }

    void nonsenseIsRefused() {
        QCOMPARE(causeOf([] { linesOf({along(0, 1, 0, {0})}); }), Error::Cause::BadArgument);
        QCOMPARE(causeOf([] { linesOf({along(0, 1, 0, {50, -1})}); }), Error::Cause::BadArgument);
        QCOMPARE(causeOf([] { linesOf({along(0, infinity)}); }), Error::Cause::BadGeometry);
        QCOMPARE(causeOf([] { studyOf({along(3, 3)}); }), Error::Cause::EmptyRegion);
        QCOMPARE(causeOf([] { studyOf({along(0, 1)}, {}, {}, {Strategy::Fastest}); }),
                 Error::Cause::BadArgument);
        QCOMPARE(causeOf([] { onEarth({along(0, 1, 500000)}); }), Error::Cause::OutsideCrs);
        QCOMPARE(causeOf([] { studyOf({along(0, 1)}, {}, Region::inPlane({boxOf(5, 5, 6, 6)})); }),
                 Error::Cause::EmptyRegion);
        Options paper;
        paper.method = Method::Lebedev;
        QCOMPARE(causeOf([&] { placeFacilities(studyOf({along(0, 1)}), 1, {}, paper); }),
                 Error::Cause::BadArgument);
    }
};

QTEST_APPLESS_MAIN(RoadsTest)
#include "roads_test.moc"
