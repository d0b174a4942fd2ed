#include "geometry/enclosing_circle.h"
#include "problem/chebyshev_step.h"
#include "support/paper.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class LebedevTest : public QObject {
    Q_OBJECT

private slots:
    void reachesThePrintedRadii() {
        Options options = quick();
        options.method = Method::Lebedev;
        options.effort = Effort::Normal;
        for (const PrintedCover& printed : printedCovers()) {
            const Cover cover =
                placeFacilities(inPlane(printed.wkt), sizeOf(printed.centres), anywhere(), options);
            QVERIFY(cover.radius <= printed.radius);
        }
    }

    void theChebyshevCentreIsTheBestOfAllPairsAndTriples() {
        const Frame plane = Frame::plane({}, 1);
        for (int seed = 0; seed < 200; ++seed) {
            Random random(seed);
            Positions points;
            for (const Point point : randomPoints(random, 1 + seed % 12))
                points.push_back(plane.fromPlane(
                    seed % 2 == 0 ? point : Point{std::round(2 * point.x), std::round(point.y)}));
            double least = infinity;
            for (const Vec3& a : points) {
                for (const Vec3& b : points) {
                    for (const Vec3& c : points) {
                        const Vec3 centre = circumcentre(plane, a, b, c).value_or(between(a, b, 0.5));
                        least = std::min(least, circleAbout(centre, points).radius);
                    }
                }
            }
            const Circle found = enclosingCircle(plane, points);
            VERIFY_NEAR(found.radius, least, 1e-8);
            VERIFY_NEAR(circleAbout(found.centre, points).radius, found.radius, 1e-12);
        }
    }

    void theCentreIsTheLeastCirclesOnTheSphereToo() {
        const Frame sphere = Frame::sphere({{0, 30}, {20, 50}});
        for (int seed = 0; seed < 300; ++seed) {
            Random random(seed);
            Positions points;
            for (const Point point : randomPoints(random, 3 + seed % 8, {10, 40}, seed % 2 == 0 ? 0.1 : 35))
                points.push_back(sphere.fromLonLat({point.x, point.y}));
            double least = infinity;
            for (const Vec3& a : points) {
                for (const Vec3& b : points) {
                    const Vec3 middle = sphere.toSurface(between(a, b, 0.5));
                    for (const Vec3& c : points)
                        least = std::min(
                            least,
                            circleAbout(circumcentre(sphere, a, b, c).value_or(middle), points).radius);
                }
            }
            VERIFY_NEAR(enclosingCircle(sphere, points).radius, least, 1e-7 * least);
        }
    }

    void noPointOfTheOutlineIsABetterCentreThanTheOneFound() {
        for (int seed = 0; seed < 100; ++seed) {
            Random random(seed);
            const std::string land = randomLand(random.fork(0), {10, 40}, 20);
            const Region region = seed % 2 == 0 ? inPlane(land) : onGround(land);
            const Shape& shape = region.data().shape;
            Positions points;
            for (const Point point : randomPoints(random, 1 + seed % 9, {10, 40}, 25))
                points.push_back(region.data().projection.toFrame(point));
            const Circle found = enclosingCircleOn(shape, points, enclosingCircle(shape.frame(), points), {});
            QVERIFY(shape.nearest(found.centre).distance < 1e-5);
            double least = infinity;
            for (const Chain& chain : shape.chains()) {
                for (int k = chain.first; k < chain.last; ++k) {
                    for (int step = 0; step < 20; ++step) {
                        const Vec3 at = between(shape.vertex(k), shape.vertex(k + 1), step / 20.0);
                        least = std::min(least, circleAbout(at, points).radius);
                    }
                }
            }
            QVERIFY(circleAbout(found.centre, points).radius <= least + 1e-5);
        }
    }

    void aStepNeverRaisesTheRadiusOrLeavesTheLand() {
        for (int seed = 0; seed < 40; ++seed) {
            Random random(seed);
            const std::string land = randomLand(random.fork(0), {10, 40}, 20);
            const Region region = seed % 2 == 0 ? inPlane(land) : onGround(land);
            const bool inside = seed % 4 < 2;
            const Problem problem{
                region.data(), Siting(region.data(), inside ? Rules() : anywhere(), {}), {}};
            Positions sites;
            for (const Point site : randomPoints(random, 1 + seed, {10, 40}, 20))
                sites.push_back(problem.siting.project(region.data().projection.toFrame(site)));
            std::vector<double> radii;
            Run run(quick());
            for (int step = 0; step < 8; ++step) {
                const Zones zones =
                    findZones(problem.shape(), sites, safeCap(problem.shape(), sites), {}, run);
                QVERIFY(step == 0 || zones.radius <= radii.back() + 1e-6);
                radii.push_back(zones.radius);
                moveToCentres(problem, zones, sites, {});
                for (const Vec3& site : sites)
                    QVERIFY(!inside || distance(site, problem.siting.project(site)) < 1e-6);
            }
            QVERIFY(radii.back() < radii.front());
        }
    }

    void manyZonesKeepTheirCornersOnTwoThreads() {
        Random random(1);
        const Region region = inPlane(unitSquare);
        const Shape& shape = region.data().shape;
        Positions sites;
        for (const Point site : randomPoints(random, 3500, {0.5, 0.5}, 0.5))
            sites.push_back(region.data().projection.toFrame(site));
        Options options;
        options.threads = 2;
        Run run(options);
        const Zones zones = findZones(shape, sites, safeCap(shape, sites), {}, run);
        const PointTree tree(sites);
        for (int site = 0; site < sizeOf(sites); ++site) {
            const Positions corners = zones.pointsOf(site);
            QVERIFY(corners.size() >= 3);
            for (const Vec3& corner : corners)
                VERIFY_NEAR(distance(corner, sites[site]), tree.nearest(corner).distance, 1e-9);
        }
    }

    void pruningByTheRadiusLosesNoCorner() {
        Run run(quick());
        for (int seed = 0; seed < 40; ++seed) {
            Random random(seed);
            const Region region = inPlane(randomLand(random.fork(0)));
            const Shape& shape = region.data().shape;
            Positions sites;
            for (const Point site : randomPoints(random, 2 + 2 * seed))
                sites.push_back(region.data().projection.toFrame(site));
            const Zones all = findZones(shape, sites, safeCap(shape, sites), {}, run);
            const Zones pruned = findZones(shape, sites, all.radius, {}, run);
            QCOMPARE(pruned.corners.size(), all.corners.size());
            VERIFY_NEAR(pruned.radius, all.radius, 1e-12);
        }
    }
};

QTEST_APPLESS_MAIN(LebedevTest)
#include "lebedev_test.moc"
