#include "networks.h"
#include "samples.h"

/// Customers as the crow flies, and their weights.
class DemandTest : public QObject {
    Q_OBJECT

    static QString writeHomes() {
        return writeLayer("homes.gpkg", utm,
                          {{spot(0, 0), {1, "A"}},
                           {spot(600, 800), {3, "B"}},
                           {spot(5000, 0), {4, "C"}},
                           {spot(5000, 3000), {2, "D"}}},
                          "people:int,name:string");
    }

    static Result serve(const QString& demand, const QVariantMap& more = {},
                        const QStringList& temporary = {}) {
        return runFlat("assesssites",
                       with({{"DEMAND", demand},
                             {"WEIGHT_FIELD", "people"},
                             {"MAX_DISTANCE", 1e5},
                             {"EXISTING", writeSpots("depot", {0, 0})}},
                            more),
                       temporary);
    }

    static Result serveTable(QChar delimiter, const QStringList& weights) {
        QStringList lines{QStringList{"x", "y", "people"}.join(delimiter)};
        for (const QString& weight : weights)
            lines << QStringList{QString::number(500000 + 100 * lines.size()), "5500000", weight}.join(
                delimiter);
        return serve(writeFile("homes.csv", lines.join('\n').toUtf8()), {{"TABLE_CRS", utm}});
    }

private slots:
    void sitesServeThePointsAndNotTheGround() {
        const Result result =
            run("placefacilities", {{"DEMAND", writeHomes()}, {"COUNT", 2}, {"PLACEMENT", 1}},
                {"BUFFERS", "ZONES"});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 1500 / utmScale, 1e-4);
        CHECK_HAS(result.log, "every demand point is within");
        QCOMPARE(result.features("ZONES").size(), 2);
        for (const QgsFeature& home : featuresOf(scratch("homes.gpkg"))) {
            QVERIFY(unionOf(result.features("BUFFERS")).intersects(home.geometry()));
            QVERIFY(unionOf(result.features("ZONES")).intersects(home.geometry()));
        }
    }

    void everyQuestionTakesDemandAndCandidates() {
        const QVariantMap study{{"DEMAND", writeHomes()}, {"ALLOWED", scratch("homes.gpkg")}};
        QCOMPARE(figure(runFlat("fewestfacilities", with(study, {{"MAX_DISTANCE", 1000}})), "SITE_COUNT"), 3);
        const Result counts = runFlat("comparecounts", with(study, {{"MIN_COUNT", 2}, {"MAX_COUNT", 4}}),
                                      {"SUMMARY", "BUFFERS", "ZONES"});
        CHECK_RAN(counts);
        QCOMPARE(column(counts.features("SUMMARY"), "radius"), (QStringList{"3000", "1000", "0"}));
    }

    void aSiteOnItsOnlyCustomerHasAtMostASpeckOfABuffer() {
        const Result result = run("placefacilities",
                                  {{"DEMAND", writeLayer("home.gpkg", "EPSG:4326", {{"POINT(-8.6 41.15)"}})},
                                   {"COUNT", 1},
                                   {"OUTPUT_CRS", "EPSG:3035"},
                                   {"REPORT", scratch("report.html")}},
                                  {"BUFFERS", "ZONES", "LINKS"});
        CHECK_RAN(result);
        QVERIFY(result.radius() < 1e-3);
        for (const QgsFeature& buffer : result.features("BUFFERS"))
            QVERIFY(buffer.geometry().area() < 1e-3);
        QCOMPARE(result.features("LINKS").size(), 1);
    }

    void weightsGiveTheMeanTheLoadAndTheShare() {
        const Result result =
            serve(writeHomes(), {{"EXISTING", writeSpots("depots", {0, 0, 5000, 0})}, {"MAX_DISTANCE", 1000}},
                  {"SUMMARY", "GAPS"});
        CHECK_NEAR(result.radius(), 3000, 1e-9);
        CHECK_NEAR(figure(result, "MEAN"), 900, 1e-9);
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 8);
        QCOMPARE(figure(result, "COVERED_PCT"), 80);
        QCOMPARE(figure(result, "UNREACHED_WEIGHT"), 0);
        QCOMPARE(column(result.features(), "load"), (QStringList{"4", "4"}));
        CHECK_HAS(contentOf(result.features("SUMMARY")).first(),
                  "unit=layer, mean=900, weight=10, served=8, unreached=0");
        CHECK_HAS(result.log, "80.0% of the demand is within");
        QVERIFY(unionOf(result.features("GAPS")).intersects(QgsGeometry::fromWkt(spot(5000, 3000))));
    }

    void regionsSelectTheirDemandAndTheirFiguresAddUp() {
        const QString towns = writeLayer(
            "towns.gpkg", utm, {{box(-9, -9, 1000, 1000), {"west"}}, {box(4000, -9, 2000, 1000), {"east"}}});
        const Result result = serve(writeHomes(),
                                    {{"INPUT", towns},
                                     {"GROUP_FIELD", "note"},
                                     {"MAX_DISTANCE", 500},
                                     {"EXISTING", writeSpots("depots", {0, 0, 5000, 0})}},
                                    {"ASSIGNED"});
        CHECK_NEAR(figure(result, "MEAN"), 3000.0 / 8, 1e-9);
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 5);
        QCOMPARE(figure(result, "COVERED_PCT"), 62.5);
        CHECK_HAS(result.warnings, "no region: 1 of 4");
        // The second stands on its only customer.
        QCOMPARE(column(result.features(), "note_2"), (QStringList{"depots1", "depots2"}));
        QCOMPARE(column(result.features("ASSIGNED"), "site_id"), (QStringList{"1", "1", "2"}));
    }

    void aFailedRegionsDemandIsUnserved() {
        const QString towns = writeLayer(
            "towns.gpkg", utm, {{box(-9, -9, 1000, 1000), {"1"}}, {box(4000, -9, 2000, 1000), {"none"}}});
        const Result result =
            serve(writeHomes(),
                  {{"INPUT", towns}, {"EACH_FEATURE", true}, {"MAX_DISTANCE", "expression:note * 9000"}},
                  {"SUMMARY"});
        QCOMPARE(figure(result, "FAILED"), 1);
        const double failed = result.features("SUMMARY").last().attribute("weight").toDouble();
        QVERIFY(failed > 0 && failed < 8);
        QCOMPARE(figure(result, "UNREACHED_WEIGHT"), failed);
        QCOMPARE(figure(result, "COVERED_PCT"), 100 * (8 - failed) / 8);
        CHECK_HAS(result.warnings, "Demand in regions that failed");
    }

    void demandInSeveralRegionsIsWarnedOf() {
        const QString towns =
            writeLayer("towns.gpkg", utm, {{box(4000, -9, 1000, 99)}, {box(5000, -9, 1000, 99)}});
        const Result result = serve(writeHomes(), {{"INPUT", towns}, {"EACH_FEATURE", true}});
        CHECK_HAS(result.warnings, "count in each: 1 of 4");
        CHECK_HAS(result.warnings, "no region: 3 of 4");
    }

    void aCsvHasOneColumnNamedWkt() {
        const QString homes =
            writeLayer("homes.gpkg", utm, {{"POINT(500100 5500000)", {"old"}}}, "WKT:string");
        CHECK_RAN(
            runFlat("placefacilities", {{"DEMAND", homes}, {"COUNT", 1}, {"ASSIGNED", scratch("a.csv")}}));
        QFile table(scratch("a.csv"));
        QVERIFY(table.open(QIODevice::ReadOnly));
        const QList<QByteArray> header = table.readLine().trimmed().split(',');
        QCOMPARE(header.last(), "WKT_2");
    }

    void aRegionsIdleSitesAreDropped() {
        const QString towns =
            writeLayer("towns.gpkg", utm, {{box(-9, -9, 1000, 1000)}, {box(4000, -9, 2000, 1000)}});
        const Result result =
            runFlat("placefacilities", {{"INPUT", towns},
                                        {"EACH_FEATURE", true},
                                        {"DEMAND", writeHomes()},
                                        {"COUNT", 0},
                                        {"EXISTING", writeSpots("depots", {0, 0, 5000, 0})}});
        QCOMPARE(column(result.features(), "load"), (QStringList{"2", "1"}));
    }

    void aPolygonIsAPointOnItsSurface() {
        const QgsGeometry yard =
            QgsGeometry::fromWkt(box(0, 0, 300, 300)).difference(QgsGeometry::fromWkt(box(50, 50, 200, 200)));
        const Result result =
            serve(writeLayer("blocks.gpkg", utm, {{yard.asWkt(), {7}}}, "people:int"), {}, {"ASSIGNED"});
        QCOMPARE(result.features("ASSIGNED").first().geometry().asWkt(), yard.pointOnSurface().asWkt());
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 7);
    }

    void thePointsOfAMultipointShareItsWeight() {
        const Result result = serve(
            writeLayer("farms.gpkg", utm, {{"MULTIPOINT(500100 5500000,500700 5500000)", {6}}}, "people:int"),
            {{"MAX_DISTANCE", 200}});
        CHECK_NEAR(result.radius(), 700, 1e-9);
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 3);
    }

    void aFilesPointsComeBeforeItsPolygons() {
        writeLayer("town.gpkg|area", utm, {{plot(), {1}}}, "people:int");
        writeLayer("town.gpkg|homes", utm, {{spot(30, 40), {1}}}, "people:int");
        const Result result = serve(scratch("town.gpkg"));
        CHECK_NEAR(result.radius(), 50, 1e-9);
        CHECK_HAS(result.warnings, "|layername=area");
    }

    void linesAndEmptyLayersAreNoDemand() {
        CHECK_HAS(serve(writeRoads({{highStreet(), {1}}}, "people:int")).error, "give them as ROADS");
        CHECK_HAS(serve(writeLayer("none.gpkg", utm, {}, "people:int")).error, "nothing to serve");
        CHECK_HAS(serve(writeHomes(), {{"WEIGHT_FIELD", "orders"}}).error, "DEMAND has no such field");
    }

    void aTableTakesItsCrsFromItsHeaderOrFromTheRoads() {
        const QgsPointXY at = QgsGeometry::fromWkt(moved(spot(2000, 0), utm, "EPSG:4326")).asPoint();
        const QString degrees =
            writeFile("degrees.csv",
                      QString("lon,lat\n%1,%2\n").arg(at.x(), 0, 'f', 9).arg(at.y(), 0, 'f', 9).toUtf8());
        const QString roads = writeRoads({{highStreet()}});
        CHECK_NEAR(tripTo(0, 0, {{"DEMAND", degrees}, {"ROADS", roads}}).radius(), 2000 / utmScale, 1e-5);
        const Result plain =
            tripTo(0, 0, {{"DEMAND", writeFile("plain.csv", "x,y\n502000,5500000\n")}, {"ROADS", roads}});
        CHECK_NEAR(plain.radius(), 2000 / utmScale, 1e-5);
        CHECK_HAS(plain.warnings, "DEMAND is a table without a CRS");
    }

    void noWeightLeavesAPointOut() {
        const Result result = serveTable(',', {"2", "0", ""});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 100, 1e-9);
        CHECK_HAS(result.warnings, "a weight of 0 or none: 2");
        CHECK_HAS(serveTable(',', {"0"}).error, "0 or empty in every row");
    }

    void weightsAreReadAsPeopleWriteThem() {
        const auto total = [](QChar delimiter, const QStringList& weights) {
            return figure(serveTable(delimiter, weights), "SERVED_WEIGHT");
        };
        QCOMPARE(total(';', {"1,5", "2"}), 3.5);
        QCOMPARE(total(';', {"1,250", "0,5"}), 1.75);
        QCOMPARE(total(';', {"1.250", "0,5"}), 1250.5);
        QCOMPARE(total(';', {"1 250", "1'000", "1.000.000"}), 1002250);
        QCOMPARE(total(',', {"\"1,250\"", "\"2,000,000\""}), 2001250);
        QCOMPARE(total(',', {"1.250", "1.125"}), 2.375);
        QCOMPARE(total(';', {"1.125", "0.5"}), 1.625);
        QCOMPARE(total(';', {"1.234,5", "1,234.5"}), 2469);
        QCOMPARE(total(';', {"1\u00A0234", "1\u202F234,5", "1\u2019234"}), 3702.5);
    }

    void aPointThatNothingSettlesIsWarnedOf() {
        const auto serveSheet = [](const QString& first, const QString& second) {
            const QList<QStringList> rows{
                {"x", "y", "people"}, {"500100", "5500000", first}, {"500200", "5500000", second}};
            return serve(writeSheets(second + ".xlsx", {{"Homes", rows}}), {{"TABLE_CRS", utm}});
        };
        for (const Result& result : {serveTable(',', {"1.234", "7"}), serveSheet("1.234", "7")}) {
            QCOMPARE(figure(result, "SERVED_WEIGHT"), 8.234);
            CHECK_HAS(result.warnings, "Its point is taken to stand before decimals");
        }
        QCOMPARE(serveTable(',', {"1.234", "0.5"}).warnings + serveSheet("1.234", "0.5").warnings, "");
        // The sheet's own number is not a thousand times as large for the text below it.
        CHECK_HAS(serveSheet("1.234", "2,5").error, "cannot be told from its text. Convert the whole column");
    }

    void textInAFieldOfNumbersIsNotLost() {
        writeFile("typed.csvt", "Real,Real,Real");
        const QString typed = writeFile(
            "typed.csv", "x,y,people\n500100,5500000,\"1,234.5\"\n500200,5500000,1 000\n500300,5500000,7\n");
        QCOMPARE(figure(serve(typed, {{"TABLE_CRS", utm}}), "SERVED_WEIGHT"), 2241.5);

        const QString homes = writeHomes();
        sqlValue(homes, "UPDATE homes SET people = '1 001' WHERE name = 'A'");
        QCOMPARE(figure(serve(homes), "SERVED_WEIGHT"), 1010);
        QgsVectorLayer layer(homes);
        QCOMPARE(figure(serve(homes, {{"DEMAND", QVariant::fromValue(&layer)}}), "SERVED_WEIGHT"), 1010);
        sqlValue(homes, "UPDATE homes SET people = 'many' WHERE name = 'B'");
        CHECK_HAS(serve(homes).error, "\"many\" in the row with the feature id 2");
    }

    void aLayerOfDelimitedTextIsReadAsItIsWritten() {
        const auto serveText = [](const QString& weights, const QString& options = {}) {
            const QString table =
                writeFile("text.csv",
                          "x;y;people\n500100;5500000;" + weights.toUtf8().replace(" ", "\n500200;5500000;"));
            QgsVectorLayer layer(QUrl::fromLocalFile(table).toString() +
                                     "?delimiter=;&xField=x&yField=y&crs=" + utm + options,
                                 "text", "delimitedtext");
            return serve(table, {{"DEMAND", QVariant::fromValue(&layer)}});
        };
        CHECK_HAS(serveText("2.500 850").error, "before decimals or between thousands");
        QCOMPARE(figure(serveText("2.500 0.25"), "SERVED_WEIGHT"), 2.75);
        QCOMPARE(figure(serveText("2,500 850", "&decimalPoint=,"), "SERVED_WEIGHT"), 852.5);
    }

    void customersNamesStayText() {
        const QStringList names{"007", "=1+1", "<b>%1</b>", "1e5"};
        QString table = "name,x,y,people\n";
        for (const QString& name : names)
            table += name + ",500100,5500000,1\n";
        const Result result = serve(writeFile("homes.csv", table.toUtf8()),
                                    {{"TABLE_CRS", utm}, {"LINKS", scratch("links.csv")}}, {"ASSIGNED"});
        QCOMPARE(column(result.features("ASSIGNED"), "name"), names);
        QCOMPARE(column(featuresOf(scratch("links.csv")), "name"),
                 (QStringList{"007", "'=1+1", "<b>%1</b>", "1e5"}));
    }

    void aWeightThatCannotBeTrustedIsRefusedWithItsRow() {
        CHECK_HAS(serveTable(';', {"7", "1,250"}).error,
                  "WEIGHT_FIELD is \"1,250\" in row 2 below the header");
        CHECK_HAS(serveTable(';', {"7", "1.125"}).error, "before decimals or between thousands");
        CHECK_HAS(serveTable(';', {"7", "8", "n/a"}).error, "row 3 below the header. That is not a number");
        CHECK_HAS(serveTable(';', {"7", "12 30"}).error, "not a number");
        CHECK_HAS(serveTable(';', {"-7"}).error, "row 1 below the header. A weight cannot be negative");
    }
};

const bool demandSuite = addSuite<DemandTest>("demand");
#include "demand_test.moc"
