#include "api/solver.h"
#include "proof/bound.h"
#include "proof/heavy_discs.h"
#include "proof/maximal_discs.h"
#include "proof/weighing.h"
#include "support/regions.h"

#include <QTest>

#include <atomic>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

Options proving(Effort effort, int threads = 1) {
    Options options;
    options.effort = effort;
    options.threads = threads;
    return options;
}

struct Request {
    Region region;
    Rules rules;
};

/// Goes through the plane, a garden, the far north and most of a hemisphere, and through each kind of rule.
Request randomRequest(int seed) {
    const std::array<std::pair<Point, double>, 4> places{
        {{{300, -200}, 50}, {{10, 50}, 0.001}, {{100, 70}, 15}, {{0, 10}, 70}}};
    const auto [centre, size] = places[seed % 4];
    Random random(seed);
    const std::string land = randomLand(random.fork(0), centre, size);
    Request request{seed % 4 == 0 ? inPlane(land) : onGround(land), {}};
    const auto wktOf = [&, centre = centre, size = size](const std::string& type, int count) {
        QStringList points;
        for (const Point point : randomPoints(random, count, centre, size))
            points << QString::asprintf("%.12f %.12f", point.x, point.y);
        return wkbOf(type + "(" + points.join(",").toStdString() + ")");
    };
    Rules& rules = request.rules;
    const int kind = seed / 4 % 6;
    rules.placement = kind % 2 == 0 ? Placement::Anywhere : Placement::Inside;
    if (kind == 2)
        rules.excluded = {wkbOf(randomLand(random.fork(1), centre, 0.7 * size))};
    if (kind == 3)
        rules.existing = randomPoints(random, 3, centre, size);
    if (kind >= 4)
        rules.allowed = {kind == 4 ? wktOf("LINESTRING", 8) : wktOf("MULTIPOINT", 60)};
    return request;
}

constexpr int requestKinds = 24;

Positions randomWitnesses(const Problem& problem, Random& random) {
    Positions witnesses;
    while (witnesses.size() < 40)
        witnesses.push_back(problem.jitter({}, 0.2, random));
    return witnesses;
}

Vec3 randomSite(const Problem& problem, Random& random) {
    return problem.siting.project(problem.jitter({}, 0.25, random));
}

} // namespace

class BoundTest : public QObject {
    Q_OBJECT

private slots:
    void squareIsBoundedClosely() {
        // The proved optima for 1 to 5 discs.
        const std::array<double, 5> optima{std::sqrt(0.5), std::sqrt(5.0) / 4, std::sqrt(65.0) / 16,
                                           std::sqrt(0.125), 0.326160584};
        for (int count = 1; count <= 5; ++count) {
            Solver solver(square_, anywhere(), quick());
            const double optimum = optima[count - 1];
            const double bound = lowerBound(solver.problem(), {count, {}, 5e5}, 1.1 * optimum, solver.run());
            QVERIFY(bound <= optimum);
            QVERIFY(bound >= (count < 5 ? 0.999 : 0.99) * optimum);
        }
    }

    /// A Cover's bound is capped by its radius, which would hide a fault. Here the proof is led to aim too
    /// high.
    void boundNeverExceedsACover() {
        double gaps = 0;
        for (int seed = 0; seed < 2 * requestKinds; ++seed) {
            const auto [region, rules] = randomRequest(seed);
            const int count = 1 + seed % 7;
            const Cover cover = placeFacilities(region, count, rules, quick());
            Solver solver(region, rules, quick());
            const Vec3 worst = region.data().projection.toFrame(cover.worst);
            double bound = 0;
            for (const double work : {0.0, 300.0, 3e4}) {
                bound = lowerBound(solver.problem(), {count, worst, work}, 1.2 * cover.radius, solver.run());
                QVERIFY2(bound > 0 && bound <= cover.radius, qPrintable(QString::number(seed)));
            }
            QVERIFY(!provesOutOfReach(solver.problem(), {count, worst, 1e4}, cover.radius, solver.run()));
            gaps += 1 - bound / cover.radius;
        }
        QVERIFY(gaps / (2 * requestKinds) < 0.02);
    }

    /// A radius that is overstated makes the leaps aim past the optimum.
    void leapsAreSoundAndCloseAtLittleCost() {
        int close = 0;
        for (int seed = 0; seed < requestKinds; ++seed) {
            const auto [region, rules] = randomRequest(seed);
            const int count = 2 + seed % 4;
            const Cover cover = placeFacilities(region, count, rules, quick());
            Solver solver(region, rules, quick());
            ProofTask task{count, {}, 2200};
            for (const Site& site : cover.sites)
                task.sites.push_back(region.data().projection.toFrame(site.position));
            close +=
                lowerBound(solver.problem(), task, cover.radius, solver.run()) > 0.99 * cover.radius ? 1 : 0;
            for (const double aim : {1.01, 1.03, 1.08})
                QVERIFY(lowerBound(solver.problem(), task, aim * cover.radius, solver.run()) <= cover.radius);
        }
        QVERIFY2(close > requestKinds / 2, qPrintable(QString::number(close)));
    }

    void weightsAloneAreSoundAndClose() {
        double gaps = 0;
        for (int seed = 0; seed < requestKinds; ++seed) {
            const auto [region, rules] = randomRequest(seed);
            const int count = 2 + seed % 5;
            const double chord =
                region.data().frame().toChord(placeFacilities(region, count, rules, quick()).radius);
            Solver solver(region, rules, quick());
            Claim claim{solver.problem(), count, 0.8 * chord, 1.2 * chord, 1.2 * chord};
            Random random(seed);
            Allowance allowance(4e4, solver.run());
            proveByWeighing(claim, {}, random, allowance);
            QVERIFY(claim.proved <= chord * region.data().stretchWithin(chord));
            gaps += 1 - claim.proved / chord;
        }
        QVERIFY(gaps / requestKinds < 0.08);
    }

    void maximalDiscsStandInForEverySite() {
        for (int seed = 0; seed < requestKinds; ++seed) {
            const auto [region, rules] = randomRequest(seed);
            Solver solver(region, rules, quick());
            Random random(seed);
            const Positions witnesses = randomWitnesses(solver.problem(), random);
            const double radius = random.uniform(0.05, 0.4);
            Allowance allowance(infinity, solver.run());
            const Family sets = maximalDiscs(solver.problem(), witnesses, radius, allowance).value().sets;
            for (int trial = 0; trial < 3000; ++trial) {
                const Vec3 site = randomSite(solver.problem(), random);
                std::vector<int> held;
                for (int k = 0; k < sizeOf(witnesses); ++k) {
                    if (distance(site, witnesses[k]) <= radius)
                        held.push_back(k);
                }
                bool found = held.empty();
                for (int set = 0; set < sets.size(); ++set)
                    found =
                        found || std::includes(sets[set].begin(), sets[set].end(), held.begin(), held.end());
                QVERIFY(found);
            }
        }
    }

    void lightenedWeightsFitEveryDisc() {
        for (int seed = 0; seed < requestKinds; ++seed) {
            const auto [region, rules] = randomRequest(seed);
            Solver solver(region, rules, quick());
            Random random(seed);
            Weighted weighted{randomWitnesses(solver.problem(), random), std::vector<double>(40, 0.5)};
            double radius = random.uniform(0.15, 0.4);
            // Small discs among many witnesses make enough tiles for two threads.
            for (int k = 0; seed % 5 == 0 && k < 15; ++k) {
                const Positions more = randomWitnesses(solver.problem(), random);
                weighted.witnesses.insert(weighted.witnesses.end(), more.begin(), more.end());
                weighted.weights.resize(weighted.witnesses.size(), 0.5);
                radius = 0.04;
            }
            Allowance allowance(infinity, solver.run());
            const Positions centres =
                lightenHeavyDiscs(solver.problem(), weighted, radius, 0.01, random, allowance).value();
            const auto loadOf = [&](const Vec3& site, double reach) {
                double load = 0;
                for (int k = 0; k < sizeOf(weighted.weights); ++k)
                    load += distance(site, weighted.witnesses[k]) <= reach ? weighted.weights[k] : 0;
                return load;
            };
            for (int trial = 0; trial < 3000; ++trial)
                QVERIFY(loadOf(randomSite(solver.problem(), random), radius) <= 1 + 1e-12);
            // No more is taken than the resolution explains.
            const auto isFull = [&](const Vec3& centre) { return loadOf(centre, 1.011 * radius) > 0.989; };
            QVERIFY2(std::any_of(centres.begin(), centres.end(), isFull), qPrintable(QString::number(seed)));
        }
    }

    void wholeEarthIsBounded() {
        const Region earth = onGround(wholeEarth);
        // One pole, both poles, and the corners of the tetrahedron and the octahedron, a little rounded up.
        for (const auto& [count, radius] : {std::pair(1, 20004e3), {2, 10002e3}, {4, 7850e3}, {6, 6090e3}}) {
            Solver solver(earth, anywhere(), quick());
            const double bound = lowerBound(solver.problem(), {count, {}, 5e4}, 1.2 * radius, solver.run());
            QVERIFY(bound <= radius && bound > 0.84 * radius);
        }
    }

    void rulesRaiseTheBound() {
        // From the middle of one side, the far corners of the square are this far.
        Rules rules;
        rules.allowed = {wkbOf("LINESTRING(0 0,1 0)")};
        VERIFY_NEAR(placeFacilities(square_, 1, rules, proving(Effort::Normal)).bound, std::sqrt(1.25), 1e-4);
        rules = {};
        rules.existing = {{0.25, 0.5}};
        VERIFY_NEAR(placeFacilities(square_, 1, rules, proving(Effort::Normal)).bound, std::sqrt(5.0) / 4,
                    1e-4);
        QCOMPARE(placeFacilities(square_, 0, rules, proving(Effort::Quick)).bound, std::hypot(0.75, 0.5));
    }

    void widestGapsAmongManyExistingSitesAreFound() {
        Random random(1);
        Rules rules;
        rules.existing = randomPoints(random, 500, {0.5, 0.5}, 0.5);
        const Cover cover = placeFacilities(square_, 3, rules, proving(Effort::Quick));
        QVERIFY(cover.bound > 0.9 * cover.radius);
        Solver solver(square_, rules, quick());
        QVERIFY(lowerBound(solver.problem(), {3, {}, 1}, 2 * cover.radius, solver.run()) <=
                cover.radius * (1 + 1e-12));
    }

    void existingSitesOutOfReachCostTheBoundNothing() {
        Random random(1);
        Rules rules;
        rules.existing = randomPoints(random, 2000, {30, 30}, 10);
        for (const int count : {1, 4, 100}) {
            const Cover cover = placeFacilities(square_, count, rules, proving(Effort::Quick));
            QVERIFY(cover.bound > 0.85 * cover.radius && cover.bound < cover.radius);
        }
        // One that is just in reach still counts: it serves the strip's first tenth.
        const Region strip = inPlane("POLYGON((0 0,1 0,1 1e-5,0 1e-5,0 0))");
        rules.existing.push_back({-0.35, 0});
        Solver solver(strip, rules, quick());
        VERIFY_NEAR(lowerBound(solver.problem(), {1, {}, 1e5}, 0.46, solver.run()), 0.448, 0.002);
    }

    void aThinRegionIsBoundedAtQuickEffort() {
        const Region strip = inPlane("POLYGON((0 0,1 0,1 5e-5,0 5e-5,0 0))");
        for (const int count : {160, 1000, 3000}) {
            Solver solver(strip, {}, proving(Effort::Quick));
            Cover cover;
            cover.sites.resize(count);
            cover.radius = std::hypot(0.5 / count, 2.5e-5);
            solver.prove(cover);
            QVERIFY2(cover.bound > 0.75 * cover.radius && cover.bound < cover.radius,
                     qPrintable(QString::number(cover.bound / cover.radius)));
        }
    }

    void assessedSitesAreComparedWithFreeOnes() {
        const Cover cover = assessSites(square_, {{0, 0}, {9, 9}}, proving(Effort::Normal));
        VERIFY_NEAR(cover.bound, std::sqrt(5.0) / 4, 1e-4);
    }

    void withoutWorkTheAreaIsTheBound() {
        VERIFY_NEAR(placeFacilities(square_, 7, {}, quick()).bound, std::sqrt(1 / (7 * pi)), 1e-9);
    }

    void groundThatIsDrawnTwiceCountsOnce() {
        const Region twice = onGround("MULTIPOLYGON(((-170 0,-160 0,-160 10,-170 10,-170 0)),"
                                      "((190 0,200 0,200 10,190 10,190 0)))");
        const Cover cover = placeFacilities(twice, 4, {}, proving(Effort::Quick));
        QVERIFY(cover.bound > 0.7 * cover.radius && cover.bound < cover.radius);
    }

    void fewestIsProvedOnlyWhenItIs() {
        // Three discs need a radius of 0.50389, and the area alone does not rule them out at 0.5.
        const Cover cover = fewestFacilities(square_, 0.5, {}, proving(Effort::Normal));
        QCOMPARE(cover.newSiteCount(), 4);
        QVERIFY(cover.provedFewest);
        QVERIFY(!fewestFacilities(square_, 0.5, {}, quick()).provedFewest);
        QVERIFY(fewestFacilities(square_, 1, {}, quick()).provedFewest);
        Rules rules;
        rules.existing = {{0.25, 0.5}};
        QVERIFY(fewestFacilities(square_, 0.6, rules, quick()).provedFewest);
    }

    void boundRepeatsOnAnyThreads() {
        const Region region = onGround(randomLand(Random(5), {10, 50}, 3));
        std::vector<double> bounds;
        for (const int threads : {1, 3}) {
            Solver solver(region, {}, proving(Effort::Normal, threads));
            bounds.push_back(lowerBound(solver.problem(), {25, {}, 1e5}, 1e5, solver.run()));
            bounds.push_back(lowerBound(solver.problem(), {55, {}, 2e5}, 4e4, solver.run()));
        }
        QVERIFY(bounds[0] == bounds[2] && bounds[1] == bounds[3]);
    }

    void endlessProofHeedsCancellingAndTheTimeLimit() {
        std::atomic<int> polls{0};
        Options options = proving(Effort::Normal, 2);
        options.cancelled = [&] { return ++polls > 100; };
        Solver cancelled(square_, {}, options);
        QVERIFY_EXCEPTION_THROWN(lowerBound(cancelled.problem(), {60, {}, 1e12}, 0.1, cancelled.run()),
                                 Cancelled);

        options.cancelled = nullptr;
        options.timeLimit = 0.1;
        Solver limited(square_, {}, options);
        const double bound = lowerBound(limited.problem(), {60, {}, 1e12}, 0.1, limited.run());
        QVERIFY(limited.run().timedOut());
        QVERIFY(bound > 0.0728 && bound < 0.09);
    }

private:
    const Region square_ = inPlane(unitSquare);
};

QTEST_APPLESS_MAIN(BoundTest)
#include "bound_test.moc"
