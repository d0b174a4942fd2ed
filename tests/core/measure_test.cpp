#include "support/oracle.h"
#include "support/paper.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

double radiusOf(const Region& region, const std::vector<Point>& sites) {
    return assessSites(region, sites, quick()).radius;
}

/// The radius is reached at the worst point, and no sample of the region exceeds it.
void verifyOnGround(const Region& region, const std::vector<Point>& sites) {
    const Cover cover = assessSites(region, sites, quick());
    VERIFY_NEAR(nearestDistance(region, sites, cover.worst), cover.radius, 1e-7 * cover.radius);
    const double sampled = sampledRadius(region, sites);
    QVERIFY2(sampled <= cover.radius * (1 + 1e-7), qPrintable(QString::number(sampled / cover.radius - 1)));
    VERIFY_NEAR(cover.radius, sampled, 1e-3 * sampled);
}

} // namespace

class MeasureTest : public QObject {
    Q_OBJECT

private slots:
    void printedCentresGiveThePrintedRadii() {
        for (const PrintedCover& printed : printedCovers())
            VERIFY_NEAR(radiusOf(inPlane(printed.wkt), printed.centres), printed.radius, 2e-4);
    }

    void agreesWithBruteForceInThePlane() {
        for (int seed = 0; seed < 300; ++seed) {
            Random random(seed);
            const Region region = inPlane(randomLand(random.fork(0)));
            const std::vector<Point> sites = randomPoints(random, 1 + seed % 25, {}, seed % 3 == 0 ? 3 : 1);
            const Cover cover = assessSites(region, sites, quick());
            VERIFY_NEAR(cover.radius, bruteRadius(region, sites), 1e-10);
            VERIFY_NEAR(nearestDistance(region, sites, cover.worst), cover.radius, 1e-10);
            const auto byReach = [](const Site& a, const Site& b) { return a.reach < b.reach; };
            QCOMPARE(std::max_element(cover.sites.begin(), cover.sites.end(), byReach)->reach, cover.radius);
        }
    }

    void degenerateSitesAreMeasuredExactly() {
        const Region square = inPlane(unitSquare);
        VERIFY_NEAR(radiusOf(square, {{0.5, 0.5}, {0.5, 0.5}, {0.5, 0.5}}), std::sqrt(0.5), 1e-12);
        VERIFY_NEAR(radiusOf(square, {{0, 0.5}, {0.5, 0.5}, {1, 0.5}}), std::hypot(0.25, 0.5), 1e-12);
        VERIFY_NEAR(radiusOf(square, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}), std::sqrt(0.5), 1e-12);
        // Sites on a coarse grid coincide, line up, share circles and put bisectors along edges.
        const Region cross = inPlane(printedCovers().front().wkt);
        for (int seed = 0; seed < 500; ++seed) {
            Random random(seed);
            std::vector<Point> sites = randomPoints(random, 2 + seed % 20);
            for (Point& site : sites)
                site = {std::round(site.x * 2) / 2, std::round(site.y * 2) / 2};
            VERIFY_NEAR(radiusOf(cross, sites), bruteRadius(cross, sites), 1e-10);
        }
    }

    void movingOrScalingThePlaneChangesNothing() {
        for (int seed = 0; seed < 10; ++seed) {
            const auto radiusAt = [&](Point centre, double size) {
                Random random(seed);
                const Region region = inPlane(randomLand(random.fork(0), centre, size));
                return radiusOf(region, randomPoints(random, 9, centre, size)) / size;
            };
            VERIFY_NEAR(radiusAt({6e5, 5e6}, 100), radiusAt({}, 1), 1e-9);
            VERIFY_NEAR(radiusAt({}, 1e-9), radiusAt({}, 1), 1e-12);
            VERIFY_NEAR(radiusAt({-3e12, 0}, 1e12), radiusAt({}, 1), 1e-12);
        }
    }

    void agreesWithSampledGeodesics_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<double>("x");
        QTest::addColumn<double>("y");
        QTest::addColumn<double>("size");
        QTest::newRow("garden") << "EPSG:4326" << 20.0 << 52.0 << 3e-4;
        QTest::newRow("country") << "EPSG:4326" << 20.0 << 52.0 << 5.0;
        QTest::newRow("Arctic") << "EPSG:4326" << -40.0 << 75.0 << 14.0;
        QTest::newRow("across the antimeridian") << "EPSG:4326" << 180.0 << -17.0 << 4.0;
        QTest::newRow("half the Earth") << "EPSG:4326" << 0.0 << 0.0 << 88.0;
        QTest::newRow("around a pole") << "EPSG:3031" << 5e5 << 5e5 << 3e6;
        QTest::newRow("Web Mercator") << "EPSG:3857" << 1e6 << 8e6 << 4e6;
        QTest::newRow("feet") << "EPSG:2263" << 1e6 << 2e5 << 1e5;
    }
    void agreesWithSampledGeodesics() {
        QFETCH(QString, crs);
        QFETCH(double, x);
        QFETCH(double, y);
        QFETCH(double, size);
        for (const int count : {1, 3, 12}) {
            Random random(count);
            const Region region = onGround(randomLand(random.fork(0), {x, y}, size), crs.toStdString());
            verifyOnGround(region, randomPoints(random, count, {x, y}, size));
        }
    }

    void ofCoincidentSitesTheFirstHasTheZone() {
        const Region region = onGround("POLYGON((10 50,14 50,14 53,10 53,10 50))");
        Random random(1);
        std::vector<Point> once(40);
        for (Point& site : once)
            site = {random.uniform(10, 14), random.uniform(50, 53)};
        std::vector<Point> thrice;
        for (int copy = 0; copy < 3; ++copy)
            thrice.insert(thrice.end(), once.begin(), once.end());
        const Cover cover = assessSites(region, thrice, quick());
        for (std::size_t k = 0; k < thrice.size(); ++k)
            QCOMPARE(cover.sites[k].reach > 0, k < once.size());
    }

    void theWholeEarthHasNoOutline() {
        const Region earth = onGround(wholeEarth);
        const double quarterMeridian = 10001965.7293;
        for (int lon = -180; lon <= 180; lon += 45) {
            for (int lat = -90; lat <= 90; lat += 45)
                VERIFY_NEAR(radiusOf(earth, {{1.0 * lon, 1.0 * lat}}), 2 * quarterMeridian, 20);
        }
        VERIFY_NEAR(radiusOf(earth, {{0, 90}, {0, -90}}), quarterMeridian, 10);
        for (const int count : {2, 3, 4, 9}) {
            Random random(count);
            verifyOnGround(earth, randomPoints(random, count, {}, 89));
        }
    }

    void antipodalAndCoplanarSitesAreMeasuredExactly() {
        const Region earth = onGround(wholeEarth);
        const Region belt = onGround("POLYGON((-150 -40,120 -40,120 40,-150 40,-150 -40))");
        for (int seed = 0; seed < 16; ++seed) {
            Random random(seed);
            std::vector<Point> sites(2 + seed % 4);
            for (Point& site : sites)
                site = {90.0 * random.below(4) - 180, 45.0 * random.below(5) - 90};
            sites[1] = {sites[0].x + (sites[0].x < 0 ? 180 : -180), -sites[0].y};
            verifyOnGround(seed % 3 == 0 ? belt : earth, sites);
        }
    }

    void aRemoteIslandIsNamedAsTheCause() {
        const Region land = inPlane("MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((9 0,9.01 0,9 0.01,9 0)))");
        QVERIFY(assessSites(land, {{0.2, 0.5}, {0.8, 0.5}}, quick()).remotePartSetsRadius);
        QVERIFY(!assessSites(land, {{0.5, 0.5}, {9, 0}}, quick()).remotePartSetsRadius);
    }
};

QTEST_APPLESS_MAIN(MeasureTest)
#include "measure_test.moc"
