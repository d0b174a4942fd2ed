#include "networks.h"
#include "samples.h"

#include <qgsproject.h>

/// ROADS in every format, kind of geometry and CRS.
class RoadInputTest : public QObject {
    Q_OBJECT

    static Result placeOn(const QVariant& roads, const QVariantMap& more = {}) {
        return run("placefacilities", with({{"ROADS", roads}, {"COUNT", 1}}, more));
    }

    static constexpr double half = 3000 / utmScale;

private slots:
    void cleanup() { QgsProject::instance()->clear(); }

    void anyFormatWillDo() {
        for (const QString suffix : {"shp", "geojson", "fgb", "kml", "gml"})
            CHECK_NEAR(placeOn(writeRoads({{highStreet()}}, {}, "roads." + suffix)).radius(), half, 1e-4);
        const QString table = writeFile("roads.csv", "name;WKT\nHigh Street;" + highStreet().toUtf8() + '\n');
        CHECK_NEAR(placeOn(table, {{"TABLE_CRS", utm}}).radius(), half, 1e-4);
        CHECK_NEAR(placeOn(writeZip("roads.zip", {{"a/roads.gpkg", readFile(writeRoads({{highStreet()}}))}}))
                       .radius(),
                   half, 1e-4);
    }

    void aFilesLayerOfLinesIsFound() {
        writeLayer("town.gpkg|area", utm, {{plot()}});
        writeLayer("town.gpkg|streets", utm, {{highStreet()}});
        const Result result = placeOn(scratch("town.gpkg"));
        CHECK_NEAR(result.radius(), half, 1e-4);
        QCOMPARE(result.warnings, QString());
        CHECK_HAS(placeOn(scratch("town.gpkg") + "|layername=area").error, "ROADS holds no lines");
    }

    void curvesHeightsAndPartsAreRead() {
        const auto radius = [](const QString& wkt) {
            return placeOn(writeRoads({{wkt}}), {{"MEASURE", 1}}).radius();
        };
        CHECK_NEAR(radius("CIRCULARSTRING(500000 5500000,501000 5501000,502000 5500000)"), M_PI * 500, 1e-4);
        CHECK_NEAR(radius("LINESTRING ZM(500000 5500000 0 1,502000 5500000 900 2)"), 1000, 1e-4);
        CHECK_NEAR(radius("MULTILINESTRING((500000 5500000,502000 5500000),(502000 5501000,502000 5500000))"),
                   1500, 1e-4);
    }

    void whatIsNoLineIsCounted() {
        const QString line = "{'type': 'LineString', 'coordinates': [[10, 50], [10, %1]]}";
        const QString roads = writeFile(
            "mixed.geojson", jsonFeatures({line.arg(50.01), line.arg(50), "null", jsonSquare(10)}).toUtf8());
        const Result result = placeOn(roads);
        CHECK_NEAR(result.radius(), 556.15, 1e-3);
        for (const char* words : {"null or empty geometry: 1", "polygons are skipped: 1", "no length: 1"})
            CHECK_HAS(result.warnings, words);
    }

    void selectedFeaturesAreTheNetwork() {
        auto* layer =
            new QgsVectorLayer(writeRoads({{highStreet()}, {street({6000, 0, 9000, 0})}}), "streets");
        QgsProject::instance()->addMapLayer(layer);
        layer->selectByIds({1});
        CHECK_NEAR(placeOn(layer->id()).radius(), 1.5 * half, 1e-4);
        CHECK_NEAR(
            placeOn(QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer->id(), true))).radius(),
            half, 1e-4);
    }

    void theCrsOfTheProjectAndOfEachLayerChangeNothing() {
        const QString feet = "PROJ:+proj=tmerc +lon_0=15 +lat_0=49 +datum=WGS84 +units=us-ft";
        const QList<Row> town{{box(-500, -500, 4000, 5000)}};
        const QList<Row> homes{{spot(130, 20)}, {spot(2970, 3600)}, {spot(1500, 1040)}, {spot(3900, 10)}};
        const auto study = [&](const QString& regionCrs, const QString& roadsCrs, const QString& demandCrs) {
            QVariantMap layers{{"INPUT", writeMoved("town.gpkg", regionCrs, town)},
                               {"STRATEGY", 1},
                               {"ROADS", writeMoved("roads.gpkg", roadsCrs, gridOfStreets())},
                               {"EXISTING", writeSpots("depot", {1200, 30})}};
            const Result roads = run("assesssites", layers);
            layers["DEMAND"] = writeMoved("homes.gpkg", demandCrs, homes);
            layers["COUNT"] = 1;
            return QList<double>{roads.radius(), figure(run("assesssites", layers), "MEAN"),
                                 run("placefacilities", layers).radius()};
        };
        const QList<double> plain = study(utm, utm, utm);
        QgsProject::instance()->setCrs(QgsCoordinateReferenceSystem("EPSG:3857"));
        for (const QList<double>& other :
             {study(utm, utm, utm), study(feet, feet, feet), study("EPSG:3035", "EPSG:4326", feet)}) {
            for (int k = 0; k < plain.size(); ++k)
                CHECK_NEAR(other[k], plain[k], 1e-3);
        }
    }

    void withoutARegionOutputsHaveTheDemandsCrsOrElseTheRoads() {
        const QString roads = writeMoved("roads.gpkg", "EPSG:3035", {{highStreet()}});
        QCOMPARE(placeOn(roads).layer("OUTPUT")->crs().authid(), "EPSG:3035");
        const Result result = placeOn(roads, {{"DEMAND", writeSpots("homes", {0, 0, 4000, 0})}});
        QCOMPARE(result.layer("OUTPUT")->crs().authid(), utm);
        QVERIFY((offsetOf(result.features().first()) - QPointF(2000, 0)).manhattanLength() < 1);
        QCOMPARE(column(result.features(), "region"), QStringList{"homes"});
    }

    void inThePlaneLengthsAreInTheRoadsUnits() {
        const QString feet = "PROJ:+proj=tmerc +lon_0=15 +lat_0=49 +k=0.9996 +datum=WGS84 +units=ft";
        const Result result =
            tripTo(3048, 0, {{"ROADS", writeMoved("roads.gpkg", feet, {{highStreet()}})}, {"MEASURE", 1}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 10000, 1e-6);
        CHECK_HAS(result.warnings, "units of the roads' CRS");
    }

    void roadsWithoutACrsBehaveAsARegionDoes() {
        const QString bare = writeLayer("bare.shp", {}, {{highStreet()}});
        const Result flat = placeOn(bare);
        CHECK_NEAR(flat.radius(), 3000, 1e-5);
        CHECK_HAS(flat.warnings, "measured in the plane");
        CHECK_HAS(placeOn(bare, {{"STRATEGY", 1}}).error, "COST_FIELD");
        CHECK_NEAR(placeOn(bare, {{"ASSUME_CRS", utm}}).radius(), half, 1e-5);
        CHECK_NEAR(
            placeOn(writeLayer("wrong.shp", "EPSG:3857", {{highStreet()}}), {{"ASSUME_CRS", utm}}).radius(),
            half, 1e-5);
        CHECK_HAS(placeOn(writeLayer("degrees.shp", {}, {{"LINESTRING(10 50,10 51)"}})).error, "ASSUME_CRS");

        const QString homes = writeMoved("homes.gpkg", "EPSG:4326", {{spot(0, 0)}, {spot(6000, 0)}});
        CHECK_NEAR(placeOn(bare, {{"DEMAND", homes}, {"ASSUME_CRS", utm}}).radius(), half, 1e-4);
        const Result inRegion =
            placeOn(bare, {{"INPUT", writeLayer("town.gpkg", utm, {{box(-9, -9, 7000, 99)}})}});
        CHECK_NEAR(inRegion.radius(), half, 1e-5);
        CHECK_HAS(inRegion.warnings, "Only one of ROADS and the region has a CRS");
    }

    void layersThatLieNowhereNearEachOtherAreAnError() {
        const QString roads = writeRoads({{highStreet()}});
        const QString far = writeLayer("far.gpkg", "EPSG:32634", {{plot()}});
        CHECK_HAS(placeOn(roads, {{"INPUT", far}}).error, "ROADS lies nowhere near the region");
        CHECK_HAS(placeOn(roads, {{"DEMAND", far}}).error, "DEMAND lies nowhere near ROADS");
        CHECK_HAS(placeOn({}, {{"INPUT", far}, {"DEMAND", writeSpots("homes", {0, 0})}}).error,
                  "DEMAND lies nowhere near the region");
    }

    void tooManyRoadsAreRefusedBeforeTheyAreRead() {
        const QString roads = writeRoads({{highStreet()}});
        sqlValue(roads, "UPDATE gpkg_ogr_contents SET feature_count = 200000000");
        CHECK_HAS(placeOn(roads).error, "the limit is 100000000 segments");
    }

    void readingShowsProgressAndCanBeCancelled() {
        QList<Row> rows;
        for (double k = 0; k < 3000; ++k)
            rows << Row{street({k, 0, k + 1, 0})};
        Feedback feedback;
        QObject::connect(&feedback, &QgsFeedback::progressChanged, &feedback, &QgsFeedback::cancel);
        const Result result =
            run("placefacilities", {{"ROADS", writeRoads(rows, {}, "roads.shp")}}, {}, &feedback);
        QCOMPARE(result.log, "The run was cancelled.\n");
        QVERIFY(feedback.progress() > 0 && feedback.progress() < 15);
    }

    void noOutputReplacesTheRoads() {
        const QString roads = writeRoads({{highStreet()}}, {}, "roads.geojson");
        const QByteArray before = readFile(roads);
        CHECK_HAS(placeOn(roads, {{"SERVED", roads}}).error, "read as ROADS");
        QCOMPARE(readFile(roads), before);
    }
};

const bool roadInputSuite = addSuite<RoadInputTest>("road_input");
#include "road_input_test.moc"
