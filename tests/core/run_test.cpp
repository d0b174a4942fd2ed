#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

#include <atomic>
#include <utility>

using namespace facilitycover;
using namespace facilitycover::test;

using Cause = Error::Cause;

class RunTest : public QObject {
    Q_OBJECT

private slots:
    void theAnswerDependsOnTheSeedAndNotOnThreads() {
        const Region region = onGround(randomLand(Random(1), {20, 50}, 3));
        for (const auto& [method, count] :
             {std::pair{Method::Lebedev, 15}, {Method::Best, 15}, {Method::Best, 420}}) {
            Options options = quick();
            options.method = method;
            const Cover alone = placeFacilities(region, count, {}, options);
            options.threads = 3;
            QVERIFY(sameSites(placeFacilities(region, count, {}, options), alone));
            options.seed = 2;
            QVERIFY(count > 100 || !sameSites(placeFacilities(region, count, {}, options), alone));
        }
    }

    void progressRisesToTheEndAndNamesTheRadius() {
        std::vector<Progress> reports;
        Options options = quick();
        options.threads = 2;
        options.progress = [&](const Progress& progress) { reports.push_back(progress); };
        const Cover cover = placeFacilities(inPlane(unitSquare), 12, {}, options);
        QVERIFY(reports.size() > 5);
        QVERIFY(std::is_sorted(reports.begin(), reports.end(),
                               [](const Progress& a, const Progress& b) { return a.fraction < b.fraction; }));
        QCOMPARE(reports.back().fraction, 1.0);
        VERIFY_NEAR(reports.back().radius, cover.radius, 0.01 * cover.radius);
    }

    void progressMovesDuringALongTurnOfTheSearch() {
        double last = 0;
        double longestLeap = 0;
        Options options;
        options.effort = Effort::Thorough;
        options.progress = [&](const Progress& progress) {
            longestLeap = std::max(longestLeap, progress.fraction - std::exchange(last, progress.fraction));
        };
        options.threads = 1;
        options.cancelled = [&] { return last > 0.012; };
        QVERIFY_EXCEPTION_THROWN(placeFacilities(inPlane(unitSquare), 30, {}, options), Cancelled);
        QVERIFY(longestLeap < 0.002);
    }

    void cancellingThrowsAtAnyPoint() {
        const Region region = inPlane(randomLand(Random(2)));
        for (const Method method : {Method::Best, Method::Lebedev}) {
            for (const int patience : {0, 3, 40}) {
                std::atomic<int> polls{0};
                Options options = quick();
                options.method = method;
                options.threads = 2;
                options.cancelled = [&] { return ++polls > patience; };
                QVERIFY_EXCEPTION_THROWN(placeFacilities(region, 30, {}, options), Cancelled);
                QVERIFY_EXCEPTION_THROWN(fewestFacilities(region, 0.2, {}, options), Cancelled);
                QVERIFY_EXCEPTION_THROWN(compareCounts(region, 3, 6, {}, options), Cancelled);
            }
        }
    }

    void anExpiredTimeLimitStillGivesATrueCover() {
        const Region region = inPlane(randomLand(Random(2)));
        for (const Method method : {Method::Best, Method::Lebedev}) {
            Options options;
            options.method = method;
            options.effort = Effort::Thorough;
            options.timeLimit = 1e-9;
            std::vector<Cover> covers = compareCounts(region, 3, 5, {}, options);
            covers.push_back(placeFacilities(region, 30, {}, options));
            QCOMPARE(covers.back().newSiteCount(), 30);
            covers.push_back(fewestFacilities(region, 0.3, {}, options));
            QVERIFY(covers.back().radius <= 0.3);
            for (const Cover& cover : covers) {
                QVERIFY(cover.timedOut);
                VERIFY_NEAR(cover.radius, bruteRadius(region, positionsOf(cover)), 1e-9);
                for (const Site& site : cover.sites)
                    QVERIFY(holds(region.wkb(), site.position));
            }
        }
    }

    void badRequestsNameTheirCause() {
        const Region square = inPlane(unitSquare);
        QCOMPARE(causeOf([&] { placeFacilities(square, 0); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { placeFacilities(square, -1); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { placeFacilities(square, maxSites + 1); }), Cause::OverLimit);
        QCOMPARE(causeOf([&] { compareCounts(square, 5, 4); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { compareCounts(square, 1, maxSites); }), Cause::OverLimit);
        QCOMPARE(causeOf([&] { fewestFacilities(square, 0); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { fewestFacilities(square, std::nan("")); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { fewestFacilities(square, 1e-4); }), Cause::OverLimit);
        QCOMPARE(causeOf([&] { assessSites(square, {}); }), Cause::BadArgument);
        QCOMPARE(causeOf([&] { assessSites(square, {{infinity, 0}}); }), Cause::BadGeometry);
    }

    void badRegionsNameTheirCause() {
        QCOMPARE(causeOf([] { Region::inPlane({}); }), Cause::EmptyRegion);
        QCOMPARE(causeOf([] { inPlane("POLYGON((0 0,1 1,2 2,0 0))"); }), Cause::EmptyRegion);
        QCOMPARE(causeOf([] { Region::inPlane({{1, 2, 3}}); }), Cause::BadGeometry);
        QCOMPARE(causeOf([] { onGround(unitSquare, "no such CRS"); }), Cause::BadCrs);
        QCOMPARE(causeOf([] { onGround("POLYGON((5e5 4e6,6e5 4e6,6e5 5e6,5e5 4e6))"); }), Cause::OutsideCrs);
    }
};

QTEST_APPLESS_MAIN(RunTest)
#include "run_test.moc"
