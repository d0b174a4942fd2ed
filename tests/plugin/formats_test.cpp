#include "samples.h"

#include <cpl_vsi.h>

/// Each output format keeps what it can, and says what it cannot.
class FormatsTest : public QObject {
    Q_OBJECT

    static Result writeByCommand(const QString& input, const QString& output, const QStringList& more = {}) {
        return placeByCommand(input, QStringList("OUTPUT=" + scratch(output)) + more);
    }

    static QString utmPlot() { return writeLayer("plot.shp", utm, {{plot()}}); }

    static double offCentre(const QgsFeatureList& sites, const QString& crs) {
        return sites.value(0).geometry().distance(QgsGeometry::fromWkt(moved(spot(2000, 1500), utm, crs)));
    }

private slots:
    void sitesBecomeNamedWaypointsAndPins() {
        for (const char* name : {"sites.gpx", "sites.kml", "sites.kmz"}) {
            CHECK_RAN(writeByCommand(utmPlot(), name));
            const QgsFeatureList sites = featuresOf(scratch(name));
            QCOMPARE(column(sites, "name"), QStringList("Site 1"));
            QVERIFY(offCentre(sites, "EPSG:4326") < 1e-7);
        }
        const QString depot = writeLayer("depot.gpkg", utm, {{spot(0, 0), {"<Old> & yard"}}}, "name:string");
        CHECK_RAN(placeOne(
            utmPlot(),
            {{"EXISTING", depot}, {"OUTPUT", scratch("both.gpx")}, {"BUFFERS", scratch("discs.kml")}}));
        for (const char* name : {"both.gpx", "discs.kml"})
            QCOMPARE(column(featuresOf(scratch(name)), "name"), (QStringList{"<Old> & yard", "Site 2"}));
        QVERIFY(unionOf(featuresOf(scratch("discs.kml")))
                    .contains(QgsGeometry::fromWkt(moved(plot(), utm, "EPSG:4326"))));
    }

    void cadGetsPointsAndOutlines() {
        const Result result = writeByCommand(utmPlot(), "sites.dxf", {"ZONES=" + scratch("zones.dxf")});
        QVERIFY(offCentre(result.features(), utm) < 1e-3);
        CHECK_HAS(result.warnings, "neither fields nor a CRS");
        CHECK_NEAR(result.features("ZONES").value(0).geometry().length(), 14000, 1e-9);
    }

    void whatAFormatCannotHoldIsRefusedBeforeTheSearch() {
        const QString bare = writeLayer("bare.shp", {}, {{plot()}});
        CHECK_HAS(writeByCommand(bare, "out/sites.kml").error, "ASSUME_CRS");
        for (const auto& [output, name] : {std::pair("BUFFERS", "discs.gpx"),
                                           {"SUMMARY", "table.dxf"},
                                           {"SUMMARY", "table.fgb"},
                                           {"OUTPUT", "chart.000"}}) {
            const Result result = placeOne(utmPlot(), {{output, scratch("out/") + name}});
            CHECK_HAS(result.error, "cannot hold");
            QVERIFY(!result.log.contains("frame of the search"));
        }
        QVERIFY(QDir(scratch("out")).isEmpty(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot));
    }

    void aSpreadsheetGetsCoordinates() {
        const QString bare = writeLayer("bare.shp", {}, {{plot(), {"own"}}}, "x:string");
        for (const char* name : {"sites.xlsx", "sites.ods"}) {
            const QgsFeature site = writeByCommand(bare, name, {"EACH_FEATURE=true"}).features().value(0);
            CHECK_NEAR(site.attribute("x").toDouble(), 502000, 1e-9);
            CHECK_NEAR(site.attribute("y").toDouble(), 5501500, 1e-9);
            QCOMPARE(site.attribute("x_2").toString(), "own");
        }
        CHECK_HAS(placeOne(bare, {{"ZONES", scratch("zones.xlsx")}}).warnings, "holds no polygons");
    }

    void theCrsIsKeptOrItsLossIsWarnedOf() {
        const Result sqlite = writeByCommand(utmPlot(), "sites.sqlite");
        QCOMPARE(QgsVectorLayer(scratch("sites.sqlite")).crs().authid(), utm);
        QCOMPARE(sqlite.warnings, "");
        const QString custom =
            writeLayer("custom.gpkg", "PROJ:+proj=aea +lat_0=50 +lon_0=10 +lat_1=49 +lat_2=51 +ellps=GRS80",
                       {{"POLYGON((0 0,4000 0,4000 3000,0 0))"}});
        CHECK_HAS(writeByCommand(custom, "sites.gml").warnings, "cannot record");
        CHECK_HAS(placeOne(custom, {{"OUTPUT", scratch("sites.geojson")}}).warnings, "take it for WGS 84");
        for (const char* suffix : {"gpkg", "shp", "fgb", "tab", "sqlite"})
            QCOMPARE(placeOne(custom, {{"OUTPUT", scratch("kept.") + suffix}}).warnings, "");
        for (const char* suffix : {"gml", "geojson", "geojsonl", "kml", "csv"})
            QCOMPARE(placeOne(utmPlot(), {{"OUTPUT", scratch("kept.") + suffix}}).warnings, "");
    }

    void mapInfoKeepsASmallPlotsCoordinates() {
        const QString garden = writeLayer("garden.gpkg", utm, {{box(0.0013, 0.0027, 10, 10)}});
        const QgsGeometry centre = QgsGeometry::fromWkt(spot(5.0013, 5.0027));
        QVERIFY(writeByCommand(garden, "sites.tab").features().value(0).geometry().distance(centre) < 1e-6);
    }

    void aLayerOfAGeoPackageCanBeNamed() {
        CHECK_RAN(writeByCommand(utmPlot(), "out/x.gpkg|layername=mine"));
        QCOMPARE(featuresOf(scratch("out/x.gpkg|layername=mine")).size(), 1);
        QCOMPARE(QDir(scratch("out"))
                     .entryList(QDir::Files | QDir::Hidden)
                     .filter(QRegularExpression("^(?!x.gpkg(-wal|-shm)?$)")),
                 QStringList());
    }

    void aSecondRunReplacesTheFirstWhateverTheFileIsCalled() {
        for (const char* name :
             {"2024.gdb", "Sites 2.gdb", "s.v2.sqlite", "My-Sites.sqlite", "cover_2.5km.gpkg", "UP.TAB"}) {
            CHECK_RAN(placeOne(utmPlot(), {{"COUNT", 3}, {"OUTPUT", scratch(name)}}));
            const Result second = placeOne(utmPlot(), {{"COUNT", 2}, {"OUTPUT", scratch(name)}});
            QCOMPARE(second.error + second.warnings, "");
            QCOMPARE(featuresOf(second.values["OUTPUT"].toString().section('|', 0, 0)).size(), 2);
        }
    }

    void valuesThatAFormatChangesAreWarnedOf() {
        const QString region =
            writeLayer("plot.gpkg", utm, {{plot(), {"a\x01z", (1LL << 53) + 1}}}, "name:string,key:long");
        const Result result = placeOne(region, {{"EACH_FEATURE", true}, {"OUTPUT", scratch("sites.kml")}});
        QCOMPARE(column(result.features(), "name"), QStringList("a z"));
        CHECK_HAS(result.warnings, QRegularExpression("Control characters.*\n.*16 digits"));
    }

    void anInputWorkbookIsNotWrittenTo() {
        const QString book = writeSheets("book.xlsx", {{"Depots", {{"lat", "lon"}, {"50.02", "10.02"}}}});
        CHECK_HAS(placeOne(writeSquare(),
                           {{"EXISTING", book + "|layername=Depots"}, {"OUTPUT", book + "|layername=Sites"}})
                      .error,
                  "rewritten whole");
        CHECK_HAS(placeOne(writeSquare(), {{"EXISTING", book + "|layername=Depots"}, {"OUTPUT", book}}).error,
                  "would overwrite");
    }

    void usersTextIsNoFormula() {
        const QString table = writeFile(
            "depots.csv", "lat,lon,=1+1,b,c,d\n50.02,10.02,=HYPERLINK(A1), @SUM(A1),\"-1,5\",of:=2\n");
        const auto write = [&](const char* name) {
            return placeOne(writeSquare(), {{"EXISTING", table}, {"COUNT", 0}, {"OUTPUT", scratch(name)}})
                .error;
        };
        QCOMPARE(write("sites.csv") + write("sites.ods") + write("sites.xlsx"), "");
        CHECK_HAS(
            QString(readFile(scratch("sites.csv"))),
            QRegularExpression(",'=1\\+1,b,c,d\n.*,'=HYPERLINK\\(A1\\),' @SUM\\(A1\\),\"-1,5\",'of:=2\n"));
        for (const char* part : {"sites.ods/content.xml", "sites.xlsx/xl/worksheets/sheet1.xml"}) {
            GByte* bytes = nullptr;
            QVERIFY(
                VSIIngestFile(nullptr, qUtf8Printable("/vsizip/" + scratch() + part), &bytes, nullptr, -1));
            const QString xml = reinterpret_cast<char*>(bytes);
            VSIFree(bytes);
            QVERIFY(!xml.contains("formula") && !xml.contains("<f>"));
        }
        QCOMPARE(featuresOf(scratch("sites.xlsx")).value(0).attribute("=1+1").toString(), "=HYPERLINK(A1)");
    }
};

const bool formatsSuite = addSuite<FormatsTest>("formats");
#include "formats_test.moc"
