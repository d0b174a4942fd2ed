#include "support.h"

#include <qgsproject.h>

/// National grids, old datums and awkward rules, as qgis_process meets them.
class GroundTest : public QObject {
    Q_OBJECT

    static QString rectangle(double west, double south, double width = 1000, double height = 1000) {
        return QgsGeometry::fromRect(QgsRectangle(west, south, west + width, south + height)).asWkt();
    }

    static Result process(const QString& algorithm, const QString& crs, const QString& region,
                          const QStringList& more) {
        return runQgisProcess("facilitycover:" + algorithm,
                              more + QStringList{"INPUT=" + writeLayer("region.gpkg", crs, {{region}}),
                                                 "OUTPUT=" + scratch("sites.gpkg")});
    }

    static QString tokyoSquare() {
        return writeLayer("square.gpkg", "EPSG:30169", {{rectangle(-12300, -34100)}});
    }
    static QString tokyoDepot() { return writeLayer("depot.gpkg", "EPSG:6677", {{"POINT(-12000 -33300)"}}); }

private slots:
    void cleanup() { QgsProject::instance()->setTransformContext({}); }

    void eachPointIsInItsNearestSitesZone() {
        const Result result = process("placefacilities", "EPSG:27700", rectangle(530000, 180000),
                                      {"COUNT=8", "ZONES=" + scratch("zones.gpkg")});
        CHECK_RAN(result);
        const QgsFeatureList sites = result.features(), zones = result.features("ZONES");
        QCOMPARE(zones.size(), 8);
        for (int k = 0; k < 400; ++k) {
            const int row = k / 20;
            const auto probe = QgsGeometry::fromPointXY({530017.0 + 50 * (k % 20), 180031.0 + 50 * row});
            for (int site = 0; site < 8; ++site) {
                if (zones[site].geometry().contains(probe))
                    CHECK_NEAR(sites[site].geometry().distance(probe), unionOf(sites).distance(probe), 1e-3);
            }
        }
    }

    void aFileGetsTheSameRulesAndWarningsWhateverCameBefore() {
        const QString lakes =
            writeLayer("lakes.gpkg", "EPSG:4326", {{rectangle(14, 49, 1.03, 1)}, {rectangle(-100, 0, 1, 1)}});
        writeLayer("regions/a.gpkg", utm, {{box(0, 0, 60000, 50000)}});
        writeLayer("regions/b.gpkg", utm, {{box(0, 0, 4200, 3100)}});
        writeLayer("regions/c.gpkg", "EPSG:32632", {{moved(plot(), utm, "EPSG:32632")}});
        writeLayer("regions/d.gpkg", utm, {{plot()}});
        const auto cover = [&](const QString& pattern, const QString& output) {
            return run("coverfolder", {{"FOLDER", scratch("regions")},
                                       {"PATTERN", pattern},
                                       {"COUNT", 1},
                                       {"EXCLUDED", lakes},
                                       {"OUTPUT_CRS", "EPSG:4326"},
                                       {"OUTPUT", scratch(output)}});
        };
        const Result all = cover("*.gpkg", "all.gpkg"), alone = cover("d.gpkg", "alone.gpkg");
        CHECK_RAN(all);
        CHECK_RAN(alone);
        QCOMPARE(all.warnings.count("Parts of EXCLUDED left out"), 4);
        const QgsFeatureList sites = all.features("SITES");
        QCOMPARE(sites.size(), 4);
        for (const QgsFeature& site : sites)
            QVERIFY(site.geometry().asPoint().x() > 15.03);
        QCOMPARE(sites.last().geometry().asWkb(), alone.features("SITES").first().geometry().asWkb());
    }

    void aSeamBetweenDatumShiftsTearsNothing_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<QString>("region");
        QTest::addColumn<int>("count");
        QTest::addColumn<double>("radius");
        QTest::newRow("Beijing") << "EPSG:21419" << rectangle(19316880, 3874606) << 1 << 706.8;
        QTest::newRow("NAD27") << "EPSG:26717" << rectangle(536068, 5427588) << 1 << 707.4;
        QTest::newRow("strip") << "EPSG:26714" << rectangle(633600, 5528900, 400, 6) << 3 << 66.75;
    }
    void aSeamBetweenDatumShiftsTearsNothing() {
        QFETCH(QString, crs);
        QFETCH(QString, region);
        QFETCH(int, count);
        QFETCH(double, radius);
        const Result result = process("placefacilities", crs, region, {QString("COUNT=%1").arg(count)});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), radius, 2e-4);
        CHECK_NEAR(result.values["LOWER_BOUND"].toDouble(), radius, 1e-3);
        QVERIFY(QgsGeometry::fromWkt(region).contains(unionOf(result.features())));
    }

    void aDepotInAnotherDatumIsWrittenWhereItIs() {
        const Result result =
            runQgisProcess("facilitycover:assesssites",
                           {"INPUT=" + tokyoSquare(), "EXISTING=" + tokyoDepot(), "OUTPUT_CRS=EPSG:6677",
                            "OUTPUT=" + scratch("sites.gpkg"), "BUFFERS=" + scratch("buffers.gpkg"),
                            "ZONES=" + scratch("zones.gpkg")});
        CHECK_RAN(result);
        QVERIFY(result.features().first().geometry().asPoint().distance(-12000, -33300) < 1e-6);
        QVERIFY(unionOf(result.features("BUFFERS")).contains(unionOf(result.features("ZONES"))));
        CHECK_HAS(result.log, "Tokyo to WGS 84");
    }

    void theProjectsTransformationIsUsedBothWays_data() {
        QTest::addColumn<bool>("reversed");
        QTest::newRow("as set") << false;
        QTest::newRow("set for the other direction") << true;
    }
    void theProjectsTransformationIsUsedBothWays() {
        QFETCH(bool, reversed);
        const QgsCoordinateReferenceSystem old("EPSG:30169"), modern("EPSG:6677");
        // It puts the depot in the middle of the square.
        QgsCoordinateTransformContext context;
        context.addCoordinateOperation(reversed ? modern : old, reversed ? old : modern,
                                       reversed ? "+proj=affine +xoff=200 +yoff=-300"
                                                : "+proj=affine +xoff=-200 +yoff=300");
        QgsProject::instance()->setTransformContext(context);
        const Result result =
            run("assesssites",
                {{"INPUT", tokyoSquare()}, {"EXISTING", tokyoDepot()}, {"OUTPUT_CRS", "EPSG:6677"}},
                {"ZONES", "BUFFERS"});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 707.17, 1e-4);
        for (const char* output : {"OUTPUT", "ZONES", "BUFFERS"})
            QVERIFY(unionOf(result.features(output)).centroid().asPoint().distance(-12000, -33300) < 0.01);
        CHECK_HAS(result.log, "as the project sets it: +proj=affine");
    }

    void aMissingGridIsNamed() {
        const QString crs =
            "PROJ:+proj=tmerc +lon_0=15 +k=0.9996 +x_0=500000 +ellps=bessel +nadgrids=no_such.gsb";
        const Result result = placeOne(writeLayer("region.gpkg", utm, {{plot()}}), {{"ASSUME_CRS", crs}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), plotRadius, 1e-4);
        CHECK_HAS(result.warnings, "no_such.gsb");

        for (const bool fallback : {true, false}) {
            QgsCoordinateTransformContext context;
            context.addCoordinateOperation(QgsCoordinateReferenceSystem("EPSG:30169"),
                                           QgsCoordinateReferenceSystem("EPSG:6677"),
                                           "+proj=hgridshift +grids=absent.gsb", fallback);
            QgsProject::instance()->setTransformContext(context);
            const Result meeting = run("assesssites", {{"INPUT", tokyoSquare()}, {"EXISTING", tokyoDepot()}});
            CHECK_HAS(fallback ? meeting.warnings : meeting.error, "absent.gsb");
        }
    }

    void aShapefileWhoseCrsNamesAGridIsNotDamaged() {
        const QString crs =
            "PROJ:+proj=tmerc +lon_0=9 +k=0.9996 +x_0=500000 +ellps=bessel +nadgrids=BETA2007.gsb";
        const Result result =
            placeOne(writeLayer("region.shp", crs, {{plot()}}), {{"OUTPUT", scratch("sites.shp")}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), plotRadius, 1e-4);
    }

    void aDepotBeyondTheProjectsTransformationIsNotLost() {
        const QgsCoordinateReferenceSystem grid("EPSG:32633"), degrees("EPSG:4326");
        // An operation that ends, as a grid does: at the horizon of a globe.
        QgsCoordinateTransformContext context;
        context.addCoordinateOperation(grid, degrees,
                                       "+proj=pipeline +step +inv +proj=utm +zone=33 +ellps=WGS84 "
                                       "+step +proj=ortho +R=1 +lon_0=15 +lat_0=-40 "
                                       "+step +inv +proj=ortho +R=1 +lon_0=15.000001 +lat_0=-40 "
                                       "+step +proj=unitconvert +xy_in=rad +xy_out=deg");
        QgsProject::instance()->setTransformContext(context);
        const QString depots = writeLayer("depots.gpkg", "EPSG:4326", {{"POINT(15 48)"}, {"POINT(15 50.1)"}});
        const Result result =
            run("assesssites", {{"INPUT", writeLayer("region.gpkg", utm, {{plot()}})}, {"EXISTING", depots}});
        CHECK_NEAR(result.radius(), 50e3, 0.01);
        CHECK_HAS(result.warnings, "does not reach");
    }

    void aCoastOfLongEdgesLeavesNoSliversInAnotherCrs() {
        const QString land =
            "POLYGON((12 50,13 50.02,14 50,15 50.03,16 50,16 50.5,15 50.52,14 50.5,13 50.53,12 50.5,12 50))";
        const QString west =
            "POLYGON((12 50,13 50.02,14 50,15 50.03,15 50.52,14 50.5,13 50.53,12 50.5,12 50))";
        const Result result = run(
            "placefacilities", {{"INPUT", writeLayer("region.gpkg", utm, {{moved(land, "EPSG:4326", utm)}})},
                                {"EXCLUDED", writeLayer("west.gpkg", "EPSG:4326", {{west}})},
                                {"COUNT", 3}});
        CHECK_RAN(result);
        for (const QgsFeature& site : result.features())
            QVERIFY(site.attribute("lon").toDouble() > 14.9999);
    }

    void excludedGroundFarFromTheRegionHoldsNoSiteEither() {
        const QString region = writeLayer("region.gpkg", utm, {{plot()}});
        const QString wide =
            writeLayer("wide.gpkg", "EPSG:4326", {{"POLYGON((-60 0,90 0,90 85,-60 85,-60 0))"}});
        CHECK_HAS(placeOne(region, {{"EXCLUDED", wide}}).error, "would stand on EXCLUDED");
        const QString south = writeLayer("south.gpkg", "EPSG:4326", {{"POINT(15 -5)"}});
        CHECK_RAN(placeOne(region, {{"EXCLUDED", wide}, {"ALLOWED", south}}));
    }

    void anExclusionClippedToTheRegionHoldsNoSite_data() {
        QTest::addColumn<QString>("crs");
        QTest::newRow("in its CRS") << utm;
        QTest::newRow("saved in degrees") << "EPSG:4326";
        QTest::newRow("saved in another datum") << "EPSG:31468";
    }
    void anExclusionClippedToTheRegionHoldsNoSite() {
        QFETCH(QString, crs);
        const QString region =
            "POLYGON((500000 5500000,501370 5500411,501370 5501233,500000 5500959,500000 5500000))";
        const QString band = moved("POLYGON((500150.7 5500045.21,500150.7 5500989.14,501191.9 5501197.38,"
                                   "501191.9 5500357.57,500150.7 5500045.21))",
                                   utm, crs);
        const Result result = process("placefacilities", utm, region,
                                      {"COUNT=3", "EXCLUDED=" + writeLayer("band.gpkg", crs, {{band}})});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 616.3, 1e-4);
        QVERIFY(!QgsGeometry::fromWkt(moved(unionOf(result.features()).asWkt(), utm, crs))
                     .intersects(QgsGeometry::fromWkt(band)));
    }

    void aReserveAcrossTheAntimeridianHoldsNoSite() {
        const QString split =
            "MULTIPOLYGON(((%1 %2,180 %2,180 %3,%1 %3,%1 %2)),((-%1 %2,-180 %2,-180 %3,-%1 %3,-%1 %2)))";
        const QString reserve =
            writeLayer("reserve.gpkg", "EPSG:4326", {{split.arg("179", "-17.8", "-16.2")}});
        const Result result = process("placefacilities", "EPSG:4326", split.arg("178", "-18", "-16"),
                                      {"COUNT=1", "PLACEMENT=1", "EXCLUDED=" + reserve});
        CHECK_NEAR(result.radius(), 291525, 1e-5);
    }

    void spareSitesAreSpreadAndTheLogSaysWhy() {
        const Result result = process(
            "placefacilities", utm, box(0, 0, 10000, 6000),
            {"COUNT=10", "EXCLUDED=" + writeLayer("corner.gpkg", utm, {{box(6000, 2000, 5000, 5000)}})});
        CHECK_NEAR(result.radius(), 4000 / utmScale, 1e-5);
        const QgsFeatureList sites = result.features();
        for (int k = 1; k < sites.size(); ++k)
            QVERIFY(sites[k].geometry().distance(unionOf(sites.mid(0, k))) > 1000);
        CHECK_HAS(result.log, "The radius is set elsewhere");
    }

    void theNearestCandidateIsTheNearestOnTheGround() {
        QString comb = "POLYGON((-100 -63,120 -63";
        const QList<QPair<double, double>> teeth{{120, 51.847227},   {77.76, 37.882729},  {35.52, 32.767993},
                                                 {-6.72, 24.127329}, {-48.96, 29.284098}, {-91.2, 14.227143}};
        for (const auto& [east, north] : teeth)
            comb += QString(",%1 -56.2,%1 %3,%2 %3,%2 -56.2").arg(east).arg(east - 8.8).arg(north, 0, 'f', 6);
        const QString candidates =
            "MULTIPOINT(-75.689739 21.192615,34.980854 49.295711,-24.882407 29.10175,11.328241 -49.147696,"
            "115.13097 45.008859,-22.062565 -19.333368,-82.498849 -10.664598,-95.371751 -4.019659)";
        const Result result = process(
            "fewestfacilities", "EPSG:4326", comb + ",-100 -63))",
            {"MAX_DISTANCE=8572330", "ALLOWED=" + writeLayer("candidates.gpkg", "EPSG:4326", {{candidates}}),
             "EXISTING=" + writeLayer("depot.gpkg", "EPSG:4326", {{"POINT(19.740497 -22.633681)"}})});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 8570616, 1e-6);
        QVERIFY(result.values["SITE_COUNT"].toInt() <= 4);
    }

    void ringsOfOneOrTwoPointsAreRepaired() {
        const auto layer = [](const QString& name, const QString& code, const QString& type,
                              const QString& coordinates) {
            return writeFile(
                name,
                QString(R"({"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"%1"}},)"
                        R"("features":[{"type":"Feature","geometry":{"type":"%2","coordinates":%3}}]})")
                    .arg(code, type, coordinates)
                    .toUtf8());
        };
        const QString shell = "[[5e5,55e5],[501e3,55e5],[501e3,5501e3],[5e5,5501e3],[5e5,55e5]]";
        for (const char* ring : {"[[500500,5500500]]", "[[500500,5500500],[500500,5500500]]",
                                 "[[500500,5500500],[500600,5500500]]"}) {
            const Result result =
                placeOne(layer("region.geojson", utm, "Polygon", QString("[%1,%2]").arg(shell, ring)));
            CHECK_RAN(result);
            CHECK_NEAR(result.radius(), 707.39, 1e-5);
            CHECK_HAS(result.warnings, "repaired");
        }
        const QString region = writeLayer("square.gpkg", utm, {{box(0, 0, 1000, 1000)}});
        const QString west =
            "[[[[14.9,49],[15.01,49],[15.01,50],[14.9,50],[14.9,49]],[[15,49.5],[15,49.5]]],[[[16,49]]]]";
        const Result excluded =
            placeOne(region, {{"EXCLUDED", layer("west.geojson", "EPSG:4326", "MultiPolygon", west)}});
        CHECK_RAN(excluded);
        CHECK_NEAR(excluded.features().first().attribute("lon").toDouble(), 15.01, 1e-8);
        const Result onLine =
            placeOne(region, {{"ALLOWED", layer("dot.geojson", utm, "LineString", "[[5e5,55e5]]")}});
        CHECK_RAN(onLine);
        CHECK_NEAR(onLine.radius(), 2 * 707.39, 1e-5);
    }
};

const bool groundSuite = addSuite<GroundTest>("ground");
#include "ground_test.moc"
