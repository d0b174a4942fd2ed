#include "allocation/certifying.h"
#include "allocation/placing.h"
#include "api/study_solver.h"
#include "proof/heavy_cones.h"
#include "support/regions.h"
#include "support/siting_case.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// Of sums of weights.
constexpr double rounding = 1e-9;
/// What a site may move by as it is written.
constexpr double nudge = 1e-4;

QByteArray storyOf(int seed, double found, double bound, double optimum) {
    return QString::asprintf("seed %d: %.9g, bound %.9g, optimum %.9g", seed, found, bound, optimum).toUtf8();
}

} // namespace

/// The three questions about weights, against brute force.
class AllocationTest : public QObject {
    Q_OBJECT

private slots:
    void theLeastTravelAgreesWithBruteForce() {
        int solved = 0, tight = 0;
        const int cases = caseCount(100);
        for (int seed = 0; seed < cases; ++seed) {
            SitingCase ask(seed);
            const int count = 1 + ask.random.below(4);
            const double optimum = ask.leastMean(count);
            const auto place = [&] { return leastTravel(ask.study(), count, ask.rules()); };
            if (optimum == infinity) {
                QCOMPARE(causeOf(place), Error::Cause::BrokenRoads);
                continue;
            }
            const Cover cover = place();
            const double mean = ask.meanOf(cover), bound = cover.goalBound.value();
            const QByteArray story = storyOf(seed, mean, bound, optimum);
            QCOMPARE(cover.newSiteCount(), count);
            QVERIFY2(ask.obeysRules(cover), story);
            VERIFY_NEAR(measureService(ask.study(), cover).mean.value(), mean, 1e-9);
            QVERIFY2(std::abs(mean - optimum) <= nudge, story);
            QVERIFY2(bound <= optimum + (cover.provedOptimal ? nudge : rounding), story);
            ++solved;
            tight += bound >= 0.999 * optimum - nudge ? 1 : 0;
        }
        QVERIFY(solved > 0.9 * cases);
        QVERIFY2(tight > 0.9 * solved, QByteArray::number(tight));
    }

    void theMostServedAgreeWithBruteForce() {
        int tight = 0;
        const int cases = caseCount(100);
        for (int seed = 0; seed < cases; ++seed) {
            SitingCase ask(seed);
            const int count = 1 + ask.random.below(4);
            const double limit = ask.random.uniform(10, 70), optimum = ask.mostServed(count, limit);
            const Cover cover = mostServed(ask.study(), count, limit, ask.rules());
            const double served = ask.servedBy(cover, limit), bound = cover.goalBound.value();
            const QByteArray story = storyOf(seed, served, bound, optimum);
            QCOMPARE(cover.newSiteCount(), count);
            QVERIFY2(ask.obeysRules(cover), story);
            VERIFY_NEAR(measureService(ask.study(), cover, limit).servedWeight, served, rounding);
            QVERIFY2(served >= optimum - rounding, story);
            QVERIFY2(served <= ask.mostServed(count, limit + ask.limitSlack()) + rounding, story);
            QVERIFY2(bound >= optimum - rounding, story);
            tight += bound <= 1.001 * served + rounding ? 1 : 0;
        }
        QVERIFY2(tight > 0.9 * cases, QByteArray::number(tight));
    }

    void theFewestForAShareAgreeWithBruteForce() {
        int solved = 0, proved = 0;
        const int cases = caseCount(100);
        for (int seed = 0; seed < cases; ++seed) {
            SitingCase ask(seed);
            const double limit = ask.random.uniform(15, 70), share = ask.random.uniform(0.3, 0.99);
            const double wanted = share * ask.wholeWeight();
            const auto place = [&] { return fewestForShare(ask.study(), limit, share, ask.rules()); };
            if (ask.mostServed(10, limit) < wanted) {
                QCOMPARE(causeOf(place), Error::Cause::Impossible);
                continue;
            }
            int fewest = 0;
            while (ask.mostServed(fewest, limit) < wanted)
                ++fewest;
            const Cover cover = place();
            const int count = cover.newSiteCount();
            const QByteArray story = storyOf(seed, count, cover.goalBound.value(), fewest);
            QVERIFY2(ask.obeysRules(cover), story);
            QVERIFY2(count <= fewest && cover.goalBound.value() <= fewest, story);
            QVERIFY2(ask.servedBy(cover, limit) >= std::max(wanted, ask.mostServed(count, limit)) - rounding,
                     story);
            ++solved;
            proved += cover.provedFewest ? 1 : 0;
        }
        QVERIFY(solved > 0.7 * cases);
        QVERIFY2(proved > 0.9 * solved, QByteArray::number(proved));
    }

    /// A bound that the solver gives is near its own answer. This one rests on prices that are drawn by lot,
    /// on customers that are merged, and on samples of the roads.
    void anyPricesGiveATrueBound() {
        int telling = 0;
        const int cases = caseCount(100);
        for (int seed = 0; seed < cases; ++seed) {
            for (const std::optional<double> limit : {std::optional<double>(), std::optional(35.0)}) {
                SitingCase ask(seed);
                const int count = 1 + ask.random.below(2);
                const double optimum =
                    limit ? 1 - ask.mostServed(count, *limit) / ask.wholeWeight() : ask.leastMean(count);
                StudySolver solver(ask.study(), ask.rules(), {});
                StudyCosts& costs = solver.costs();
                const Clientele clientele = Clientele::of(costs, ask.study().data(), limit, solver.run());
                if (optimum == infinity || clientele.size() == 0)
                    continue;
                std::vector<double> prices;
                for (const double cap : clientele.caps)
                    prices.push_back(
                        std::min(cap, ask.random.uniform(0.7, 1.1) * (limit ? 1 : 1.3 * optimum)));
                Allowance allowance(costs.openGround() != nullptr ? 1e5 : seed % 2 * 1e5, solver.run());
                const Places places = costs.placesFor(clientele.spots, limit);
                const double rent = ask.random.uniform(0.05, 0.3) * (limit ? 1 : optimum);
                const std::optional<Audit> audit =
                    costs.openGround() != nullptr
                        ? auditGround(clientele, prices, rent, count, 1e-3, ask.random, allowance)
                        : auditPlaces(clientele, prices, places, *costs.finderOf(places.spots, Sought::Sites),
                                      count, allowance);
                const double bound = audit.value().certificate.loss;
                QVERIFY2(bound <= optimum + rounding, storyOf(seed, 0, bound, optimum));
                telling += bound > 0.7 * optimum ? 1 : 0;
            }
        }
        QVERIFY2(telling > cases * 2 / 3, QByteArray::number(telling));
    }

    void noPositionEarnsMoreThanTheRentFromLightenedCones() {
        const std::vector<Region> regions{inPlane(randomLand(Random(1))),
                                          onGround(randomLand(Random(2), {20, 50}, 30)),
                                          onGround(wholeEarth)};
        for (int seed = 0; seed < caseCount(100) / 8; ++seed) {
            Random random(seed);
            const Region& region = regions[seed % 3];
            const Problem problem = problemOf(region.data(), seed % 2 == 0 ? Rules() : anywhere(), {});
            const Frame& frame = problem.frame();
            std::vector<Cone> cones;
            for (const Point point : pointsWithin(region, 40, random))
                cones.push_back({region.data().projection.toFrame(point), random.uniform(0.5, 2),
                                 random.uniform(0.05, 0.5)});
            constexpr double rent = 0.5, resolution = 1e-3;
            Run run({});
            Allowance allowance(infinity, run);
            const Positions heavy = lightenHeavyCones(problem, cones, rent, resolution, allowance).value();
            const auto earningsAt = [&](const Vec3& at) {
                double sum = 0;
                for (const Cone& cone : cones) {
                    const double chord = distance(at, cone.at);
                    const double arc = frame.isPlane() ? chord : frame.angle(chord) / frame.curvature();
                    sum += cone.weight * std::max(0.0, cone.reach - arc);
                }
                return sum;
            };
            double most = 0;
            for (const Cone& cone : cones) {
                Vec3 at = problem.siting.project(cone.at);
                for (int step = 0; step < 400; ++step) {
                    const Vec3 next =
                        problem.siting.project(problem.jitter(at, 0.1 * std::pow(0.98, step), random));
                    at = earningsAt(next) > earningsAt(at) ? next : at;
                }
                most = std::max(most, earningsAt(at));
            }
            QVERIFY(!heavy.empty());
            QVERIFY2(most <= rent * (1 + resolution) && most > 0.98 * rent, storyOf(seed, most, rent, 0));
        }
    }
};

QTEST_APPLESS_MAIN(AllocationTest)
#include "allocation_test.moc"
