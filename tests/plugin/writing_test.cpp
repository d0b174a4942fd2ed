#include "support.h"

#include <qgsproject.h>
#include <qgsvectorlayerjoininfo.h>

#include <QDirIterator>

#include <sys/stat.h>

#include <filesystem>

/// A run stores every row, or fails and leaves what was there.
class WritingTest : public QObject {
    Q_OBJECT

    static QString region() { return writeLayer("region.gpkg", utm, {{plot()}}); }

    static QList<Row> earlierRows(bool points = false) {
        return {{points ? spot(0, 0) : QString("MULTIPOLYGON(((0 0,1 0,1 1,0 0)))"), {"earlier"}}};
    }

    /// Every file of the folder `out`, hidden ones too.
    static QMap<QString, QByteArray> outFolder() {
        QMap<QString, QByteArray> files;
        for (QDirIterator entries(scratch("out/"), QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
             entries.hasNext();) {
            const QString path = entries.next();
            files[path] = readFile(path);
        }
        return files;
    }

    static QString spatialiteTable(const QString& path, const QString& table) {
        return QString("spatialite://dbname='%1' table=\"%2\" (geometry)").arg(path, table);
    }

private slots:
    void cleanup() { QgsProject::instance()->clear(); }

    void underASizeLimitEveryRowIsStoredOrNothingChanges_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("form");
        QTest::addColumn<bool>("append");
        for (const bool append : {false, true}) {
            const auto add = [&](const char* name, const char* file, const char* form) {
                QTest::addRow("%s%s", append ? "+" : "", name) << file << form << append;
            };
            add("GeoPackage", "discs.gpkg", "%1");
            add("layer", "discs.gpkg", "ogr:dbname='%1' table=\"discs\" (geom)");
            add("shapefile", "discs.shp", "%1");
            add("GeoJSON", "discs.geojson", "%1");
            add("SpatiaLite", "discs.sqlite", "spatialite://dbname='%1' table=\"discs\" (geometry)");
        }
        QTest::newRow("CSV") << "discs.csv"
                             << "%1" << false;
    }
    void underASizeLimitEveryRowIsStoredOrNothingChanges() {
        QFETCH(QString, file);
        QFETCH(QString, form);
        QFETCH(bool, append);
        const QString input = region();
        const QString path = file.endsWith("sqlite") ? writeSpatialite("out/" + file, earlierRows())
                                                     : writeLayer("out/" + file, utm, earlierRows());
        const QString sites = writeLayer("out/sites.geojson", utm, earlierRows(true));
        const QVariantMap parameters{{"COUNT", 80},
                                     {"METHOD", 1},
                                     {"OUTPUT", sites},
                                     {"REPORT", writeFile("out/report.html", "earlier")},
                                     {"BUFFERS", append ? appendingTo(form.arg(path)) : form.arg(path)}};
        const auto before = outFolder();
        int failures = 0;
        // From below the size of the earlier file to above that of the new one.
        for (qint64 limit = std::max<qint64>(30'000, QFileInfo(path).size() - 20'000);; limit += 44'444) {
            const Result result = withFileSizeLimit(limit, [&] { return placeOne(input, parameters); });
            if (result.error.isEmpty())
                break;
            QVERIFY(++failures < 30);
            CHECK_HAS(result.error, "File too large");
            QCOMPARE(outFolder().keys(), before.keys());
            QVERIFY2(outFolder() == before, QByteArray::number(limit));
        }
        QVERIFY(failures > 0);
        const QgsFeatureList discs = featuresOf(path);
        QCOMPARE(discs.size(), append ? 81 : 80);
        QVERIFY(discs.last().geometry().area() > 1e5);
        QCOMPARE(featuresOf(sites).size(), 80);
        QVERIFY(outFolder().keys().filter("/.").isEmpty());
    }

    void qgisProcessFailsWhenRowsAreLost() {
        const QString path = writeSpatialite("out/study.sqlite", earlierRows());
        const QStringList arguments{"INPUT=" + region(), "COUNT=80", "EFFORT=0",
                                    "OUTPUT=" + scratch("sites.csv"),
                                    "BUFFERS=" + spatialiteTable(path, "buffers")};
        const Result result = withFileSizeLimit(QFileInfo(path).size() + 60'000, [&] {
            return runQgisProcess("facilitycover:placefacilities", arguments);
        });
        CHECK_HAS(result.error, "BUFFERS could not be written in full");
        QCOMPARE(runQgisProcess("facilitycover:placefacilities", arguments).features("BUFFERS").size(), 80);
    }

    void aRefusedRowLeavesTheTablesAsTheyWere_data() {
        QTest::addColumn<bool>("spatialite");
        QTest::addColumn<QString>("refusal");
        QTest::addColumn<QString>("cause");
        for (const bool spatialite : {false, true}) {
            QTest::addRow("%d abort", spatialite) << spatialite << "ABORT, 'no third site'"
                                                  << "no third site";
            QTest::addRow("%d ignore", spatialite) << spatialite << "IGNORE"
                                                   << "Only 4 of its 5 rows";
        }
    }
    void aRefusedRowLeavesTheTablesAsTheyWere() {
        QFETCH(bool, spatialite);
        QFETCH(QString, refusal);
        QFETCH(QString, cause);
        const QString path = spatialite ? writeSpatialite("out/mine.sqlite", earlierRows())
                                        : writeLayer("out/mine.gpkg", utm, earlierRows());
        sqlValue(
            path,
            QString(
                "CREATE TRIGGER picky BEFORE INSERT ON mine WHEN NEW.note = '3' BEGIN SELECT RAISE(%1); END")
                .arg(refusal));
        const auto before = outFolder();
        const Result result =
            placeOne(region(), {{"COUNT", 5},
                                {"OUTPUT", QString("ogr:dbname='%1' table=\"sites\"").arg(path)},
                                {"BUFFERS", appendingTo(spatialite ? spatialiteTable(path, "mine") : path)}});
        CHECK_HAS(result.error, cause);
        QVERIFY(outFolder() == before);
    }

    void rowsAreAddedToTheLayersOfASharedGeoPackage() {
        writeLayer("study.gpkg|sites", "EPSG:4326", {{"POINT(15 50)", {"earlier"}}});
        writeLayer("study.gpkg|buffers", utm, earlierRows());
        const QString path = scratch("study.gpkg");
        const Result result = placeOne(
            region(),
            {{"COUNT", 2}, {"OUTPUT", appendingTo(path)}, {"BUFFERS", appendingTo(path)}, {"ZONES", path}});
        CHECK_RAN(result);
        for (const char* output : {"OUTPUT", "BUFFERS"})
            QCOMPARE(column(result.features(output), "note").join(' '), "earlier 1 2");
        QVERIFY(result.features().last().geometry().asPoint().distance(15, 49.66) < 0.1);
        QCOMPARE(result.features("ZONES").size(), 2);
    }

    void rowsThatDoNotFitALayerAreAnError() {
        const QString path = writeLayer("out/mine.gpkg", utm, earlierRows());
        CHECK_HAS(placeOne(region(), {{"OUTPUT", appendingTo(path)}}).error, "do not fit");
        CHECK_HAS(placeOne(region(), {{"OUTPUT", appendingTo(path + "|layername=absent")}}).error,
                  "no such layer");
        QCOMPARE(column(featuresOf(path), "note"), QStringList("earlier"));
    }

    void theOtherLayersOfAGeoPackageAreKept() {
        const QString roads = writeLayer("study.gpkg|roads", utm, earlierRows());
        const Result result = placeOne(region(), {{"OUTPUT", scratch("study.gpkg")}});
        QCOMPARE(column(result.features(), "site_id"), QStringList("1"));
        QCOMPARE(column(featuresOf(roads), "note"), QStringList("earlier"));
        CHECK_HAS(result.warnings, "roads");
        writeLayer("in/region.gpkg", utm, {{plot()}});
        CHECK_HAS(
            run("coverfolder", {{"FOLDER", scratch("in")}, {"COUNT", 1}, {"OUTPUT", scratch("study.gpkg")}})
                .error,
            "roads");
    }

    void nothingButTheNamedOutputIsReplaced() {
        const QString zones = writeLayer("study.gpkg|zones", utm, earlierRows());
        CHECK_HAS(
            placeOne(region(), {{"OUTPUT", scratch("study.gpkg")}, {"ZONES", scratch("study.gpkg")}}).error,
            "no result of a run");
        const QString plan = scratch("plans.gpkg") + "|layername=first";
        CHECK_RAN(placeOne(region(), {{"OUTPUT", plan}}));
        CHECK_RAN(placeOne(region(), {{"OUTPUT", scratch("plans.gpkg")}}));
        const QString shapefile = writeLayer("mine.shp", utm, earlierRows());
        CHECK_HAS(placeOne(region(), {{"SUMMARY", scratch("mine.dbf")}}).error, "part of a shapefile");
        CHECK_RAN(placeOne(region(), {{"OUTPUT", scratch("mine.dbf")}}));
        QCOMPARE(column(featuresOf(zones) + featuresOf(shapefile), "note").join(' '), "earlier earlier");
        QCOMPARE(featuresOf(plan).size(), 1);

        QCOMPARE(mkfifo(qPrintable(scratch("pipe.csv")), 0600), 0);
        for (const char* output : {"OUTPUT", "REPORT"})
            CHECK_HAS(placeOne(region(), {{output, scratch("pipe.csv")}}).error, "a device or a pipe");
        QCOMPARE(placeOne(region(), {{"SUMMARY", scratch("table.sqlite")}}).features("SUMMARY").size(), 1);
    }

    void aTableWithoutGeometryIsReplacedAndKept_data() {
        QTest::addColumn<QString>("form");
        QTest::addColumn<bool>("spatialite");
        for (const bool spatialite : {false, true}) {
            QTest::addRow("path %d", spatialite) << "%1" << spatialite;
            QTest::addRow("GDAL %d", spatialite) << "ogr:dbname='%1' table=\"Figures\"" << spatialite;
        }
        QTest::newRow("provider") << "spatialite://dbname='%1' table=\"Figures\"" << true;
    }
    void aTableWithoutGeometryIsReplacedAndKept() {
        QFETCH(QString, form);
        QFETCH(bool, spatialite);
        const QString path = spatialite
                                 ? translate(writeSpatialite("land.sqlite", earlierRows()), "study.sqlite",
                                             {"-dsco", "SPATIALITE=YES", "-dsco", "INIT_WITH_EPSG=NO"})
                                 : scratch("study.sqlite");
        for (const int count : {1, 2}) {
            const Result result = placeOne(region(), {{"COUNT", count}, {"SUMMARY", form.arg(path)}});
            CHECK_RAN(result);
            QCOMPARE(column(result.features("SUMMARY"), "count"), QStringList(QString::number(count)));
        }
        CHECK_RAN(placeOne(region(), {{"SUMMARY", path + "|layername=Plan-B"}}));
        CHECK_RAN(placeOne(region(), {{"SUMMARY", path + "|layername=Plan-B"}}));
        QCOMPARE(sqlValue(path, "SELECT count(*) FROM plan_b"), "1");
        sqlValue(path, "DROP TABLE plan_b");
        sqlValue(path, "CREATE TABLE prices AS SELECT 7 AS price");
        const Result beside = placeOne(region(), {{"OUTPUT", path}});
        CHECK_RAN(beside);
        CHECK_HAS(beside.warnings, QRegularExpression(spatialite ? "\\(land, (figures, )?prices\\)"
                                                                 : "\\((figures, )?prices\\)",
                                                      QRegularExpression::CaseInsensitiveOption));
        QCOMPARE(sqlValue(path, "SELECT price FROM prices"), "7");
    }

    void aLayerOfTheProjectShowsTheNewRows() {
        for (const char* name : {"sites.gpkg", "sites.shp", "sites.geojson"}) {
            CHECK_RAN(placeOne(region(), {{"COUNT", 4}, {"OUTPUT", scratch(name)}}));
            auto* layer = new QgsVectorLayer(scratch(name), "sites");
            QgsProject::instance()->addMapLayer(layer);
            QCOMPARE(layer->getFeature(1).attribute("area").toInt() / 1000000, 3);
            CHECK_RAN(placeOne(region(), {{"COUNT", 2}, {"OUTPUT", scratch(name)}}));
            QCOMPARE(layer->getFeature(1).attribute("area").toInt() / 1000000, 6);
            QCOMPARE(layer->featureCount(), 2);
        }
    }

    void cancellingWhileWritingChangesNothing() {
        const QVariantMap parameters{{"INPUT", region()},
                                     {"EXISTING", writeLayer("depot.gpkg", utm, {{spot(0, 0)}})},
                                     {"OUTPUT", writeLayer("out/sites.shp", utm, earlierRows(true))},
                                     {"GAPS", scratch("out/gaps.shp")},
                                     {"SUMMARY", scratch("out/summary.csv")}};
        const auto before = outFolder();
        Feedback feedback;
        feedback.onInfo = [&](const QString& line) {
            if (line.startsWith("No gaps are written"))
                feedback.cancel();
        };
        CHECK_HAS(run("assesssites", parameters, {}, &feedback).log, "cancelled");
        QVERIFY(outFolder() == before);
    }

    void whatAnInputReadsIsNotOverwritten() {
        const QString file = writeLayer("out/land.gpkg", utm, {{plot()}});
        const auto vrt = [](const QString& name, const QString& source) {
            return writeFile(
                name, QString("<OGRVRTDataSource><OGRVRTUnionLayer name='land'><OGRVRTLayer name='land'>"
                              "<SrcDataSource relativeToVRT='1'>%1</SrcDataSource></OGRVRTLayer>"
                              "</OGRVRTUnionLayer></OGRVRTDataSource>")
                          .arg(source)
                          .toUtf8());
        };
        auto* land = new QgsVectorLayer(file, "land");
        auto* joining = new QgsVectorLayer(region(), "joining");
        QgsProject::instance()->addMapLayers({land, joining});
        QgsVectorLayerJoinInfo join;
        join.setJoinLayer(land);
        join.setJoinFieldName("fid");
        join.setTargetFieldName("fid");
        QVERIFY(joining->addJoin(join));
        std::filesystem::create_hard_link(file.toStdString(), scratch("hard.gpkg").toStdString());
        QVERIFY(QFile::link(file, scratch("soft.gpkg")));
        const QStringList routes{vrt("near.vrt", "out/land.gpkg"),
                                 vrt("far.vrt", "near.vrt"),
                                 scratch("hard.gpkg"),
                                 scratch("soft.gpkg"),
                                 joining->id(),
                                 "virtual://?query=SELECT * FROM land",
                                 "virtual://?layer=ogr:" + QUrl::toPercentEncoding(file) + ":own:UTF-8"};
        for (const QString& route : routes) {
            CHECK_RAN(placeOne(route));
            const Result result = placeOne(route, {{"OUTPUT", file}});
            QVERIFY2(result.error.contains("would overwrite") && result.log.isEmpty(),
                     qPrintable(route + result.error));
        }
        CHECK_NEAR(placeOne(file).radius(), plotRadius, 1e-6);
    }

    void aTableBehindAViewOrAQueryIsNotOverwritten() {
        const QString file = writeLayer("land.gpkg", utm, {{plot()}});
        sqlValue(file, "CREATE VIEW near AS SELECT * FROM land");
        sqlValue(file, "CREATE VIEW far AS SELECT * FROM near");
        sqlValue(
            file,
            "INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('far', 'features', 32633)");
        sqlValue(file, "INSERT INTO gpkg_geometry_columns VALUES ('far', 'geom', 'POLYGON', 32633, 0, 0)");
        CHECK_HAS(placeOne(file + "|layername=far", {{"OUTPUT", file + "|layername=land"}}).error,
                  "would overwrite");
        CHECK_HAS(placeOne(file + "|subset=SELECT * FROM near", {{"OUTPUT", file + "|layername=land"}}).error,
                  "would overwrite");
        CHECK_RAN(placeOne(file + "|layername=far", {{"OUTPUT", file + "|layername=sites"}}));
        const QString shapefile = writeLayer("folder/land.shp", utm, {{plot()}});
        CHECK_HAS(placeOne(scratch("folder") + "|layername=land", {{"OUTPUT", shapefile}}).error,
                  "would overwrite");
    }
};

const bool writingSuite = addSuite<WritingTest>("writing");
#include "writing_test.moc"
