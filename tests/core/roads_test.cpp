#include "geometry/geodesy.h"
#include "support/regions.h"
#include "support/towns.h"

#include <QTest>

#include <atomic>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

const RoadTraits oneWay{50, {}, true, false};
const RoadTraits motorway{100, {}, true, true, true, false};
const RoadTraits ferry{20, {}, true, true, false, false};

Street along(double from, double to, double y = 0, const RoadTraits& traits = {}) {
    return {{{from, y}, {to, y}}, traits};
}

Wkb boxOf(double west, double south, double east, double north) {
    return wkbOf(QString::asprintf("POLYGON((%.12g %.12g,%.12g %.12g,%.12g %.12g,%.12g %.12g,%.12g %.12g))",
                                   west, south, east, south, east, north, west, north, west, south)
                     .toStdString());
}

/// Streets in degrees, a third of them one-way, with a side of about `size`.
std::vector<Street> gridAt(Point corner, double size, int side) {
    Random random(7);
    std::vector<Point> nodes;
    for (int k = 0; k < side * side; ++k) {
        const int row = k / side;
        const double x = corner.x + size * (k % side + random.uniform(-0.3, 0.3)) / side;
        nodes.push_back({std::remainder(x, 360), corner.y + size * (row + random.uniform(-0.3, 0.3)) / side});
    }
    std::vector<Street> streets;
    for (int k = 0; k < side * side; ++k) {
        for (const int next : {k % side + 1 < side ? k + 1 : k, k + side < side * side ? k + side : k}) {
            if (next > k)
                streets.push_back(
                    {{nodes[k], nodes[next]}, {random.uniform(20, 80), {}, true, random.chance(0.7)}});
        }
    }
    return streets;
}

Study onEarth(const std::vector<Street>& streets, const std::string& crs = "EPSG:4326",
              const RoadOptions& options = {}, Scope scope = {}) {
    scope.crs = Crs(crs);
    scope.roads = Network::onGround(linesOf(streets), *scope.crs, options);
    return Study(scope);
}

} // namespace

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

    void aSiteOnAOneWayRoadKeepsBeforeItsCustomer() {
        Scope scope;
        scope.demand = std::make_shared<std::vector<DemandPoint>>(
            std::vector<DemandPoint>{{{0.004, 0.0001}}, {{0.009, 0.0001}}});
        const Study study =
            onEarth({{{{0, 0}, {0.01, 0}, {0.01, 0.01}, {0, 0}}, oneWay}}, "EPSG:4326", {}, scope);
        const Cover cover = placeFacilities(study, 1);
        VERIFY_NEAR(cover.radius, cover.bound, 0.05);
        // As if a file had rounded it forwards.
        const Point site = cover.sites[0].position;
        VERIFY_NEAR(assessSites(study, {{site.x + 5e-8, site.y}}).radius, cover.radius, 0.01);
    }

    /// The best site is then often on the border, and the least step inwards leaves a speck of road behind
    /// it.
    void oneWayRoadsMayCrossTheBorder() {
        const std::vector<Street> ring{{{{0, 0}, {1000, 0}, {1000, 1000}, {0, 1000}, {0, 0}}, oneWay}};
        const Study half = studyOf(ring, {}, Region::inPlane({boxOf(600.7, -10, 1010, 1010)}));
        VERIFY_NEAR(placeFacilities(half, 1).radius, 1798.6, 1e-3);
        QCOMPARE(fewestFacilities(half, 1800).newSiteCount(), 1);

        const Transformation toDegrees =
            Transformation::best(Crs("EPSG:32632"), Crs("EPSG:4326"), {{5e5, 66e5}});
        Random random(1);
        for (int seed = 0; seed < caseCount(50); ++seed) {
            Scope scope;
            scope.roads = Network::onGround(linesOf(gridAt({8.9, 59.5}, 0.2, 7)), Crs("EPSG:4326"));
            const Point corner{random.uniform(496e3, 500e3), random.uniform(6598e3, 6608e3)};
            const Point inDegrees = toDegrees.forward(corner).value();
            scope.region =
                seed % 2 == 0 ? Region::onGround(
                                    {boxOf(inDegrees.x, inDegrees.y, inDegrees.x + 0.06, inDegrees.y + 0.04)},
                                    Crs("EPSG:4326"))
                              : Region::onGround({boxOf(corner.x, corner.y, corner.x + 3e3, corner.y + 4e3)},
                                                 Crs("EPSG:32632"));
            scope.toRoads = seed % 2 == 0 ? std::nullopt : std::optional(toDegrees);
            const Study study(scope);
            const Cover cover = placeFacilities(study, 3);
            QVERIFY2(cover.radius < 1.02 * cover.bound, qPrintable(QString::number(seed)));
            for (const Site& site : cover.sites)
                QVERIFY(holds(study.ground().wkb(), site.position));
        }
    }

    void aSiteOnALongSegmentHasNoLeg() {
        const Study study = onEarth({{{{10, 50}, {11, 51}}}});
        VERIFY_NEAR(placeFacilities(study, 3).radius / study.roadLength(), 1 / 6.0, 1e-5);
    }

    void rulesNarrowTheRoads() {
        const std::vector<Street> road{along(0, 1000)};
        const auto siteWith = [&](const Rules& rules) {
            return placeFacilities(studyOf(road), 1, rules).sites[0];
        };
        Rules rules;
        VERIFY_NEAR(siteWith(rules).position.x, 500, 1e-2);
        rules.excluded = {boxOf(450, -10, 600, 10)};
        VERIFY_NEAR(siteWith(rules).position.x, 450, 1e-2);
        QVERIFY(!holds(rules.excluded[0], siteWith(rules).position));
        rules.allowed = {boxOf(100, -10, 200, 10), boxOf(500, -10, 700, 10)};
        VERIFY_NEAR(siteWith(rules).position.x, 600, 1e-2);
        rules.allowed = {wkbOf("LINESTRING(100 0,300 0)")};
        VERIFY_NEAR(siteWith(rules).position.x, 300, 1e-2);
        rules.allowed = {wkbOf("LINESTRING(320 -50,340 50)")};
        VERIFY_NEAR(siteWith(rules).position.x, 330, 1e-2);
        rules.allowed = pointsAsWkb({{100, 0}, {500, 0}, {620, 30}, {400, 9000}});
        QCOMPARE(siteWith(rules).source, 2);
        QCOMPARE(placeFacilities(studyOf(road), 1, rules).unreachedCandidates, 1);
        rules.excluded = {boxOf(-10, -10, 700, 50)};
        QCOMPARE(causeOf([&] { siteWith(rules); }), Error::Cause::OffRoad);
    }

    void noSiteStandsOnTheSliverBetweenTwoExclusions() {
        Rules rules;
        rules.excluded = {boxOf(300, -10, 500, 10), boxOf(500.0001, -10, 800, 10)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 700, 1e-2);
    }

    void aParcelThatNoRoadMeetsOffersItsNearestPoint() {
        Rules rules;
        rules.allowed = {wkbOf("POLYGON((480 20,520 60,440 60,480 20))"),
                         wkbOf("POLYGON((520 60,440 60,480 90,520 60))"), boxOf(0, -5, 50, 5)};
        const Cover cover = placeFacilities(studyOf({along(0, 1000)}), 1, rules);
        VERIFY_NEAR(cover.radius, 540, 1e-2);
        QVERIFY(holds(rules.allowed->front(), cover.sites[0].position));
    }

    void aFrontageAlongARoadIsEquallyNearThroughout() {
        Rules rules;
        rules.allowed = {boxOf(100, 20, 990, 60)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 520, 8);
        rules.allowed = {boxOf(498, 20, 502, 60)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 520, 1e-2);
    }

    void aRegionSelectsWhatIsServedAndRoadsOutsideAreDriven() {
        const std::vector<Street> horseshoe{{{{0, 0}, {0, 500}, {100, 500}, {100, 0}}}};
        const Study study = studyOf(horseshoe, {}, Region::inPlane({boxOf(-10, 20, 110, 100)}));
        VERIFY_NEAR(study.roadLength(), 160, 1e-9);
        const Cover inside = placeFacilities(study, 1);
        VERIFY_NEAR(inside.radius, 400 + 100 + 480, 1e-2);
        QVERIFY(holds(study.ground().wkb(), inside.sites[0].position));
        VERIFY_NEAR(placeFacilities(study, 1, anywhere()).radius, 530, 1e-2);
        VERIFY_NEAR(studyOf({along(0, 100)}, {}, Region::inPlane({boxOf(20, 0, 70, 50)})).roadLength(), 50,
                    1e-9);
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

    void eachPieceNeedsASite() {
        const Study study = studyOf({along(0, 100), along(0, 40, 500)});
        QCOMPARE(causeOf([&] { placeFacilities(study, 1); }), Error::Cause::BrokenRoads);
        VERIFY_NEAR(placeFacilities(study, 2).radius, 50, 1e-3);
        QCOMPARE(compareCounts(study, 1, 3).front().newSiteCount(), 2);
        QCOMPARE(assessSites(study, {{0, 500}}).radius, 40.0);
        QCOMPARE(assessSites(study, {{0, 500}}).bound, 0.0);
        Rules rules;
        rules.allowed = pointsAsWkb({{0, 0}, {70, 0}});
        QCOMPARE(causeOf([&] { placeFacilities(study, 2, rules); }), Error::Cause::BrokenRoads);
    }

    void aLimitThatCannotBeMetGivesTheAttainableShare() {
        Rules rules;
        rules.allowed = {boxOf(0, -10, 300, 10)};
        QString message;
        try {
            fewestFacilities(studyOf({along(0, 1000)}), 125, rules);
        } catch (const Error& error) {
            message = error.what();
        }
        QVERIFY2(message.contains("(1000, 0)") && message.contains("42.5%"), qPrintable(message));
        QCOMPARE(fewestFacilities(studyOf({along(0, 1000)}), 125).newSiteCount(), 4);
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

    void spareSitesServeWhatTheyCan() {
        // The motorway's far end sets the radius, however many sites there are.
        const Study study = studyOf({along(0, 1200), along(1200, 3000, 0, motorway)});
        const Cover cover = placeFacilities(study, 7);
        VERIFY_NEAR(cover.radius, 1800, 1e-3);
        QVERIFY(cover.worstIsAtItsBest);
        const Study town = studyOf({along(0, 1200)});
        QVERIFY(assessSites(town, positionsOf(cover)).radius < 1200 / 13.0 * 1.03);
    }

    void neitherTheCrsNorTheThreadsChangeTheAnswer() {
        const std::vector<Street> streets = gridAt({-74, 40.7}, 0.05, 12);
        Options one;
        one.threads = 1;
        const Cover cover = placeFacilities(onEarth(streets), 9, {}, one);
        QVERIFY(cover.bound > 0.999 * cover.radius);
        Options four;
        four.threads = 4;
        QVERIFY(sameSites(placeFacilities(onEarth(streets), 9, {}, four), cover));

        const Transformation toFeet = Transformation::best(Crs("EPSG:4326"), Crs("EPSG:2263"), {{-74, 40.7}});
        std::vector<Street> inFeet = streets;
        for (Street& street : inFeet) {
            for (Point& point : street.points)
                point = toFeet.forward(point).value();
        }
        VERIFY_NEAR(placeFacilities(onEarth(inFeet, "EPSG:2263"), 9).radius / cover.radius, 1, 1e-4);
        Scope mixed;
        mixed.region = Region::onGround({boxOf(-75, 40, -73, 41)}, Crs("EPSG:4326"));
        mixed.roads = Network::onGround(linesOf(inFeet), Crs("EPSG:2263"));
        mixed.toRoads = toFeet;
        VERIFY_NEAR(assessSites(Study(mixed), positionsOf(cover)).radius / cover.radius, 1, 1e-4);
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

    void moreSitesNeverDoWorse() {
        const std::vector<Cover> covers =
            compareCounts(onEarth(gridAt({5, 50}, 0.05, 9)), 1, 12, {}, quick());
        for (std::size_t k = 1; k < covers.size(); ++k)
            QVERIFY(covers[k].radius <= covers[k - 1].radius &&
                    covers[k].newSiteCount() == static_cast<int>(k) + 1);
    }

    void aRunCanBeCancelledOrTimedOut() {
        const Study study = onEarth(gridAt({5, 50}, 0.2, 40));
        Options options;
        std::atomic<int> polls = 0;
        options.cancelled = [&] { return ++polls > 200; };
        QVERIFY_EXCEPTION_THROWN(placeFacilities(study, 60, {}, options), Cancelled);
        options = {};
        options.timeLimit = 1e-6;
        const Cover cover = placeFacilities(study, 60, {}, options);
        QVERIFY(cover.timedOut);
        QCOMPARE(cover.newSiteCount(), 60);
        QCOMPARE(assessSites(study, positionsOf(cover)).radius, cover.radius);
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
