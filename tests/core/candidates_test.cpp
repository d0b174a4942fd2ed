#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

#include <atomic>
#include <set>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

Rules among(const std::vector<Point>& candidates) {
    Rules rules;
    rules.allowed.emplace();
    for (const Point point : candidates)
        rules.allowed->push_back(
            wkbOf(QString::asprintf("POINT(%.17g %.17g)", point.x, point.y).toStdString()));
    return rules;
}

/// The least radius of `sites` together with any `count` of the candidates from `first` on.
double bruteOptimum(const Region& region, const std::vector<Point>& candidates, std::vector<Point> sites,
                    int count, int first = 0) {
    if (count == 0)
        return region.crs() ? assessSites(region, sites, quick()).radius : bruteRadius(region, sites);
    double best = infinity;
    sites.emplace_back();
    for (int k = first; k < sizeOf(candidates); ++k) {
        sites.back() = candidates[k];
        best = std::min(best, bruteOptimum(region, candidates, sites, count - 1, k + 1));
    }
    return best;
}

bool usesEachOnce(const Cover& cover, const std::vector<Point>& candidates) {
    std::set<int> sources;
    return std::all_of(cover.sites.begin(), cover.sites.end(), [&](const Site& site) {
        return site.existing ||
               (sources.insert(site.source).second && site.position.x == candidates.at(site.source).x &&
                site.position.y == candidates.at(site.source).y);
    });
}

std::vector<Point> grid(int side) {
    std::vector<Point> points;
    for (int row = 0; row <= side; ++row) {
        for (int column = 0; column <= side; ++column)
            points.push_back({static_cast<double>(column) / side, static_cast<double>(row) / side});
    }
    return points;
}

} // namespace

class CandidatesTest : public QObject {
    Q_OBJECT

private slots:
    void agreesWithBruteForce() {
        for (int seed = 0; seed < 36; ++seed) {
            Random random(seed);
            const Point centre{20, 30};
            const double size = seed % 3 == 1 ? 0.01 : 40;
            const std::string land = randomLand(random.fork(0), centre, size);
            const Region region = seed % 3 == 0 ? inPlane(land) : onGround(land);
            const std::vector<Point> candidates = randomPoints(random, 10, centre, 0.7 * size);
            Rules rules = among(candidates);
            rules.existing = randomPoints(random, seed % 5 / 3 * 2, centre, size);
            const int count = 1 + seed % 4;

            const Cover cover = placeFacilities(region, count, rules, quick());
            const double optimum = bruteOptimum(region, candidates, rules.existing, count);
            VERIFY_NEAR(cover.radius, optimum, 2e-7 * optimum);
            QVERIFY(cover.provedOptimal);
            QVERIFY(cover.bound <= optimum && cover.bound >= optimum * (1 - 1e-6));
            QCOMPARE(cover.newSiteCount(), count);
            QVERIFY(usesEachOnce(cover, candidates));
        }
    }

    /// The candidates are so alike that the sphere of the search ranks them otherwise than the ellipsoid
    /// does.
    void optimumIsThatOnTheEllipsoid() {
        const Region region = onGround("POLYGON((-30 -10,30 -10,30 70,-30 70,-30 -10))");
        const Point best = placeFacilities(region, 1, {}, quick()).sites.front().position;
        Random random(1);
        const std::vector<Point> candidates = randomPoints(random, 40, best, 0.01);
        const Cover cover = placeFacilities(region, 1, among(candidates), quick());
        VERIFY_NEAR(cover.radius, bruteOptimum(region, candidates, {}, 1), 1);
        QVERIFY(cover.provedOptimal);
    }

    void tiesOnAGridAreSettled() {
        const Cover cover = placeFacilities(square_, 4, among(grid(8)), quick());
        VERIFY_NEAR(cover.radius, std::sqrt(0.125), 1e-12);
        QVERIFY(cover.provedOptimal);
    }

    void excludedCandidatesAreLeftOut() {
        Rules rules = among({{0.5, 0.5}, {0.5, 0.25}, {0, 0}});
        rules.excluded = {wkbOf("POLYGON((.4 .4,.6 .4,.6 .6,.4 .6,.4 .4))")};
        const Cover cover = placeFacilities(square_, 1, rules, quick());
        QCOMPARE(cover.sites.front().source, 1);
        VERIFY_NEAR(cover.radius, std::hypot(0.5, 0.75), 1e-12);
    }

    void uselessCandidatesAreStillUsedOnce() {
        const std::vector<Point> candidates{{0.5, 0.5}, {7, 7}, {8, 8}, {9, 9}, {0, 0}};
        Rules rules = among(candidates);
        rules.existing = {{0.5, 0.5}};
        for (const Method method : {Method::Best, Method::Lebedev}) {
            Options options = quick();
            options.method = method;
            for (const Cover& cover : compareCounts(square_, 0, 5, rules, options)) {
                QVERIFY(usesEachOnce(cover, candidates));
                QCOMPARE(cover.provedOptimal, cover.newSiteCount() > 0);
                VERIFY_NEAR(cover.radius, std::sqrt(0.5), 1e-12);
            }
        }
    }

    void countsAreExact() {
        Random random(3);
        const std::vector<Point> candidates = randomPoints(random, 12, {0.5, 0.5}, 0.45);
        std::vector<double> optima{infinity};
        for (const Cover& cover : compareCounts(square_, 1, 5, among(candidates), quick())) {
            optima.push_back(bruteOptimum(square_, candidates, {}, cover.newSiteCount()));
            VERIFY_NEAR(cover.radius, optima.back(), 1e-7);
            QVERIFY(cover.provedOptimal);
        }
        for (int count = 1; count <= 5; ++count) {
            const double distance = optima[count] * (1 + 1e-5);
            const auto fewest =
                std::find_if(optima.begin(), optima.end(), [&](double r) { return r <= distance; });
            const Cover cover = fewestFacilities(square_, distance, among(candidates), quick());
            QCOMPARE(cover.newSiteCount(), fewest - optima.begin());
            QVERIFY(cover.provedFewest);
        }
    }

    void largeChoiceIsGoodRepeatsAndClaimsNoProof() {
        const std::vector<Point> candidates = grid(60);
        Options options = quick();
        double announced = infinity;
        options.progress = [&](const Progress& progress) {
            announced = progress.radius > 0 ? std::min(announced, progress.radius) : announced;
        };
        const Cover cover = placeFacilities(square_, 20, among(candidates), options);
        QVERIFY(usesEachOnce(cover, candidates));
        QVERIFY(!cover.provedOptimal);
        QVERIFY(cover.radius < 1.08 * 0.1523); // the best known with sites anywhere
        VERIFY_NEAR(announced, cover.radius, 1e-9);
        options.threads = 3;
        QVERIFY(sameSites(cover, placeFacilities(square_, 20, among(candidates), options)));
    }

    void heedsCancellingAndTheTimeLimit() {
        const std::vector<Point> candidates = grid(60);
        Options options;
        options.effort = Effort::Thorough;
        options.timeLimit = 1e-9;
        const Cover cover = placeFacilities(square_, 50, among(candidates), options);
        QVERIFY(cover.timedOut && !cover.provedOptimal && usesEachOnce(cover, candidates));
        QCOMPARE(cover.newSiteCount(), 50);

        options.timeLimit = 0;
        std::atomic<bool> started{false};
        options.progress = [&](const Progress& progress) { started = started || progress.radius > 0; };
        options.cancelled = [&] { return started.load(); };
        QVERIFY_EXCEPTION_THROWN(placeFacilities(square_, 50, among(candidates), options), Cancelled);
    }

private:
    const Region square_ = inPlane(unitSquare);
};

QTEST_APPLESS_MAIN(CandidatesTest)
#include "candidates_test.moc"
