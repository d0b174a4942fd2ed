#include "geometry/geodesy.h"
#include "region/figures.h"
#include "support/regions.h"
#include "support/towns.h"

#include <QTest>

#include <atomic>
#include <set>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// In a few towns, and thinly between them.
std::vector<DemandPoint> peopleOf(Random random, int count, Point centre = {50, 50}, double size = 50) {
    const std::vector<Point> towns = randomPoints(random, 6, centre, 0.8 * size);
    std::vector<DemandPoint> demand;
    for (int k = 0; k < count; ++k) {
        const Point at = k % 3 == 0 ? randomPoints(random, 1, centre, size)[0]
                                    : randomPoints(random, 1, towns[random.below(6)], 0.2 * size)[0];
        demand.push_back({at, random.uniform(1, 20)});
    }
    return demand;
}

/// Every third street is one-way.
std::vector<Street> gridOfStreets(int blocks) {
    std::vector<Street> streets;
    for (int line = 0; line <= blocks; ++line) {
        Street east, north;
        for (int k = 0; k <= blocks; ++k) {
            east.points.push_back({100.0 * k / blocks, 100.0 * line / blocks});
            north.points.push_back({100.0 * line / blocks, 100.0 * k / blocks});
        }
        east.traits.backward = north.traits.backward = line % 3 != 1;
        streets.insert(streets.end(), {east, north});
    }
    return streets;
}

Options with(Effort effort, int threads = 0) {
    Options options;
    options.effort = effort;
    options.threads = threads;
    return options;
}

std::string messageOf(const std::function<void()>& call) {
    try {
        call();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

const std::vector<Street> twoIslands{{{{0, 0}, {50, 0}, {100, 0}}}, {{{0, 900}, {100, 900}}}};
const std::vector<DemandPoint> islanders{{{10, 0}, 5}, {{30, 0}, 5}, {{90, 0}, 4}, {{50, 900}, 1}};

} // namespace

/// The questions about weights, beyond the reach of brute force.
class PeopleTest : public QObject {
    Q_OBJECT

private slots:
    /// Each customer is split into many that stand all but together, so both studies have one optimum.
    void mergedCustomersGetTheSitesAndTheBoundOfTheWhole() {
        Random random(3);
        const std::vector<DemandPoint> few = peopleOf(random, 150);
        std::vector<DemandPoint> many;
        for (const auto& [position, weight] : few) {
            for (const Point point : randomPoints(random, 100, position, 1e-5))
                many.push_back({point, weight / 100});
        }
        for (const std::vector<Street>& streets : {std::vector<Street>(), gridOfStreets(20)}) {
            const Study small = studyOf(streets, few), large = studyOf(streets, many);
            const Cover near = leastTravel(small, 5),
                        nearMany = leastTravel(large, 5, {}, with(Effort::Quick));
            const double mean = measureService(small, near).mean.value();
            VERIFY_NEAR(measureService(large, nearMany).mean.value(), mean, 0.002 * mean);
            QVERIFY(nearMany.goalBound.value() <= mean + 1e-4 && nearMany.goalBound.value() > 0.97 * mean);

            const Cover most = mostServed(small, 5, 14),
                        mostMany = mostServed(large, 5, 14, {}, with(Effort::Quick));
            const double served = measureService(small, most, 14).servedWeight;
            VERIFY_NEAR(measureService(large, mostMany, 14).servedWeight, served, 0.02 * served);
            QVERIFY(mostMany.goalBound.value() >= served && mostMany.goalBound.value() < 1.08 * served);
        }
    }

    void theAnswerIsTheSameOnAnyNumberOfThreads() {
        for (const std::vector<Street>& streets : {std::vector<Street>(), gridOfStreets(20)}) {
            const Study study = studyOf(streets, peopleOf(Random(5), 2500));
            const Options one = with(Effort::Quick, 1), three = with(Effort::Quick, 3);
            QVERIFY(sameSites(leastTravel(study, 12, {}, one), leastTravel(study, 12, {}, three)));
            QVERIFY(sameSites(mostServed(study, 12, 9, {}, one), mostServed(study, 12, 9, {}, three)));
        }
    }

    void costsAreGeodesicsAnywhereOnEarth() {
        for (const auto& [centre, size] : {std::pair(Point{10, 50}, 0.01), {{179, -60}, 8}, {{0, 0}, 85}}) {
            const std::vector<DemandPoint> demand = peopleOf(Random(7), 60, centre, size);
            Scope scope;
            scope.crs = Crs("EPSG:4326");
            scope.demand = std::make_shared<std::vector<DemandPoint>>(demand);
            const Study study(scope);
            const auto meanOf = [&](const std::vector<Point>& sites) {
                double total = 0, whole = 0;
                for (const auto& [at, weight] : demand) {
                    double least = infinity;
                    for (const Point site : sites)
                        least = std::min(least, geodesic({at.x, at.y}, {site.x, site.y}).metres);
                    total += weight * least;
                    whole += weight;
                }
                return total / whole;
            };
            const Cover cover = leastTravel(study, 3);
            const double mean = meanOf(positionsOf(cover));
            VERIFY_NEAR(measureService(study, cover).mean.value(), mean, 1e-7 * mean);
            QVERIFY(cover.goalBound.value() <= mean * (1 + 1e-7) && cover.goalBound.value() > 0.98 * mean);
            Random random(1);
            for (int step = 0; step < 60; ++step) {
                std::vector<Point> sites = positionsOf(cover);
                sites[step % 3] = randomPoints(random, 1, sites[step % 3], size / 50)[0];
                QVERIFY(meanOf(sites) >= mean * (1 - 2e-5));
            }
        }
    }

    void oneFarCustomerDoesNotSpoilTheBound() {
        Scope scope;
        scope.crs = Crs("EPSG:4326");
        std::vector<DemandPoint> demand = peopleOf(Random(7), 60, {10, 5}, 0.05);
        demand.push_back({{-170, -5}, 10});
        scope.demand = std::make_shared<std::vector<DemandPoint>>(demand);
        const Study study(scope);
        const Cover cover = leastTravel(study, 1);
        QVERIFY(cover.goalBound.value() > 0.95 * measureService(study, cover).mean.value());
    }

    void aSiteStandsBetweenItsCustomers() {
        const Study study = studyOf({}, {{{0, 0}}, {{2, 0}}, {{1, std::sqrt(3.0)}}});
        VERIFY_NEAR(distance(leastTravel(study, 1).sites[0].position, {1, 1 / std::sqrt(3.0)}), 0, 1e-3);
        QCOMPARE(measureService(study, mostServed(study, 1, 1.155), 1.155).servedWeight, 3);
    }

    void sitesStayInTheRegionAndOffExcludedGround() {
        const Region region = inPlane("POLYGON((0 0,100 0,100 100,70 100,70 30,30 30,30 100,0 100,0 0))");
        Rules rules;
        rules.excluded = {wkbOf("POLYGON((35 -5,65 -5,65 35,35 35,35 -5))")};
        for (const std::vector<Street>& streets : {std::vector<Street>(), gridOfStreets(8)}) {
            const Study study = studyOf(streets, peopleOf(Random(2), 200), region);
            for (const int count : {1, 3}) {
                for (const Cover& cover :
                     {leastTravel(study, count, rules), mostServed(study, count, 45, rules)}) {
                    for (const Point site : positionsOf(cover))
                        QVERIFY(holds(region.wkb(), site) && (site.x <= 35 || site.x >= 65));
                }
            }
        }
    }

    void spareSitesShortenTheTrips() {
        const Study study = studyOf({}, {{{0, 0}, 9}, {{10, 0}, 1}, {{5, 8}, 4}});
        const Cover cover = mostServed(study, 2, 100);
        QCOMPARE(cover.spareSites, 1);
        QVERIFY(cover.provedOptimal);
        VERIFY_NEAR(measureService(study, cover).mean.value(), std::hypot(5, 8) / 14, 0.02);
    }

    void ofSitesThatServeAsManyTheNearerIsTaken() {
        const std::vector<DemandPoint> demand = peopleOf(Random(9), 300);
        for (const std::vector<Street>& streets : {std::vector<Street>(), gridOfStreets(10)}) {
            const Study study = studyOf(streets, demand);
            const double least = measureService(study, leastTravel(study, 1)).mean.value();
            VERIFY_NEAR(measureService(study, mostServed(study, 1, 500)).mean.value(), least, 0.02 * least);
        }
    }

    void moreSitesThanCustomersAreAllPlaced() {
        Rules candidates;
        candidates.allowed = pointsAsWkb({{10, 0}, {20, 0}, {30, 0}, {40, 0}, {50, 0}});
        for (const std::vector<Street>& streets : {std::vector<Street>(), twoIslands}) {
            const Study study = studyOf(streets, {{{10, 0}, 2}, {{50, 0}, 1}});
            for (const Rules& rules : {Rules(), candidates}) {
                for (const Cover& cover : {leastTravel(study, 5, rules), mostServed(study, 5, 3, rules)}) {
                    QCOMPARE(cover.newSiteCount(), 5);
                    QCOMPARE(cover.spareSites, 3);
                    VERIFY_NEAR(cover.radius, 0, 1e-6);
                    std::set<int> sources;
                    for (const Site& site : cover.sites)
                        sources.insert(site.source);
                    QCOMPARE(sizeOf(sources), rules.allowed ? 5 : 1);
                }
            }
        }
    }

    /// A site moves a little as it is written, unless it is on a junction.
    void customersAtTheVeryLimitAreServed() {
        std::vector<Street> streets = gridOfStreets(5);
        for (Street& street : streets)
            street.traits.backward = true;
        std::vector<DemandPoint> demand;
        for (int k = 0; k < 36; ++k)
            demand.push_back({{20.0 * (k % 6), 20.0 * (k / 6 % 6)}});
        const Study study = studyOf(streets, demand);
        QCOMPARE(measureService(study, mostServed(study, 4, 20), 20).servedWeight, 20);
        QCOMPARE(measureService(study, mostServed(study, 4, 10), 10).servedWeight, 8);
        QCOMPARE(fewestForShare(study, 20, 0.8).newSiteCount(), 7);

        // On a one-way road a site stands a little before its first customer.
        std::vector<Street> ring{{{{0, 0}, {100, 0}, {100, 100}, {0, 100}, {0, 0}}}};
        ring[0].traits.backward = false;
        const Study round = studyOf(ring, {{{15, 0}}, {{25, 0}}, {{35, 0}}, {{45, 0}}, {{55, 0}}, {{65, 0}}});
        const Cover cover = fewestForShare(round, 20, 0.9);
        QCOMPARE(measureService(round, cover, 20).servedWeight, 6);
        QVERIFY(cover.newSiteCount() <= 3 && cover.goalBound.value() <= 2);
    }

    void anAllowedPointBesideAllowedGroundTakesOneSite() {
        Rules rules;
        rules.allowed = pointsAsWkb({{0, 1}, {10, 1}, {20, 1}});
        rules.allowed->push_back(wkbOf("POLYGON((900 0,910 0,910 10,900 10,900 0))"));
        const Study study = studyOf({}, {{{0, 0}}, {{10, 0}}, {{20, 0}}});
        for (const Cover& cover : {leastTravel(study, 6, rules), mostServed(study, 6, 5, rules),
                                   placeFacilities(study, 6, rules)}) {
            for (int point = 0; point < 3; ++point)
                QCOMPARE(std::count_if(cover.sites.begin(), cover.sites.end(),
                                       [&](const Site& site) { return site.source == point; }),
                         1);
            for (const Site& site : cover.sites)
                QVERIFY(site.source >= 0 || holds(rules.allowed->back(), site.position));
        }
    }

    void aSiteOnItsCustomerCostsNothing() {
        Scope scope;
        scope.crs = Crs("EPSG:32633");
        scope.demand = std::make_shared<std::vector<DemandPoint>>(peopleOf(Random(8), 7, {5e5, 55e5}, 3000));
        const Study study(scope);
        const Cover cover = leastTravel(study, 7);
        QVERIFY(cover.radius == 0 && cover.provedOptimal);
    }

    void oneHugeWeightDoesNotHideTheRest() {
        std::vector<DemandPoint> demand = peopleOf(Random(11), 60);
        Rules rules;
        rules.existing = {{-500, 0}};
        const Study rest = studyOf({}, demand);
        const Service near = measureService(rest, leastTravel(rest, 5, rules));
        const double served = measureService(rest, mostServed(rest, 5, 8, rules), 8).servedWeight;
        demand.push_back({rules.existing[0], 1e10});
        const Study all = studyOf({}, demand);
        const Cover cover = leastTravel(all, 6);
        const Service service = measureService(all, cover);
        VERIFY_NEAR(service.mean.value() * service.weight / (near.mean.value() * near.weight), 1, 1e-3);
        QVERIFY(cover.goalBound.value() > 0.98 * service.mean.value());
        VERIFY_NEAR(measureService(all, mostServed(all, 6, 8), 8).servedWeight - 1e10, served, 1e-3);
    }

    void sitesThatEveryoneCanDoWithoutAreCounted() {
        const Study study = studyOf({}, peopleOf(Random(12), 120));
        const int fewest = fewestFacilities(study, 30).newSiteCount();
        QCOMPARE(mostServed(study, fewest + 5, 30).spareSites, 5);
    }

    void withNobodyInReachTheSitesShortenTheTrips() {
        Rules rules;
        rules.allowed = pointsAsWkb({{0, 50}, {100, 50}});
        const Cover cover = mostServed(studyOf({}, {{{0, 0}, 1}, {{100, 0}, 2}}), 1, 10, rules);
        QCOMPARE(cover.sites[0].source, 1);
        QCOMPARE(cover.goalBound.value(), 0);
    }

    void existingSitesAloneAreMeasured() {
        Rules rules;
        rules.existing = {{10, 0}};
        const Study study = studyOf({}, {{{10, 0}, 3}, {{50, 0}, 1}});
        QCOMPARE(leastTravel(study, 0, rules).goalBound.value(), 10);
        QCOMPARE(mostServed(study, 0, 5, rules).goalBound.value(), 3);
        QCOMPARE(fewestForShare(study, 5, 0.75, rules).newSiteCount(), 0);
        QCOMPARE(fewestForShare(study, 5, 0.76, rules).newSiteCount(), 1);
    }

    void onlyTheMeanNeedsASiteOnEachPiece() {
        const Study study = studyOf(twoIslands, islanders);
        QCOMPARE(causeOf([&] { leastTravel(study, 1); }), Error::Cause::BrokenRoads);
        VERIFY_NEAR(measureService(study, leastTravel(study, 2)).mean.value(), (5 * 20 + 4 * 60) / 15.0,
                    1e-4);
        const Service service = measureService(study, mostServed(study, 2, 10), 10);
        QCOMPARE(service.servedWeight, 14);
        QCOMPARE(service.unreachedWeight, 1);
        QCOMPARE(fewestForShare(study, 10, 0.9).newSiteCount(), 2);
        QCOMPARE(fewestForShare(study, 10, 0.95).newSiteCount(), 3);
    }

    void whatCannotBeMetIsRefusedWithTheAttainableShare() {
        Rules rules;
        rules.allowed = pointsAsWkb({{20, 0}});
        const Study study = studyOf(twoIslands, islanders);
        QVERIFY(messageOf([&] { fewestForShare(study, 10, 0.7, rules); }).find("66.66%") !=
                std::string::npos);
        const Study far = studyOf(twoIslands, {{{10, 0}, 3}, {{10, 9000}, 1}});
        const std::string unreached = messageOf([&] { fewestForShare(far, 10, 0.8); });
        QVERIFY(unreached.find("75%") != std::string::npos && unreached.find("9000") != std::string::npos);
        for (const double share : {0.0, -1.0, 1.01, std::nan("")})
            QCOMPARE(causeOf([&] { fewestForShare(study, 10, share); }), Error::Cause::BadArgument);
        QCOMPARE(causeOf([&] { leastTravel(studyOf(twoIslands), 2); }), Error::Cause::BadArgument);
    }

    void weightsOfAnySizeGiveTheSameSites() {
        const std::vector<DemandPoint> demand = peopleOf(Random(4), 80);
        const double mean = leastTravel(studyOf({}, demand), 4).goalBound.value();
        for (const double scale : {1e-90, 1e90}) {
            std::vector<DemandPoint> scaled = demand;
            for (DemandPoint& point : scaled)
                point.weight *= scale;
            const Study study = studyOf({}, scaled);
            VERIFY_NEAR(measureService(study, leastTravel(study, 4)).mean.value(), mean, 2e-3 * mean);
            QCOMPARE(fewestForShare(study, 15, 0.8).newSiteCount(),
                     fewestForShare(studyOf({}, demand), 15, 0.8).newSiteCount());
        }
    }

    void aRunHeedsItsTimeLimitAndItsCancellation() {
        const Study study = studyOf(gridOfStreets(20), peopleOf(Random(6), 3000));
        Options hurried;
        hurried.timeLimit = 1e-9;
        for (const Cover& cover :
             {leastTravel(study, 9, {}, hurried), mostServed(study, 9, 10, {}, hurried)}) {
            QVERIFY(cover.timedOut);
            QCOMPARE(cover.newSiteCount(), 9);
        }
        const Service service = measureService(study, fewestForShare(study, 10, 0.8, {}, hurried), 10);
        QVERIFY(service.servedWeight >= 0.8 * service.weight);

        for (const int looks : {1, 3100, 3400}) {
            std::atomic<int> left = looks;
            Options cancelled;
            cancelled.cancelled = [&] { return --left < 0; };
            QVERIFY_EXCEPTION_THROWN(leastTravel(study, 9, {}, cancelled), Cancelled);
        }
    }
};

QTEST_APPLESS_MAIN(PeopleTest)
#include "people_test.moc"
