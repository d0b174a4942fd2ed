#include "support/regions.h"
#include "support/streets.h"

#include <QTest>

#include <atomic>

using namespace facilitycover;
using namespace facilitycover::test;

class RoadSearchTest : public QObject {
    Q_OBJECT

private slots:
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

    void aSiteOnALongSegmentHasNoLeg() {
        const Study study = onEarth({{{{10, 50}, {11, 51}}}});
        VERIFY_NEAR(placeFacilities(study, 3).radius / study.roadLength(), 1 / 6.0, 1e-5);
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
};

QTEST_APPLESS_MAIN(RoadSearchTest)
#include "road_search_test.moc"
