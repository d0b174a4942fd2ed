#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

const char* const strip = "POLYGON((0 0,4 0,4 1,0 1,0 0))";

Rules allowing(const std::string& wkt) {
    Rules rules;
    rules.allowed = {wkbOf(wkt)};
    return rules;
}

} // namespace

class RulesTest : public QObject {
    Q_OBJECT

private slots:
    void aSiteStaysOutOfAHoleUnlessPlacedAnywhere() {
        const Region frame = inPlane("POLYGON((-2 -2,2 -2,2 2,-2 2,-2 -2),(-1 -1,1 -1,1 1,-1 1,-1 -1))");
        VERIFY_NEAR(placeFacilities(frame, 1, {}, quick()).radius, std::hypot(3, 2), 1e-7);
        VERIFY_NEAR(placeFacilities(frame, 1, anywhere(), quick()).radius, std::hypot(2, 2), 1e-7);
    }

    void existingSitesStayAndServeTheirShare() {
        Rules rules;
        rules.existing = {{0.5, 0.5}, {90, 90}};
        const Cover cover = placeFacilities(inPlane(strip), 3, rules, quick());
        VERIFY_NEAR(cover.radius, std::sqrt(0.5), 1e-8);
        QCOMPARE(cover.newSiteCount(), 3);
        QVERIFY(cover.sites[0].existing && cover.sites[0].position.x == 0.5 && cover.sites[1].source == 1);
        QCOMPARE(cover.sites[1].reach, 0.0);
        QVERIFY(!cover.radiusUnimproved);
        VERIFY_NEAR(placeFacilities(inPlane(strip), 0, rules, quick()).radius, std::hypot(3.5, 0.5), 1e-12);
    }

    void aSiteThatCannotLowerTheRadiusStillHelps() {
        Rules rules;
        rules.existing = {{2, 0.5}};
        const Cover cover = placeFacilities(inPlane(strip), 1, rules, quick());
        QVERIFY(cover.radiusUnimproved);
        VERIFY_NEAR(cover.radius, std::hypot(2, 0.5), 1e-9);
        // It ends in the middle of its third of one half.
        VERIFY_NEAR(std::abs(cover.sites[1].position.x - 2), 4.0 / 3, 0.01);
    }

    void allowedParcelsReplaceThePlacement() {
        const Rules rules =
            allowing("MULTIPOLYGON(((0 2,1.5 2,1.5 3,0 3,0 2)),((3.5 -2,9 -2,9 -1,3.5 -1,3.5 -2)))");
        VERIFY_NEAR(placeFacilities(inPlane(strip), 1, rules, quick()).radius, std::hypot(2.5, 2), 1e-7);
    }

    void sitesSlideAlongARoad() {
        const Cover cover =
            placeFacilities(inPlane(strip), 4, allowing("LINESTRING(-1 0,1.2 0,1.3 0,9 0)"), quick());
        VERIFY_NEAR(cover.radius, std::hypot(0.5, 1), 1e-7);
        for (const Site& site : cover.sites)
            VERIFY_NEAR(site.position.y, 0, 1e-12);
    }

    void excludedGroundIsCoveredButNotBuiltOn() {
        for (Rules rules : {Rules(), anywhere(), allowing("LINESTRING(0 .5,4 .5)")}) {
            rules.excluded = {wkbOf("POLYGON((1 -9,2.5 -9,2.5 9,1 9,1 -9))")};
            const Cover cover = placeFacilities(inPlane(strip), 1, rules, quick());
            VERIFY_NEAR(cover.radius, std::hypot(2.5, 0.5), 1e-6);
            QVERIFY(!holds(rules.excluded.front(), cover.sites.front().position));
        }
    }

    void randomRulesAreObeyedTogether() {
        for (int seed = 0; seed < 8; ++seed) {
            Random random(seed);
            const Point centre{20, 50};
            const std::string land = randomLand(random.fork(0), centre, 2);
            const Region region = seed % 2 == 0 ? inPlane(land) : onGround(land);
            Rules rules = allowing(randomLand(random.fork(1), centre, 2));
            rules.excluded = {wkbOf(randomLand(random.fork(2), {20.7, 50}, 1))};
            rules.existing = randomPoints(random, seed % 3, centre, 2);
            const Cover cover = placeFacilities(region, 2 + seed, rules, quick());
            QVERIFY(sampledRadius(region, positionsOf(cover)) <= cover.radius * (1 + 1e-7));
            for (const Site& site : cover.sites)
                QVERIFY(site.existing || (holds(rules.allowed->front(), site.position) &&
                                          !holds(rules.excluded.front(), site.position)));
        }
    }

    void impossibleRulesAreRefused() {
        const Region region = inPlane(strip);
        Rules flooded;
        flooded.excluded = {wkbOf("POLYGON((-1 -1,5 -1,5 2,-1 2,-1 -1))")};
        QCOMPARE(causeOf([&] { placeFacilities(region, 1, flooded); }), Error::Cause::Impossible);
        QCOMPARE(causeOf([&] { placeFacilities(region, 1, allowing("POLYGON EMPTY")); }),
                 Error::Cause::Impossible);
        QCOMPARE(causeOf([&] { placeFacilities(region, 3, allowing("MULTIPOINT(1 1,2 1,1 1)")); }),
                 Error::Cause::Impossible);
    }
};

QTEST_APPLESS_MAIN(RulesTest)
#include "rules_test.moc"
