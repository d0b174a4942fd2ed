#include "support.h"

#include <qgsziputils.h>

/// What coverfolder finds, reads and refuses.
class FolderTest : public QObject {
    Q_OBJECT

    static Result cover(const QVariantMap& more = {}) {
        QVariantMap parameters{{"FOLDER", scratch()}, {"COUNT", 1}, {"OUTPUT", scratch("out.gpkg")}};
        parameters.insert(more);
        return run("coverfolder", parameters);
    }

    static QString filesOf(const Result& result) {
        return column(result.features("SUMMARY"), "file").join(' ');
    }

    static QStringList partsOf(const QString& stem) {
        return {scratch(stem + ".shp"), scratch(stem + ".shx"), scratch(stem + ".dbf"),
                scratch(stem + ".prj")};
    }

    static bool halve(const QString& path) { return QFile::resize(path, QFileInfo(path).size() / 2); }

private slots:
    void everyKindOfFileIsFoundInAnyCrs() {
        for (const char* stem : {"UPPER", "Mixed", "sub/zipped"})
            writeLayer(stem + QString(".shp"), utm, {{plot()}});
        for (const QString& part : partsOf("UPPER"))
            QVERIFY(QFile::rename(part, part.chopped(3) + part.right(3).toUpper()));
        for (const QString& part : partsOf("Mixed"))
            QVERIFY(QFile::rename(part, part.chopped(1) + part.right(1).toUpper()));
        QVERIFY(QgsZipUtils::zip(scratch("it's {a} 区.zip"), partsOf("sub/zipped")));
        writeLayer("degrees.geojson", "EPSG:4326", {{moved(plot(), utm, "EPSG:4326")}});
        writeLayer("two.gpkg|west", "EPSG:3857", {{moved(plot(), utm, "EPSG:3857")}});
        writeLayer("two.gpkg|east", utm, {{plot()}});
        writeFile("notes.txt", "not a region");

        const Result result = cover();
        CHECK_RAN(result);
        QCOMPARE(filesOf(result), "Mixed.shP UPPER.SHP degrees.geojson it's {a} 区.zip two.gpkg two.gpkg");
        CHECK_HAS(result.warnings, QRegularExpression("\\AFiles passed over.*: notes.txt.\n\\z"));
        QCOMPARE(result.layer("SITES")->crs().authid(), "EPSG:4326");
        const QgsGeometry centre = QgsGeometry::fromWkt(moved(spot(2000, 1500), utm, "EPSG:4326"));
        for (const QgsFeature& site : result.features("SITES")) {
            CHECK_NEAR(site.attribute("radius").toDouble(), plotRadius, 1e-6);
            QVERIFY(site.geometry().distance(centre) < 1e-5);
        }
        QCOMPARE(result.features("BUFFERS").size(), 6);
        QCOMPARE(result.features("ZONES").size(), 6);
    }

    void patternAndRecursionChooseTheFiles() {
        for (const char* name : {"a1.shp", "b1.gpkg", "deep/er/a2.shp"})
            writeLayer(name, utm, {{plot()}});
        writeLayer("c.kml", "EPSG:4326", {{moved(plot(), utm, "EPSG:4326")}});
        QCOMPARE(filesOf(cover()), "a1.shp b1.gpkg");
        QCOMPARE(filesOf(cover({{"PATTERN", "A?.*"}, {"RECURSIVE", true}})), "a1.shp deep/er/a2.shp");
        QCOMPARE(filesOf(cover({{"PATTERN", "*.gpkg; *.kml"}})), "b1.gpkg c.kml");
        CHECK_HAS(cover({{"PATTERN", "z*"}}).error, "holds no shapefile");
        CHECK_HAS(cover({{"FOLDER", scratch("a1.shp")}}).error, "must be a folder");
    }

    void aPatternMatchesAccentsInEitherForm() {
        const QString name = QString("Kraków.gpkg").normalized(QString::NormalizationForm_D);
        writeLayer(name, utm, {{plot()}});
        QCOMPARE(filesOf(cover({{"PATTERN", "Kraków*"}})), name);
    }

    void oneCrsIsKeptUnlessAnotherIsAskedFor() {
        writeLayer("a.shp", utm, {{plot()}});
        writeLayer("b.gpkg", utm, {{plot()}});
        QCOMPARE(cover().layer("BUFFERS")->crs().authid(), utm);
        writeLayer("c.shp", {}, {{plot()}});
        const Result result =
            cover({{"OUTPUT", scratch("other.gpkg")}, {"OUTPUT_CRS", "EPSG:3857"}, {"ASSUME_CRS", utm}});
        QCOMPARE(result.layer("BUFFERS")->crs().authid(), "EPSG:3857");
        QCOMPARE(result.values["FAILED"].toInt(), 0);
    }

    void resultsAndRulesAreNeverReadAsRegions() {
        const QString region = writeLayer("region.gpkg", utm, {{plot()}});
        const QVariantMap lakes{{"EXCLUDED", writeLayer("lakes.shp", utm, {{box(0, 0, 10, 10)}})}};
        QCOMPARE(filesOf(cover({{"OUTPUT", scratch("earlier.gpkg")}})), "lakes.shp region.gpkg");
        QCOMPARE(filesOf(cover(lakes)), "region.gpkg");
        QCOMPARE(filesOf(cover(lakes)), "region.gpkg");
        CHECK_HAS(cover({{"OUTPUT", region}}).error, "would overwrite");
        CHECK_HAS(cover({{"OUTPUT", region}, {"PATTERN", "lakes*"}}).error, "would overwrite");
        CHECK_HAS(cover({{"REPORT", region}}).error, "would overwrite");
        CHECK_HAS(cover({{"REPORT", scratch("lakes.prj")}}).error, "would overwrite");
        QCOMPARE(featuresOf(region).size(), 1);
    }

    void aBadFileGetsARowWithItsCause() {
        QList<Row> many;
        for (int k = 0; k < 2000; ++k)
            many << Row{plot(k)};
        for (const char* name : {"cut.shp", "cut_table.shp", "cut.gpkg", "cut.geojson", "no_dbf.shp",
                                 "no_shx.shp", "zeros.shp", "mixed.shp"})
            writeLayer(name, utm, many);
        QVERIFY(QgsZipUtils::zip(scratch("cut.zip"), partsOf("cut")));
        for (const char* name : {"cut.shp", "cut_table.dbf", "cut.gpkg", "cut.geojson", "cut.zip"})
            QVERIFY(halve(scratch(name)));
        QVERIFY(QFile::remove(scratch("no_dbf.dbf")) && QFile::remove(scratch("no_shx.shx")));
        writeLayer("points.shp", "EPSG:4326", {{"POINT(1 1)"}});
        writeLayer("no_prj.shp", {}, {{plot()}});
        writeLayer("good.shp", utm, {{plot()}});
        writeFile("mixed.dbf", readFile(scratch("good.dbf")));
        writeFile("zeros.shp", readFile(scratch("zeros.shp")).chopped(5000) + QByteArray(5000, 0));

        const QMap<QString, QString> causes{{"cut.shp", ".shp file is truncated"},
                                            {"cut_table.shp", ".dbf file is truncated"},
                                            {"zeros.shp", "zeros in place of"},
                                            {"mixed.shp", "do not belong together"},
                                            {"cut.gpkg", "truncated"},
                                            {"cut.geojson", "truncated"},
                                            {"cut.zip", "truncated"},
                                            {"no_dbf.shp", ".dbf file is missing"},
                                            {"no_shx.shp", ".shx file is missing"},
                                            {"points.shp", "only points"},
                                            {"no_prj.shp", "ASSUME_CRS"}};
        const Result result = cover();
        QCOMPARE(result.values["FAILED"].toInt(), causes.size());
        for (const QgsFeature& row : result.features("SUMMARY"))
            CHECK_HAS(row.attribute("message").toString(), causes.value(row.attribute("file").toString()));
        QCOMPARE(column(result.features("SITES"), "file"), QStringList("good.shp"));
        QCOMPARE(result.layer("SITES")->crs().authid(), utm);
        CHECK_HAS(cover({{"PATTERN", "cut*"}}).error, "No region could be covered");
    }

    void undeclaredTextPointsToEncoding() {
        writeLayer("declared.shp", utm, {{plot(), {"Łódź"}}}, {}, "CP1250");
        writeLayer("silent.shp", utm, {{plot(), {"Тверь"}}}, {}, "CP1251");
        QVERIFY(QFile::remove(scratch("silent.cpg")));
        const QString warnings = cover({{"EACH_FEATURE", true}}).warnings;
        CHECK_HAS(warnings, QRegularExpression("\\Asilent.shp: .*ENCODING.*\\n\\z"));
        const Result result = cover({{"EACH_FEATURE", true}, {"ENCODING", "CP1251"}});
        QCOMPARE(column(result.features("SITES"), "note"), (QStringList{"Łódź", "Тверь"}));
        QCOMPARE(result.warnings, "");
        CHECK_HAS(cover({{"ENCODING", "Klingon"}}).error, "no encoding");
    }

    void filesWithDifferentFieldsShareOneTable() {
        const QDateTime noon = QDateTime::fromString("2020-02-03T12:00:00Z", Qt::ISODate);
        writeLayer("a.gpkg", utm, {{plot(), {7, "Ann", noon, true}}},
                   "code:int,name:string,seen:datetime,open:boolean");
        writeLayer("b.shp", utm, {{plot(), {"Bob", "07", "own", noon.date()}}},
                   "NAME:string,code:string,file:string,day:date");
        const Result result = cover({{"EACH_FEATURE", true}});
        const QgsFeatureList sites = result.features("SITES");
        QCOMPARE(column(sites, "name"), (QStringList{"Ann", "Bob"}));
        QCOMPARE(column(sites, "code"), (QStringList{"7", ""}));
        QCOMPARE(column(sites, "code_2"), (QStringList{"", "07"}));
        QCOMPARE(column(sites, "file_2"), (QStringList{"", "own"}));
        QCOMPARE(column(sites, "open"), (QStringList{"true", ""}));
        QCOMPARE(column(sites, "day"), (QStringList{"", "2020-02-03"}));
        QCOMPARE(sites.first().attribute("seen").toDateTime().date(), noon.date());
    }

    void itTakesACountOrADistance() {
        writeLayer("strip.shp", utm, {{box(0, 0, 8000, 2000)}});
        QCOMPARE(cover({{"COUNT", QVariant()}, {"MAX_DISTANCE", 2300}}).values["SITE_COUNT"].toInt(), 2);
        CHECK_HAS(cover({{"MAX_DISTANCE", 2300}}).error, "either");
        CHECK_HAS(cover({{"COUNT", QVariant()}}).error, "either");
        CHECK_HAS(cover({{"OUTPUT", scratch("out.shp")}}).error, "GeoPackage");
        QCOMPARE(cover({{"OUTPUT", QgsProcessing::TEMPORARY_OUTPUT}}).features().size(), 1);
    }
};

const bool folderSuite = addSuite<FolderTest>("folder");
#include "folder_test.moc"
