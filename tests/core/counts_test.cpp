#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class CountsTest : public QObject {
    Q_OBJECT

private slots:
    void theFewestForASquareAreKnown() {
        const Region square = inPlane(unitSquare);
        const std::pair<double, int> needs[] = {{1e9, 1},   {0.7072, 1}, {0.7071, 2}, {0.559, 3},
                                                {0.354, 4}, {0.353, 5},  {0.275, 7}};
        for (const auto& [distance, count] : needs) {
            const Cover cover = fewestFacilities(square, distance, {}, quick());
            QCOMPARE(cover.newSiteCount(), count);
            QVERIFY(cover.radius <= distance);
        }
    }

    void theFewestMayBeNoneBesideExistingSites() {
        Rules rules;
        rules.existing = {{0.25, 0.25}};
        QCOMPARE(fewestFacilities(inPlane(unitSquare), 1.1, rules, quick()).newSiteCount(), 0);
        QCOMPARE(fewestFacilities(inPlane(unitSquare), 0.36, rules, quick()).newSiteCount(), 3);
    }

    void theFewestNeverExceedTheDistanceOnTheGround() {
        for (int seed = 0; seed < 5; ++seed) {
            const Region region = onGround(randomLand(Random(seed), {100, 45}, 30));
            const double distance = 2e6 - 3e5 * seed;
            const Cover cover = fewestFacilities(region, distance, {}, quick());
            QVERIFY(cover.radius <= distance);
            QVERIFY(sampledRadius(region, positionsOf(cover)) <= cover.radius * (1 + 1e-7));
        }
    }

    void anUnreachablePlaceIsGivenByItsCoordinates() {
        Rules rules;
        rules.allowed = {wkbOf("LINESTRING(0 0,9 0)")};
        try {
            fewestFacilities(inPlane("POLYGON((0 0,9 0,4 3,0 0))"), 2, rules, quick());
            QFAIL("The apex is 3 from the road.");
        } catch (const Error& error) {
            QCOMPARE(error.cause(), Error::Cause::Impossible);
            QVERIFY2(QString(error.what()).contains("(4, 3)"), error.what());
        }
    }

    void countsOnAStripFollowTheClosedForm() {
        const std::vector<Cover> covers =
            compareCounts(inPlane("POLYGON((0 0,12 0,12 1,0 1,0 0))"), 1, 6, {}, quick());
        QCOMPARE(sizeOf(covers), 6);
        for (int count = 1; count <= 6; ++count) {
            QCOMPARE(covers[count - 1].newSiteCount(), count);
            VERIFY_NEAR(covers[count - 1].radius, std::hypot(6.0 / count, 0.5), 1e-7);
        }
    }

    void theRadiusNeverRisesWithTheCount() {
        for (const Method method : {Method::Best, Method::Lebedev}) {
            const Region region = inPlane(randomLand(Random(7)));
            Options options = quick();
            options.method = method;
            Rules rules;
            rules.existing = {{0.4, 0}};
            double previous = infinity;
            for (const Cover& cover : compareCounts(region, 0, 10, rules, options)) {
                QVERIFY(cover.radius <= previous);
                VERIFY_NEAR(cover.radius, bruteRadius(region, positionsOf(cover)), 1e-9);
                previous = cover.radius;
            }
        }
    }

    void aCountThatGainsNothingKeepsATrueRadiusOnTheGround() {
        const Region region = onGround("MULTIPOLYGON(((0 20,10 20,10 30,0 30,0 20)),"
                                       "((0 -30,10 -30,10 -20,0 -20,0 -30)))");
        Options options = quick();
        for (options.seed = 1; options.seed <= 6; ++options.seed) {
            for (const Cover& cover : compareCounts(region, 2, 5, {}, options))
                VERIFY_NEAR(cover.radius, assessSites(region, positionsOf(cover), options).radius,
                            1e-7 * cover.radius);
        }
    }
};

QTEST_APPLESS_MAIN(CountsTest)
#include "counts_test.moc"
