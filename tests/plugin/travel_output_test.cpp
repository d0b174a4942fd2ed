#include "networks.h"

#include <qgsproject.h>

/// The layers of a run with roads or demand.
class TravelOutputTest : public QObject {
    Q_OBJECT

    inline static const QStringList travelLayers{"SERVED", "ASSIGNED", "LINKS", "STRAYS"};

    /// Two depots on the high street, a stray, and three customers, of whom the second is half-way.
    static QVariantMap study() {
        return {{"ROADS", writeRoads({{highStreet()}, {street({0, 900, 30, 900})}})},
                {"EXISTING", writeSpots("depots", {1000, 0, 4000, 0})},
                {"DEMAND", writeLayer("homes.gpkg", utm,
                                      {{spot(200, 50), {"=Ann", 1, 7}},
                                       {spot(2500, 0), {"Bo", 2, 7}},
                                       {spot(5500, -20), {"Cy", 3, 7}}},
                                      "name:string,cost:int,lon:int")}};
    }

private slots:
    void demandIsAssignedAndLinkedToItsNearestSite() {
        const Result result = runFlat("assesssites", study(), travelLayers);
        const QgsFeatureList assigned = result.features("ASSIGNED");
        QCOMPARE(column(assigned, "site_id"), (QStringList{"1", "1", "2"}));
        QCOMPARE(roundedColumn(assigned, "cost"), (QStringList{"850", "1500", "1520"}));
        QCOMPARE(column(assigned, "name"), (QStringList{"=Ann", "Bo", "Cy"}));
        QCOMPARE(column(assigned, "cost_2"), (QStringList{"1", "2", "3"}));
        QCOMPARE(column(result.features(), "load"), (QStringList{"2", "1"}));
        QCOMPARE(result.features("LINKS").last().geometry().asWkt(), street({5500, -20, 4000, 0}));
    }

    void servedRoadsAreCutWhereTheSiteChanges() {
        const Result result = runFlat("assesssites", with(study(), {{"DEMAND", {}}}), {"SERVED"});
        QMap<int, double> lengths, costs;
        for (const QgsFeature& road : result.features("SERVED")) {
            const int site = road.attribute("site_id").toInt();
            lengths[site] += road.geometry().length();
            costs[site] = std::max(costs[site], road.attribute("cost").toDouble());
        }
        QCOMPARE(lengths.keys(), (QList<int>{1, 2}));
        CHECK_NEAR(lengths[1], 2500, 1e-9);
        CHECK_NEAR(lengths[2], 3500, 1e-9);
        CHECK_NEAR(costs[1], 1500, 1e-9);
        CHECK_NEAR(costs[2], 2000, 1e-9);
        QCOMPARE(roundedColumn(result.features(), "load"), (QStringList{"2500", "3500"}));
        QCOMPARE(column(result.features(), "area"), (QStringList{"", ""}));
    }

    void polygonsFollowTheRoads() {
        const Result result =
            runFlat("assesssites",
                    with(study(), {{"DEMAND", {}},
                                   {"MARGIN", 40},
                                   {"MAX_DISTANCE", 1600},
                                   {"INPUT", writeLayer("town.gpkg", utm, {{box(0, -500, 6000, 1000)}})}}),
                    {"BUFFERS", "ZONES", "GAPS"});
        CHECK_RAN(result);
        CHECK_NEAR(unionOf(result.features("BUFFERS")).area(), 6000 * 80, 0.1);
        CHECK_NEAR(result.features("ZONES").first().geometry().area(), 2500 * 1000, 0.02);
        CHECK_NEAR(sumOf(result.features(), "area"), 6000 * 1000, 1e-6);
        QCOMPARE(result.features("GAPS").size(), 1);
        CHECK_NEAR(sumOf(result.features("GAPS"), "area"), 400 * 80, 0.25);
    }

    void everyFormatHoldsThem() {
        for (const QString suffix :
             {"gpkg", "shp", "geojson", "fgb", "sqlite", "gml", "kml", "csv", "tab", "dxf"}) {
            QVariantMap parameters = study();
            for (const QString& layer : travelLayers)
                parameters[layer] = scratch(layer.toLower() + '.' + suffix);
            const Result result = run("assesssites", parameters);
            CHECK_RAN(result);
            for (const QString& layer : travelLayers) {
                const QgsFeatureList rows = featuresOf(result.values[layer].toString());
                QVERIFY2(!rows.isEmpty() && rows.first().hasGeometry(), qPrintable(layer + '.' + suffix));
            }
        }
        // The customers' own field "lon" does not place them.
        CHECK_NEAR(featuresOf(scratch("assigned.kml")).first().geometry().asPoint().x(), 15.0028, 1e-4);
        CHECK_HAS(readFile(scratch("assigned.csv")), "'=Ann");
        CHECK_HAS(run("assesssites", with(study(), {{"SERVED", scratch("served.gpx")}})).error,
                  "GPX cannot hold");
    }

    void theyShareAGeoPackageAndReplaceThemselves() {
        QStringList arguments{"OUTPUT=" + scratch("all.gpkg")};
        const QVariantMap inputs = study();
        for (const QString& name : inputs.keys())
            arguments << name + '=' + inputs[name].toString();
        for (const QString& layer : travelLayers)
            arguments << layer + '=' + scratch("all.gpkg");
        for (int pass = 0; pass < 2; ++pass)
            CHECK_RAN(runQgisProcess("facilitycover:assesssites", arguments));
        QCOMPARE(featuresOf(scratch("all.gpkg") + "|layername=links").size(), 3);
        QCOMPARE(featuresOf(scratch("all.gpkg") + "|layername=strays").size(), 1);
    }

    void theyTakeTheOutputsCrs() {
        const Result plain = run("assesssites", study(), travelLayers);
        const Result result = run("assesssites", with(study(), {{"OUTPUT_CRS", "EPSG:3035"}}), travelLayers);
        for (const QString& layer : travelLayers) {
            QCOMPARE(result.layer(layer)->crs().authid(), "EPSG:3035");
            const QgsGeometry back =
                QgsGeometry::fromWkt(moved(unionOf(result.features(layer)).asWkt(), "EPSG:3035", utm));
            QVERIFY2(back.hausdorffDistance(unionOf(plain.features(layer))) < 0.5, qPrintable(layer));
        }
    }

    void aLinkTakesTheShortWayRoundTheEarth() {
        const Result result =
            run("assesssites",
                {{"DEMAND", writeLayer("homes.gpkg", "EPSG:4326", {{"POINT(179.9 -17)"}})},
                 {"EXISTING", writeLayer("depots.gpkg", "EPSG:4326", {{"POINT(-179.9 -17)"}})}},
                {"LINKS"});
        CHECK_RAN(result);
        CHECK_NEAR(result.features("LINKS").first().geometry().length(), 0.2, 1e-9);
    }

    void eachCountHasItsOwnRowsButStraysAreWrittenOnce() {
        const Result result =
            runFlat("comparecounts", with(study(), {{"MIN_COUNT", 0}, {"MAX_COUNT", 1}}), travelLayers);
        QCOMPARE(column(result.features("ASSIGNED"), "count"), (QStringList{"0", "0", "0", "1", "1", "1"}));
        QVERIFY(result.features("ASSIGNED").last().attribute("site_id").toInt() > 2);
        CHECK_NEAR(sumOf(result.features("SERVED"), "length"), 12000, 1e-9);
        QCOMPARE(result.features("STRAYS").size(), 1);
    }

    void aRunWithoutRoadsOrDemandIsAsItWas() {
        const QVariantMap parameters{{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})},
                                     {"COUNT", 1},
                                     {"REPORT", scratch("report.html")}};
        const Result result = run("placefacilities", parameters, travelLayers + QStringList("SUMMARY"));
        QCOMPARE(result.values.keys(), (QStringList{"FAILED", "LOWER_BOUND", "OUTPUT", "RADIUS", "REPORT",
                                                    "SITE_COUNT", "SUMMARY", "UNIT"}));
        QVERIFY(!result.log.contains("not written"));
        QCOMPARE(result.layer("OUTPUT")->fields().names().mid(7).join(' '), "lat site_no");
        QCOMPARE(result.layer("SUMMARY")->fields().names().last(), "worst_y");
        QVERIFY(!readFile(scratch("report.html")).contains("STRATEGY"));
        CHECK_HAS(run("placefacilities", with(parameters, {{"SERVED", scratch("served.gpkg")}})).log,
                  "SERVED is not written, because the run has no ROADS");
    }

    void theReportRepeatsTheRun() {
        CHECK_RAN(run("assesssites",
                      with(study(), {{"STRATEGY", 1}, {"MAX_TIME", 2}, {"REPORT", scratch("report.html")}})));
        for (const char* words : {"--STRATEGY=1", "--MAX_TIME=2", "--DEMAND=", " min of a site by road"})
            CHECK_HAS(readFile(scratch("report.html")), words);
    }

    void theyAreLoadedWithTheirStyles() {
        QVariantMap parameters = study();
        for (const QString& layer : travelLayers)
            parameters[layer] = QVariant::fromValue(
                QgsProcessingOutputLayerDefinition(QgsProcessing::TEMPORARY_OUTPUT, QgsProject::instance()));
        const Result result = run("assesssites", parameters);
        for (const QString& layer : travelLayers)
            QVERIFY2(result.context->layersToLoadOnCompletion()
                             .value(result.values[layer].toString())
                             .postProcessor() != nullptr,
                     qPrintable(layer));
    }
};

const bool travelOutputSuite = addSuite<TravelOutputTest>("travel_output");
#include "travel_output_test.moc"
