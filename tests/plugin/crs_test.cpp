#include "support.h"

/// Any CRS gives the answer on the ground, and a missing or wrong one never gives a wrong answer.
class CrsTest : public QObject {
    Q_OBJECT

private slots:
    void aGeoPackageKeepsACrsThatNeedsWkt2() {
        const QString region = writeLayer("plot.gpkg", utm, {{plot()}});
        CHECK_RAN(placeOne(region, {{"OUTPUT_CRS", "EPSG:8857"}, {"OUTPUT", scratch("out.gpkg")}}));
        QCOMPARE(QgsVectorLayer(scratch("out.gpkg")).crs().authid(), "EPSG:8857");
    }

    void anyCrsGivesTheGroundRadius_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<QPointF>("centre");
        QTest::newRow("degrees") << "EPSG:4326" << QPointF(151, -34);
        QTest::newRow("US feet") << "EPSG:2263" << QPointF(-74, 40.7);
        QTest::newRow("grads from Paris") << "EPSG:4807" << QPointF(2.5, 47);
        QTest::newRow("Web Mercator") << "EPSG:3857" << QPointF(10, 60);
        QTest::newRow("custom") << "PROJ:+proj=laea +lat_0=55 +lon_0=37 +ellps=GRS80" << QPointF(39, 56);
        QTest::newRow("compound") << "EPSG:7415" << QPointF(5, 52);
        QTest::newRow("northing first") << "EPSG:2180" << QPointF(21, 52);
        QTest::newRow("on the pole") << "EPSG:3031" << QPointF(0, -90);
    }

    void anyCrsGivesTheGroundRadius() {
        QFETCH(QString, crs);
        QFETCH(QPointF, centre);
        const QString local =
            QString("PROJ:+proj=aeqd +lon_0=%1 +lat_0=%2 +datum=WGS84").arg(centre.x()).arg(centre.y());
        const QString region =
            moved("POLYGON((-2000 -1500,2000 -1500,2000 1500,-2000 1500,-2000 -1500))", local, crs);
        const QString input = writeLayer("region.gpkg", crs, {{region}});
        const Result result = placeOne(input);
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 2500, 1e-5);
        CHECK_NEAR(outlineRadius(region, crs, result), result.radius(), 1e-6);
        QVERIFY(unionOf(result.features("BUFFERS")).contains(QgsGeometry::fromWkt(region)));
        for (const char* output : {"OUTPUT", "BUFFERS", "ZONES"})
            QCOMPARE(result.layer(output)->crs(), QgsVectorLayer(input).crs());
        QVERIFY(std::abs(result.features().first().attribute("lat").toDouble() - centre.y()) < 1e-4);
    }

    void theSeamAndThePoleAreCovered_data() {
        QTest::addColumn<QString>("region");
        QTest::newRow("longitudes to 360") << "POLYGON((179 -17,181 -17,181 -16,179 -16,179 -17))";
        QTest::newRow("split at 180") << "MULTIPOLYGON(((179 -17,180 -17,180 -16,179 -16,179 -17)),"
                                         "((-180 -17,-179 -17,-179 -16,-180 -16,-180 -17)))";
        QTest::newRow("polar cap") << "POLYGON((-180 -90,180 -90,180 -80,-180 -80,-180 -90))";
        QTest::newRow("long edges") << "POLYGON((20 60,60 60,60 70,20 70,20 60))";
    }

    void theSeamAndThePoleAreCovered() {
        QFETCH(QString, region);
        const Result result = placeOne(writeLayer("region.shp", "EPSG:4326", {{region}}));
        CHECK_RAN(result);
        CHECK_NEAR(outlineRadius(region, "EPSG:4326", result), result.radius(), 1e-5);
        const QgsGeometry buffer = result.features("BUFFERS").first().geometry();
        QVERIFY(buffer.isGeosValid());
        QVERIFY(buffer.contains(QgsGeometry::fromWkt(region)));
    }

    void outputCrsMovesEveryLayer() {
        const Result result =
            placeOne(writeLayer("region.gpkg", utm, {{plot()}}), {{"OUTPUT_CRS", "EPSG:4326"}});
        CHECK_RAN(result);
        QCOMPARE(result.layer("ZONES")->crs().authid(), "EPSG:4326");
        CHECK_NEAR(outlineRadius(plot(), utm, result), plotRadius, 1e-6);
        const QgsGeometry region = QgsGeometry::fromWkt(moved(plot(), utm, "EPSG:4326"));
        QVERIFY(unionOf(result.features("BUFFERS")).contains(region));
        CHECK_NEAR(unionOf(result.features("ZONES")).area(), region.area(), 1e-3);
    }

    void metresWithoutCrsAreMeasuredInThePlane_data() {
        QTest::addColumn<QString>("file");
        QTest::newRow("no .prj") << "region.shp";
        QTest::newRow("undefined in a GeoPackage") << "region.gpkg";
    }

    void metresWithoutCrsAreMeasuredInThePlane() {
        QFETCH(QString, file);
        const Result result = placeOne(writeLayer(file, {}, {{plot()}}));
        CHECK_NEAR(result.radius(), 2500, 1e-9);
        CHECK_HAS(result.warnings, "no CRS");
        QVERIFY(!result.layer("OUTPUT")->crs().isValid());
        QCOMPARE(column(result.features(), "lon"), QStringList(""));
    }

    void possibleDegreesWithoutCrsAreRefusedWithBothRemedies() {
        const QString input = writeLayer("region.shp", {}, {{"POLYGON((10 50,14 50,14 53,10 53,10 50))"}});
        const Result refused = placeOne(input);
        CHECK_HAS(refused.error, "ASSUME_CRS");
        CHECK_HAS(refused.error, "MEASURE=1");
        CHECK_NEAR(placeOne(input, {{"MEASURE", 1}}).radius(), 2.5, 1e-9);
        const Result assumed = placeOne(input, {{"ASSUME_CRS", "EPSG:4326"}});
        QVERIFY(assumed.radius() > 200000);
        QCOMPARE(assumed.layer("OUTPUT")->crs().authid(), "EPSG:4326");
    }

    void coordinatesMustFitTheirCrs() {
        const QString metres = writeLayer("metres.gpkg", "EPSG:4326", {{plot()}});
        CHECK_HAS(placeOne(metres).error, "do not fit");
        CHECK_NEAR(placeOne(metres, {{"ASSUME_CRS", utm}}).radius(), plotRadius, 1e-6);
        const QString degrees = writeLayer("degrees.gpkg", utm, {{moved(plot(), utm, "EPSG:4326")}});
        CHECK_HAS(placeOne(degrees).error, "do not fit");
        CHECK_HAS(placeOne(degrees, {{"ASSUME_CRS", "EPSG:0"}}).error, "no CRS that QGIS knows");
    }

    void thePlaneIgnoresTheCrs() {
        const Result result = placeOne(writeLayer("region.gpkg", "EPSG:3857", {{plot()}}), {{"MEASURE", 1}});
        CHECK_NEAR(result.radius(), 2500, 1e-9);
        QCOMPARE(result.layer("OUTPUT")->crs().authid(), "EPSG:3857");
    }
};

const bool crsSuite = addSuite<CrsTest>("crs");
#include "crs_test.moc"
