#include "networks.h"

/// coverfolder with roads and demand, which all the files share.
class TravelFolderTest : public QObject {
    Q_OBJECT

    static QString storeLayer(const QString& name) { return scratch("out.gpkg") + "|layername=" + name; }

    static Result cover(const QVariantMap& more = {}) {
        return run("coverfolder", with({{"FOLDER", scratch("towns")},
                                        {"ROADS", scratch("towns/roads.gpkg")},
                                        {"COUNT", 1},
                                        {"OUTPUT", scratch("out.gpkg")},
                                        {"RESUME", true}},
                                       more));
    }

    static QVariantMap withHomes() { return {{"DEMAND", scratch("homes.gpkg")}, {"WEIGHT_FIELD", "people"}}; }
    static void writeEast() {
        writeMoved("towns/east.geojson", "EPSG:4326", {{box(2000, -500, 4100, 1000)}});
    }

private slots:
    void init() {
        writeRoads({{highStreet()}, {street({0, 400, 30, 400})}}, {}, "towns/roads.gpkg");
        writeLayer("towns/west.shp", utm, {{box(-100, -500, 2100, 1000)}});
        writeLayer("homes.gpkg", utm,
                   {{spot(100, 0), {1}}, {spot(900, 0), {3}}, {spot(3000, 0), {2}}, {spot(5000, 0), {2}}},
                   "people:int");
    }

    void eachFileGetsItsSitesOnOneNetwork() {
        writeEast();
        writeLayer("towns/far.gpkg", "EPSG:32634", {{plot()}});
        const Result result = cover({{"STRATEGY", 1}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), minutesFor(2000, 50), 1e-3);
        QCOMPARE(result.values["UNIT"].toString(), "min");
        QCOMPARE(result.log.count("The network has"), 1);
        QCOMPARE(column(featuresOf(storeLayer("summary")), "unit"), (QStringList{"min", "", "min"}));
        CHECK_HAS(column(featuresOf(storeLayer("summary")), "message")[1], "nowhere near");
        CHECK_NEAR(sumOf(featuresOf(result.values["SERVED"].toString()), "length"), 6000 / utmScale, 1e-4);
        QCOMPARE(column(featuresOf(storeLayer("strays")), "file"), QStringList{"west.shp"});
        QVERIFY(!result.values.contains("ASSIGNED"));
    }

    void aResumedRunSpeaksOfTheWholeFolder() {
        const QVariantMap study = with(
            withHomes(),
            {{"COUNT", {}}, {"MAX_DISTANCE", 1200}, {"OUTPUT_CRS", utm}, {"REPORT", scratch("report.html")}});
        const Result first = cover(study);
        QCOMPARE(figure(first, "SERVED_WEIGHT"), 4);
        CHECK_HAS(first.warnings, "no region: 2 of 4, with a weight of 4");
        writeEast();
        const Result resumed = cover(study);
        CHECK_HAS(resumed.log, "done: 1.");
        QVERIFY(!resumed.warnings.contains("in no region"));
        QCOMPARE(figure(resumed, "SERVED_WEIGHT"), 8);
        CHECK_NEAR(figure(resumed, "MEAN"), 700 / utmScale, 1e-3);
        CHECK_HAS(readFile(scratch("report.html")), "west.shp");
        QStringList rows = contentOf(featuresOf(storeLayer("assigned")));
        QCOMPARE(rows.size(), 4);
        CHECK_NEAR(figure(cover(with(study, {{"RESUME", false}})), "MEAN"), figure(resumed, "MEAN"), 1e-12);
        QStringList afresh = contentOf(featuresOf(storeLayer("assigned")));
        rows.sort();
        afresh.sort();
        QCOMPARE(rows, afresh);
    }

    void aChangedFileLosesItsRowsInEveryLayer() {
        CHECK_RAN(cover(withHomes()));
        writeLayer("towns/west.shp", utm, {{box(-100, -100, 600, 200)}});
        CHECK_RAN(cover(withHomes()));
        QCOMPARE(featuresOf(storeLayer("links")).size(), 1);
        QCOMPARE(featuresOf(storeLayer("strays")).size(), 0);
    }

    void whateverChangesTheAnswerRefusesToResume() {
        CHECK_RAN(cover(withHomes()));
        const QVariantMap changes{{"STRATEGY", 1},       {"TRAVEL", 1},         {"DEFAULT_DIRECTION", 0},
                                  {"DEFAULT_SPEED", 30}, {"TOLERANCE", 1},      {"POINT_TOLERANCE", 900},
                                  {"MARGIN", 50},        {"COST_FIELD", "fid"}, {"SPEED_FIELD", "fid"},
                                  {"WEIGHT_FIELD", {}},  {"ROADS", {}}};
        for (const QString& name : changes.keys())
            CHECK_HAS(cover(with(withHomes(), {{name, changes[name]}})).error, name + " was");
        CHECK_HAS(cover().error, "DEMAND was");
        CHECK_HAS(cover(withHomes()).log, "done: 1.");
        writeRoads({{highStreet()}}, {}, "towns/roads.gpkg");
        CHECK_HAS(cover(withHomes()).error, "ROADS was");
    }

    void aStoreOfTheGroundIsNotResumedByRoad() {
        const QString roads = scratch("roads.gpkg");
        QVERIFY(QFile::rename(scratch("towns/roads.gpkg"), roads));
        CHECK_RAN(cover({{"ROADS", {}}}));
        const QString metadata = "SELECT group_concat(metadata) FROM gpkg_metadata";
        CHECK_HAS(sqlValue(scratch("out.gpkg"), metadata), "FACILITYCOVER_FORMAT\">1<");
        QVERIFY(!QgsVectorLayer(storeLayer("served")).isValid());
        CHECK_HAS(cover({{"ROADS", roads}}).error, "ROADS was not set");
        CHECK_RAN(cover({{"ROADS", roads}, {"RESUME", false}}));
        CHECK_HAS(sqlValue(scratch("out.gpkg"), metadata), "FACILITYCOVER_FORMAT\">2<");

        writeFile("out.gpkg", readFile(RELEASED_PATH "/format1.gpkg"));
        CHECK_HAS(cover({{"ROADS", roads}}).error, "ROADS was not set");
        CHECK_HAS(cover(with(withHomes(), {{"ROADS", {}}})).error, "DEMAND was not set");
    }
};

const bool travelFolderSuite = addSuite<TravelFolderTest>("travel_folder");
#include "travel_folder_test.moc"
