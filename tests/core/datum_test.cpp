#include <facilitycover/drawing.h>

#include "region/figures.h"
#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

#include <proj.h>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// A row for each of some projected CRSs of PROJ's database, with a place in its area of use.
void addRandomCrss(int count) {
    const std::unique_ptr<PROJ_CRS_LIST_PARAMETERS, decltype(&proj_get_crs_list_parameters_destroy)> filter(
        proj_get_crs_list_parameters_create(), &proj_get_crs_list_parameters_destroy);
    const PJ_TYPE projected = PJ_TYPE_PROJECTED_CRS;
    filter->types = &projected;
    filter->typesCount = 1;
    int size = 0;
    PROJ_CRS_INFO** list = proj_get_crs_info_list_from_database(nullptr, "EPSG", filter.get(), &size);
    Random random(qEnvironmentVariableIntValue("SEED"));
    while (count > 0) {
        const PROJ_CRS_INFO& info = *list[random.below(size)];
        const std::string code = std::string("EPSG:") + info.code;
        const double width = std::fmod(info.east_lon_degree - info.west_lon_degree + 720, 360);
        const double lon = info.west_lon_degree + width * random.uniform(0.1, 0.9);
        const double lat = info.south_lat_degree +
                           (info.north_lat_degree - info.south_lat_degree) * random.uniform(0.1, 0.9);
        const OwnEllipsoid ellipsoid(code);
        const Point centre = ellipsoid.pointAt({lon, lat});
        // PROJ lacks a few of the methods.
        if (!std::isfinite(centre.x) || ellipsoid.isSphere())
            continue;
        QTest::addRow("%s", code.c_str())
            << QString(code.c_str()) << QPointF(centre.x, centre.y) << 10 * std::pow(1e4, random.uniform());
        --count;
    }
    proj_crs_info_list_destroy(list);
}

} // namespace

/// Whatever the datum, the figures are those of the CRS's own ellipsoid.
class DatumTest : public QObject {
    Q_OBJECT

private slots:
    void anyProjectedCrsIsMeasuredAndDrawnTruly_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<QPointF>("centre");
        QTest::addColumn<double>("size");
        QTest::newRow("a seam of Beijing 1954") << "EPSG:21419" << QPointF(19317380, 3875106) << 500.0;
        QTest::newRow("a seam of NAD27") << "EPSG:26717" << QPointF(536568, 5428088) << 500.0;
        QTest::newRow("another way back") << "EPSG:26714" << QPointF(633800, 5528903) << 200.0;
        QTest::newRow("a shift that scales") << "EPSG:27700" << QPointF(530500, 180500) << 500.0;
        QTest::newRow("an installed grid") << "EPSG:31467" << QPointF(35e5, 55e5) << 9e4;
        QTest::newRow("no known shift") << "EPSG:24370" << QPointF(2153865, 2368292) << 9e4;
        QTest::newRow("grads from Paris") << "EPSG:27572" << QPointF(6e5, 24e5) << 15.0;
        QTest::newRow("west and south") << "EPSG:2053" << QPointF(1e4, 29e5) << 3e3;
        addRandomCrss(caseCount(40));
    }
    void anyProjectedCrsIsMeasuredAndDrawnTruly() {
        QFETCH(QString, crs);
        QFETCH(QPointF, centre);
        QFETCH(double, size);
        Random random(qHash(crs));
        const OwnEllipsoid ellipsoid(crs.toStdString());
        const Region region =
            onGround(randomLand(random.fork(0), {centre.x(), centre.y()}, size), crs.toStdString());

        Options proving = quick();
        proving.effort = Effort::Normal;
        proving.proveBound = true;
        const Cover placed = placeFacilities(region, 1 + random.below(2), {}, proving);
        const double truth = sampledRadius(region, positionsOf(placed), ellipsoid);
        VERIFY_NEAR(placed.radius / truth, 1, 1e-4);
        QVERIFY(placed.bound <= truth * (1 + 1e-7) && placed.bound > 0.9 * truth);
        for (const Site& site : placed.sites)
            QVERIFY(holds(region.wkb(), site.position));

        const std::vector<Point> sites = pointsWithin(region, 3 + random.below(10), random);
        const Cover given = assessSites(region, sites, quick());
        QVERIFY(given.radius >= sampledRadius(region, sites, ellipsoid) * (1 - 1e-4));
        const std::vector<Piece> zones = drawZones(region, given);
        for (const Point probe : pointsWithin(region, 100, random)) {
            double least = infinity, own = infinity;
            for (std::size_t k = 0; k < sites.size(); ++k) {
                least = std::min(least, ellipsoid.metres(probe, sites[k]));
                own = !zones[k].shape.empty() && holds(zones[k].shape, probe)
                          ? ellipsoid.metres(probe, sites[k])
                          : own;
            }
            QVERIFY(own <= 1.001 * least);
        }
    }

    void theWayBackIsTheInverseOfTheWayThere() {
        const Crs degrees("EPSG:4326");
        for (const auto& [code, at] : {std::pair("EPSG:27700", Point{53e4, 18e4}),
                                       {"EPSG:3035", {4e6, 3e6}},
                                       {"EPSG:26714", {6336e2, 55289e2}}}) {
            const Transformation there = Transformation::best(Crs(code), degrees, {at});
            for (double step = 0; step < 1e5; step += 9e3) {
                const Point start{at.x + step, at.y - step};
                QVERIFY(distance(there.backward(there.forward(start).value()).value(), start) < 1e-6);
            }
        }
    }

    void aGridIsUsedOnlyIfItHoldsAllThePoints() {
        const Crs grid("EPSG:31467"), degrees("EPSG:4326");
        const Point inGermany{35e5, 55e5}, beyond{29e5, 55e5};
        QVERIFY(Transformation::best(grid, degrees, {inGermany, beyond}).forward(beyond).has_value());
        QVERIFY(Transformation::best(grid, degrees, {inGermany}, {{2, 49}}).backward({2, 49}).has_value());
    }

    void aSphereIsMeasuredAsWgs84() {
        const std::string wkt = "POLYGON((10 0,11 0,11 1,10 1,10 0))";
        VERIFY_NEAR(assessSites(onGround(wkt, "+proj=longlat +R=6371000"), {{10, 0}}, quick()).radius,
                    assessSites(onGround(wkt), {{10, 0}}, quick()).radius, 1e-6);
    }

    void anotherPlanetIsRefused() {
        QCOMPARE(causeOf([] { Crs("+proj=longlat +a=3396190 +b=3376200"); }), Error::Cause::BadCrs);
    }
};

QTEST_APPLESS_MAIN(DatumTest)
#include "datum_test.moc"
