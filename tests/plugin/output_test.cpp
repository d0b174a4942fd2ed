#include "support.h"

#include <qgsproviderregistry.h>
#include <qgsprovidersublayerdetails.h>

/// What is written, and where it may not be written.
class OutputTest : public QObject {
    Q_OBJECT

private slots:
    void layersHoldThePromisedFields() {
        const Result result =
            run("placefacilities", {{"INPUT", writeLayer("region.gpkg", utm, {{plot()}})}, {"COUNT", 4}},
                {"BUFFERS", "ZONES", "WORST", "SUMMARY"});
        CHECK_RAN(result);
        for (const char* output : {"OUTPUT", "BUFFERS", "ZONES"})
            QCOMPARE(result.layer(output)->fields().names().join(' '),
                     "site_id region radius reach area existing lon lat site_no");
        double area = 0, reach = 0;
        for (const QgsFeature& site : result.features()) {
            area += site.attribute("area").toDouble();
            reach = std::max(reach, site.attribute("reach").toDouble());
        }
        CHECK_NEAR(area, 12e6 / utmScale / utmScale, 1e-6);
        QCOMPARE(reach, result.radius());
        const QgsGeometry worst = result.features("WORST").first().geometry();
        CHECK_NEAR(worst.distance(unionOf(result.features())) / utmScale, result.radius(), 1e-6);
        CHECK_HAS(result.log, "With 4 sites, every point of the region is within 1.2");
    }

    void theBoundIsInTheSummaryTheLogAndTheReport() {
        const Result result = run("placefacilities",
                                  {{"INPUT", writeLayer("region.gpkg", utm, {{plot()}})},
                                   {"COUNT", 4},
                                   {"REPORT", scratch("report.html")}},
                                  {"SUMMARY"});
        const QgsFeature row = result.features("SUMMARY").first();
        const double bound = result.values["LOWER_BOUND"].toDouble();
        // Four discs cover the plot's quarters.
        QVERIFY(bound >= std::sqrt(12e6 / (4 * 3.1416)) && bound <= plotRadius / 2);
        QCOMPARE(row.attribute("bound").toDouble(), bound);
        QVERIFY(std::abs(row.attribute("gap_pct").toDouble() - 100 * (1 - bound / result.radius())) < 1e-9);
        const QString figure =
            QRegularExpression("can do better than (.+ k?m),").match(result.log).captured(1);
        QVERIFY2(!figure.isEmpty(), qPrintable(result.log));
        const QString report = QString::fromUtf8(readFile(scratch("report.html")));
        QVERIFY(report.contains(figure));
        QVERIFY(report.contains("--COUNT=4"));
    }

    void copiedAttributesSurvive_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QStringList>("names");
        QTest::newRow("GeoPackage") << "sites.gpkg"
                                    << QStringList{"название", "RADIUS_2", "population_2020",
                                                   "population_2021"};
        QTest::newRow("shapefile") << "sites.shp"
                                   << QStringList{"назва", "RADIUS_2", "population", "populati_2"};
    }

    void copiedAttributesSurvive() {
        QFETCH(QString, file);
        QFETCH(QStringList, names);
        const QString input = writeLayer(
            "region.gpkg", utm, {{box(0, 0, 4e5, 3e5), {"Тверь", "wide", 5000000000LL, 12345678901.25}}},
            "название:string,RADIUS:string,population_2020:int8,population_2021:double");
        const Result result =
            placeOne(input, {{"EACH_FEATURE", true}, {"COUNT", 2}, {"OUTPUT", scratch(file)}});
        CHECK_RAN(result);
        const QgsFeatureList sites = featuresOf(scratch(file));
        QCOMPARE(column(sites, "fid_2"), (QStringList{"1", "1"}));
        QStringList values;
        for (const QString& name : names)
            values << sites.last().attribute(name).toString();
        QCOMPARE(values, (QStringList{"Тверь", "wide", "5000000000", "12345678901.25"}));
        CHECK_NEAR(sites.last().attribute("radius").toDouble(), result.radius(), 1e-12);
        CHECK_NEAR(sites.last().attribute("area").toDouble(), 6e10, 1e-2);
    }

    void aDeclaredCodePageIsRead() {
        const QString input = writeLayer("region.shp", utm, {{plot(), {"Тверь"}}}, {}, "CP1251");
        QCOMPARE(column(placeOne(input, {{"EACH_FEATURE", true}}).features(), "note"), QStringList("Тверь"));
    }

    void textStaysTextOrIsSaidToBeCut() {
        const QString input = writeLayer(
            "region.gpkg", utm, {{plot(), {"=1+1" + QString(300, ' ') + "<script>"}}, {plot(), {"plain"}}},
            "note:string(400)");
        const Result result = placeOne(input, {{"GROUP_FIELD", "note"},
                                               {"SUMMARY", scratch("summary.csv")},
                                               {"OUTPUT", scratch("sites.shp")},
                                               {"REPORT", scratch("report.html")}});
        CHECK_RAN(result);
        CHECK_HAS(QString::fromUtf8(readFile(scratch("summary.csv"))), "'=1+1");
        QVERIFY(readFile(scratch("report.html")).contains(" &lt;script&gt;"));
        CHECK_HAS(result.warnings, "was cut");
    }

    void outputsShareAGeoPackage() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        const QString path = scratch("both.gpkg");
        CHECK_RAN(placeOne(input, {{"COUNT", 3}, {"OUTPUT", path}, {"BUFFERS", path}}));
        const auto table = [&](const QString& name) {
            return QString("ogr:dbname='%1' table=\"%2\" (geom)").arg(path, name);
        };
        CHECK_RAN(placeOne(input, {{"COUNT", 2}, {"OUTPUT", table("depots")}, {"BUFFERS", table("discs")}}));
        for (const auto& [layer, count] :
             {std::pair("sites", 3), {"buffers", 3}, {"depots", 2}, {"discs", 2}})
            QCOMPARE(featuresOf(path + "|layername=" + layer).size(), count);
    }

    void nothingIsOverwrittenByMistake() {
        const QString input = writeLayer("region.shp", utm, {{plot()}});
        const QByteArray before = readFile(input) + readFile(scratch("region.dbf"));
        CHECK_HAS(placeOne(input, {{"OUTPUT", input}}).error, "would overwrite");
        CHECK_HAS(placeOne(input, {{"SUMMARY", scratch("region.dbf")}}).error, "would overwrite");
        CHECK_HAS(placeOne(input, {{"REPORT", input}}).error, "would overwrite");
        QCOMPARE(readFile(input) + readFile(scratch("region.dbf")), before);
        CHECK_HAS(placeOne(input, {{"OUTPUT", scratch("a.shp")}, {"BUFFERS", scratch("a.shp")}}).error,
                  "each other");
    }

    void aSummaryCanBeAShapefilesTable() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        for (const char* name : {"a.shp", "b.dbf", "b.dbf"}) {
            const Result result = placeOne(input, {{"SUMMARY", scratch(name)}});
            CHECK_RAN(result);
            QCOMPARE(column(featuresOf(result.values["SUMMARY"].toString()), "status"), QStringList("ok"));
        }
    }

    void anyFormatIsWhereTheResultSays() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        for (const char* name : {"a.json", "b.mif", "c.SHP", "d.tab", "e.gml", "f.fgb", "g.GPKG", "h.sqlite",
                                 "i.db", "j", "k.geojsonl", "l.xlsx"}) {
            for (const int count : {3, 2}) {
                const Result result = placeOne(input, {{"COUNT", count}, {"OUTPUT", scratch(name)}});
                CHECK_RAN(result);
                QCOMPARE(featuresOf(result.values["OUTPUT"].toString()).size(), count);
            }
        }
        const QString twin = writeLayer("in.json.geojson", utm, {{plot()}});
        const QByteArray before = readFile(twin);
        placeOne(twin, {{"OUTPUT", scratch("in.json")}});
        QCOMPARE(readFile(twin), before);
    }

    void aCsvFileKeepsWhatLonAndLatCannotSay() {
        CHECK_RAN(placeOne(writeLayer("region.shp", {}, {{plot()}}),
                           {{"OUTPUT", scratch("sites.csv")}, {"ZONES", scratch("zones.csv")}}));
        CHECK_HAS(readFile(scratch("sites.csv")), "POINT (502000 5501500)");
        CHECK_HAS(readFile(scratch("zones.csv")), "POLYGON");
    }

    void unreadableTextGetsAWarning() {
        const QString input = writeLayer("region.shp", utm, {{plot(), {"Север"}}}, "name:string", "CP1251");
        writeFile("region.cpg", "UTF-8");
        CHECK_HAS(placeOne(input, {{"GROUP_FIELD", "name"}}).warnings, "encoding");
    }

    void aDatabaseTableIsNotOverwrittenEither() {
        const QString path = writeLayer("region.gpkg", utm, {{plot()}});
        const QString table = QgsProviderRegistry::instance()->querySublayers(path).first().name();
        const QByteArray before = readFile(path);
        const QString sink = QString("spatialite://dbname='%1' table=\"%2\" (geom)").arg(path, table);
        CHECK_HAS(placeOne(path + "|layername=" + table, {{"OUTPUT", sink}}).error, "would overwrite");
        QCOMPARE(readFile(path), before);
    }

    void anOutputThatCannotBeWrittenIsAnError() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        CHECK_HAS(placeOne(input, {{"OUTPUT", scratch() + "missing/sites.gpkg"}}).error,
                  "folder does not exist");
        // GDAL's memory files can be given a greatest size, which makes a full disk.
        const Result full =
            placeOne(input, {{"COUNT", 20}, {"BUFFERS", "/vsimem/full||maxlength=3000||/buffers.geojson"}});
        CHECK_HAS(full.error, "could not be written in full");
    }
};

const bool outputSuite = addSuite<OutputTest>("output");
#include "output_test.moc"
