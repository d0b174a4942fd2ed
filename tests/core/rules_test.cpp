#include "problem/exclusion.h"
#include "problem/ground_data.h"
#include "region/figures.h"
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

std::string wktOf(const Line& ring) {
    QStringList points;
    for (const Point point : ring)
        points << QString::asprintf("%.17g %.17g", point.x, point.y);
    return "POLYGON((" + points.join(",").toStdString() + "))";
}

/// A polygon cut to the region, as a GIS would save it with so many decimals.
Wkb clippedTo(const Region& region, const Wkb& polygon, int decimals) {
    const geos::Geometry cut =
        geos::polygonsOf(geos::own(GEOSIntersection_r(geos::context(), geos::read(region.wkb()).get(),
                                                      geos::read(polygon).get()))
                             .get());
    double scale = std::pow(10.0, decimals);
    const auto round = [](double* x, double* y, void* by) {
        for (double* value : {x, y})
            *value = std::round(*value * *static_cast<double*>(by)) / *static_cast<double*>(by);
        return 1;
    };
    return geos::write(geos::own(GEOSGeom_transformXY_r(geos::context(), cut.get(), round, &scale)).get());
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

    void idleSitesDoNotWeakenTheBoundOfThoseThatServe() {
        const Region region = inPlane(strip);
        const Cover cover = assessSitesThatServe(region, {{90, 90}, {1, 0.4}, {-50, 0}, {3, 0.5}});
        const Cover alone = assessSites(region, {{1, 0.4}, {3, 0.5}});
        QVERIFY(sameSites(cover, alone) && cover.sites[0].source == 1 && cover.sites[1].source == 3);
        QCOMPARE(cover.radius, alone.radius);
        QCOMPARE(cover.bound, alone.bound);
        VERIFY_NEAR(cover.bound, std::hypot(1, 0.5), 0.01);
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

    void anExclusionClippedToTheRegionLeavesNoSlivers() {
        for (int seed = 0; seed < caseCount(24); ++seed) {
            Random random(seed);
            const bool degrees = seed % 3 == 2;
            const Point centre = degrees ? Point{20, 50} : Point{5e5, 55e5};
            const double size = (degrees ? 1e-2 : 1e3) * std::pow(10, random.uniform(0, 2));
            const std::string land = randomLand(random.fork(0), centre, size);
            const Region region =
                seed % 3 == 0 ? inPlane(land) : onGround(land, degrees ? "EPSG:4326" : "EPSG:32633");
            const double west = centre.x + size * random.uniform(-0.7, -0.1), east = west + 0.7 * size;
            const auto band = [&](double inset) {
                return wkbOf(wktOf(
                    Box{{west + inset, centre.y - 2 * size}, {east - inset, centre.y + 2 * size}}.ring()));
            };
            const int decimals = (degrees ? 5 : 0) + (seed % 2 == 0 ? 9 : 2);
            Rules clipped, whole;
            clipped.excluded = {clippedTo(region, band(0), decimals)};
            whole.excluded = {band(0)};
            const int count = 1 + seed % 5;
            const Cover cover = placeFacilities(region, count, clipped, quick());
            for (const Site& site : cover.sites) {
                QVERIFY2(!holds(band(1e-4 * size), site.position), QByteArray::number(seed));
                QVERIFY(!holds(clipped.excluded.front(), site.position) &&
                        holds(region.wkb(), site.position));
            }
            if (count == 1)
                VERIFY_NEAR(cover.radius / placeFacilities(region, 1, whole, quick()).radius, 1, 1e-4);
        }
    }

    void aNarrowPathBetweenExclusionsIsGroundAndACrackIsNot() {
        const Region field = onGround(wktOf(Box{{5e5, 55e5}, {502e3, 5501e3}}.ring()), "EPSG:32633");
        for (Rules rules : {Rules(), anywhere(), allowing("LINESTRING(501000 5499000,501000 5502000)")}) {
            for (const double gap : {1e-6, 1.0}) {
                rules.excluded = {wkbOf(wktOf(Box{{500200, 5499500}, {501000 - gap / 2, 5501500}}.ring())),
                                  wkbOf(wktOf(Box{{501000 + gap / 2, 5499500}, {501800, 5501500}}.ring()))};
                const Point site = placeFacilities(field, 1, rules, quick()).sites.front().position;
                QCOMPARE(distance(site, {501000, 5500500}) < 400, gap == 1);
            }
        }
    }

    void exclusionsThatAllButTouchAreClosed() {
        Rules rules = anywhere();
        rules.excluded = {
            wkbOf("POLYGON((518603.402931779 5554606.8684712,518436.06654305 5554709.7032951,518352.14829335 "
                  "5554690.62441577,518389.859068762 5554425.89751601,518603.402931779 5554606.8684712))"),
            wkbOf("POLYGON((518383.747709957 5554994.00482522,518303.506124445 "
                  "5554722.53528684,518356.752597629 5554697.01827124,518419.771149486 "
                  "5554706.15756364,518465.457249044 5554774.43585565,518383.747709957 5554994.00482522))")};
        const Line field = Box{{518000, 5554000}, {519000, 5555300}}.ring();
        const Point site =
            placeFacilities(onGround(wktOf(field), "EPSG:32633"), 1, rules, quick()).sites.front().position;
        QVERIFY(!holds(rules.excluded[0], site) && !holds(rules.excluded[1], site));
        QVERIFY(distance(site, {518500, 5554650}) < 100);
    }

    void aStripBetweenExclusionsIsMeasuredOnTheGround() {
        for (const char* crs : {"EPSG:4326", "EPSG:3857", "EPSG:6933"}) {
            for (const double azimuth : {0.0, 40.0, 90.0}) {
                for (const double gap : {0.17, 0.23}) {
                    const Crs map(crs);
                    const Region region = Region::onGround({fieldOn(map, azimuth, -1000, 1000)}, map);
                    Rules rules;
                    rules.excluded = {fieldOn(map, azimuth, -300, 0), fieldOn(map, azimuth, gap, 300)};
                    const double radius = placeFacilities(region, 1, rules, quick()).radius;
                    QVERIFY2((radius < std::hypot(1001, 500)) == (gap > 0.2),
                             qPrintable(QString::asprintf("%s, %g, %g: %g", crs, azimuth, gap, radius)));
                }
            }
        }
    }

    void aMapsScaleAtThePoleWidensNoSliver() {
        const double pole = 10'018'754.17;
        for (const double y : {-pole, pole}) {
            const Region region =
                onGround(wktOf({{-1e6, y}, {1e6, y}, {1e6, 0}, {-1e6, 0}, {-1e6, y}}), "EPSG:4087");
            Rules rules;
            rules.excluded = {wkbOf(wktOf(Box{{-2e6, -pole}, {0, pole}}.ring())),
                              wkbOf(wktOf(Box{{100, -pole}, {2e6, pole}}.ring()))};
            QCOMPARE(causeOf([&] { placeFacilities(region, 1, rules, quick()); }), std::nullopt);
        }
    }

    void narrowGroundAwayFromAnExclusionIsNoSliver() {
        const Region causeway =
            inPlane("POLYGON((0 0,1 0,1 0.5,9 0.5,9 0,10 0,10 1,9 1,9 0.500001,1 0.500001,1 1,0 1,0 0))");
        Rules rules;
        rules.excluded = {wkbOf("POLYGON((-1 -1,0.5 -1,0.5 2,-1 2,-1 -1))")};
        VERIFY_NEAR(placeFacilities(causeway, 1, rules, quick()).radius, std::hypot(5, 0.5), 1e-6);
    }

    void groundAllAlongADetailedExclusionIsNoSliver() {
        // The band in which slivers are sought is drawn for 256 edges at a time.
        for (const int corners : {255, 256, 257, 513, 1000}) {
            Line shore;
            for (int k = 0; k <= corners; ++k) {
                const double turn = 2 * pi * (k % corners) / corners;
                shore.push_back(Point{std::cos(turn), std::sin(turn)} * (1 + 0.2 * std::sin(7 * turn)));
            }
            Rules rules;
            rules.excluded = {wkbOf(wktOf(shore))};
            const Region field = inPlane(wktOf(Box{{-2, -2}, {2, 2}}.ring()));
            const std::function<bool()> never;
            const PreparedGround ground(rules.allowed, rules.excluded, never);
            const Exclusion lake(field.data(), ground.data().excluded, {{-2, -2}, {2, 2}}, never);
            const geos::Geometry kept = lake.takeFromAreas(geos::read(field.wkb()).get());
            VERIFY_NEAR(mapArea(kept.get()), 16 - signedArea(shore), 1e-9);
        }
    }

    void neitherTheSeamNorAPoleIsAnEdgeOfExcludedGround_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<QString>("land");
        QTest::addColumn<QString>("reserve");
        QTest::addColumn<double>("least");
        const QString split =
            "MULTIPOLYGON(((%1 %3,%2 %3,%2 %4,%1 %4,%1 %3)),((-%1 %3,-%2 %3,-%2 %4,-%1 %4,-%1 %3)))";
        const QString cap = "POLYGON((-180 %1,180 %1,180 %2,-180 %2,-180 %1))";
        const QString reserve = split.arg("179", "180", "-17.8", "-16.2");
        const QString edge = "20037508.342789244";
        QTest::newRow("180") << "EPSG:4326" << split.arg("178", "180", "-18", "-16") << reserve << 291e3;
        QTest::newRow("to 360") << "EPSG:4326"
                                << "POLYGON((178 -18,182 -18,182 -16,178 -16,178 -18))" << reserve << 291e3;
        QTest::newRow("Mercator") << "EPSG:3857" << split.arg("198e5", edge, "-1e5", "1e5")
                                  << split.arg("199e5", edge, "-9e4", "9e4") << 300e3;
        QTest::newRow("south pole") << "EPSG:4326" << cap.arg(-90).arg(-80) << cap.arg(-90).arg(-85)
                                    << 1670e3;
        QTest::newRow("north pole") << "EPSG:4326" << cap.arg(80).arg(90) << cap.arg(85).arg(90) << 1670e3;
    }
    void neitherTheSeamNorAPoleIsAnEdgeOfExcludedGround() {
        QFETCH(QString, crs);
        QFETCH(QString, land);
        QFETCH(QString, reserve);
        QFETCH(double, least);
        for (Rules rules : {Rules(), anywhere()}) {
            rules.excluded = {wkbOf(reserve.toStdString())};
            const Cover cover =
                placeFacilities(onGround(land.toStdString(), crs.toStdString()), 1, rules, quick());
            VERIFY_NEAR(cover.radius / least, 1.01, 0.01);
        }
    }

    void farGroundAtTheSeamChangesNothingOnAnySideOfTheEarth() {
        const auto box = [](double west, double south, double east, double north) {
            return geos::write(polygonOf(Box{{west, south}, {east, north}}.ring()).get());
        };
        for (int west = -176; west < 360; west += 29) {
            const Region land = Region::onGround({box(west, -22, west + 2, -16)}, Crs("EPSG:4326"));
            const double free = placeFacilities(land, 1, anywhere(), quick()).radius;
            std::vector<Rules> cases(3, anywhere());
            cases[0].excluded = {box(-179, -19, -178.5, -18.5), box(179.5, 0, 180, 1)};
            cases[1].excluded = {box(-180, -90, 180, -80)};
            cases[2].allowed = {box(-180, -89, 180, 89)};
            for (const Rules& rules : cases)
                VERIFY_NEAR(placeFacilities(land, 1, rules, quick()).radius / free, 1, 1e-6);
        }
    }

    void aSiteKeepsItsClearanceInANarrowWedge() {
        const Region region = inPlane("POLYGON((-9 -1,-7 -1,-7 1,-9 1,-9 -1))");
        for (const char* opening : {"2", "3.3", "7"}) {
            Rules rules = anywhere();
            const QString notched = "POLYGON((-30 -30,20 -30,20 1,0 0,20 %1,20 30,-30 30,-30 -30))";
            rules.excluded = {wkbOf(notched.arg(opening).toStdString())};
            rules.clearance = 4e-5;
            const Point site = placeFacilities(region, 1, rules, quick()).sites.front().position;
            double gap = 0;
            GEOSDistance_r(geos::context(), geos::read(rules.excluded[0]).get(), geos::point(site).get(),
                           &gap);
            QVERIFY2(site.x < 0.01 && gap > 0.9 * rules.clearance, opening);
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
