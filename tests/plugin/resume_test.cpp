#include "samples.h"

#include <qgsproject.h>

#include <gdal.h>

/// A run of coverfolder that is resumed ends as an unbroken one does.
class ResumeTest : public QObject {
    Q_OBJECT

    static void writeRegions(int files, int features) {
        for (int file = 0; file < files; ++file) {
            QList<Row> rows;
            for (int k = 0; k < features; ++k)
                rows << Row{box(9000 * k, 0, 3000 + 100 * file, 2000 + 10 * k), {k}};
            writeLayer(QString("in/%1.shp").arg(file), utm, rows, QString("own%1:int").arg(file));
        }
    }

    static Result cover(const QString& output, const QVariantMap& more = {}, Feedback* feedback = nullptr) {
        QVariantMap parameters{{"FOLDER", scratch("in")},
                               {"COUNT", 3},
                               {"EACH_FEATURE", true},
                               {"RESUME", true},
                               {"OUTPUT", scratch(output)}};
        parameters.insert(more);
        return run("coverfolder", parameters, {}, feedback);
    }

    static QStringList layersOf(const QString& output) {
        QStringList content;
        for (const char* name : {"sites", "buffers", "zones", "summary"}) {
            const QString source = scratch(output) + "|layername=" + name;
            const QgsVectorLayer layer(source);
            content << contentOf(featuresOf(source)) << QString::number(layer.featureCount())
                    << layer.extent().toString(0);
        }
        return content;
    }

private slots:
    void aFileThatFailedForAPassingCauseIsTriedAgain() {
        writeRegions(2, 2);
        writeZip("in/big.zip",
                 {{"a.geojson", jsonFeatures({jsonSquare(squareA)}).toUtf8().leftJustified(900'000)}});
        writeFile("in/bad.geojson", "{");
        // Only the ZIP's temporary copy is over the limit.
        const Result cramped = withFileSizeLimit(800'000, [] { return cover("out.gpkg"); });
        QCOMPARE(cramped.values["FAILED"].toInt(), 2);
        CHECK_HAS(cramped.warnings, "temporary copy");
        const Result resumed = cover("out.gpkg");
        CHECK_HAS(
            resumed.log,
            "done: 2. Files that are missing or changed: 0.\nFiles that failed, and are tried again: 2.");
        QCOMPARE(resumed.values["FAILED"].toInt(), 1);

        sqlValue(scratch("out.gpkg"), "UPDATE summary SET status = 'failed', message = 'Memory ran out.' "
                                      "WHERE file = '0.shp' AND region = '1'");
        sqlValue(scratch("out.gpkg"), "UPDATE summary SET status = 'failed', message = 'No ground.' WHERE "
                                      "file = '1.shp' AND region = '1'");
        QCOMPARE(cover("out.gpkg").values["FAILED"].toInt(), 2);
        const QStringList settled = layersOf("out.gpkg");
        CHECK_HAS(cover("out.gpkg").log, "tried again: 1.");
        QCOMPARE(layersOf("out.gpkg"), settled);
    }

    void rulesThatQgisReadForAnEarlierRunStillResume() {
        writeRegions(1, 1);
        const auto resumeByPath = [](const QString& path, const QString& output) {
            const QgsMapLayer* layer =
                QgsProject::instance()->addMapLayer(new QgsVectorLayer(path + "|layerid=0", "lakes"));
            const QString first = cover(output, {{"EXCLUDED", layer->id()}}).error;
            QgsProject::instance()->clear();
            return first + cover(output, {{"EXCLUDED", path}}).error;
        };
        const QString lakes = writeLayer("lakes.shp", utm, {{box(0, 0, 9, 9), {"Тверь"}}}, {}, "CP1251");
        QVERIFY(QFile::remove(scratch("lakes.cpg")));
        QCOMPARE(resumeByPath(lakes, "text.gpkg"), "");
        const QString folders = kmlFolder("A", placemark("a", kmlSquare(squareA))) +
                                kmlFolder("B", placemark("b", kmlSquare(squareB)));
        CHECK_HAS(resumeByPath(writeFile("lakes.kml", kmlDocument(folders).toUtf8()), "folders.gpkg"),
                  "only a part of EXCLUDED");
    }

    void rulesFromTheProjectAndFromTheirPathAreTheSame_data() {
        QTest::addColumn<QString>("suffix");
        for (const char* suffix : {"shp", "gpkg", "geojson", "kml", "fgb", "sqlite", "tab"})
            QTest::newRow(suffix) << suffix;
    }
    void rulesFromTheProjectAndFromTheirPathAreTheSame() {
        QFETCH(QString, suffix);
        writeRegions(1, 1);
        const QDateTime noon = QDateTime::fromString("2020-02-03T12:00:00Z", Qt::ISODate);
        const QString lakes =
            writeLayer("lakes." + suffix, utm,
                       {{box(0, 0, 9, 9), {7, 0.1, "Łódź", noon, noon.date(), true}}, {box(20, 0, 9, 9)}},
                       "n:int,share:double,name:string,seen:datetime,day:date,open:boolean");
        CHECK_RAN(cover("out.gpkg", {{"EXCLUDED", lakes}}));
        const QgsMapLayer* layer =
            QgsProject::instance()->addMapLayer(new QgsVectorLayer(lakes + "|layerid=0", "lakes"));
        const Result resumed = cover("out.gpkg", {{"EXCLUDED", layer->id()}});
        QgsProject::instance()->clear();
        CHECK_RAN(resumed);
    }

    void aKilledRunResumesToTheSameLayers() {
        constexpr int files = 6, features = 20;
        writeRegions(files, features);
        const auto process = startQgisProcess({"run", "facilitycover:coverfolder", "--",
                                               "FOLDER=" + scratch("in"), "COUNT=3", "EACH_FEATURE=true",
                                               "EFFORT=0", "THREADS=1", "OUTPUT=" + scratch("broken.gpkg")});
        // The second file is named in the log once the first is stored.
        for (QByteArray log; !log.contains("1.shp"); log += process->readAllStandardOutput())
            QVERIFY(process->waitForReadyRead(120000));
        process->kill();
        QVERIFY(process->waitForFinished());
        QCOMPARE(process->exitStatus(), QProcess::CrashExit);

        const Result resumed = cover("broken.gpkg");
        CHECK_RAN(resumed);
        CHECK_HAS(resumed.log, QRegularExpression("Files that are done: [1-5]\\."));
        QVERIFY(!resumed.log.contains("0.shp"));
        const Result unbroken = cover("unbroken.gpkg");
        QCOMPARE(unbroken.features("SITES").size(), files * features * 3);
        QCOMPARE(layersOf("broken.gpkg"), layersOf("unbroken.gpkg"));
        for (const char* figure : {"RADIUS", "SITE_COUNT", "LOWER_BOUND", "FAILED"})
            QCOMPARE(resumed.values[figure], unbroken.values[figure]);
    }

    void cancellingKeepsOnlyWholeFiles() {
        writeRegions(3, 4);
        Feedback feedback;
        feedback.onInfo = [&](const QString& line) {
            if (line.startsWith("1.shp"))
                feedback.cancel();
        };
        CHECK_RAN(cover("out.gpkg", {}, &feedback));
        QCOMPARE(column(featuresOf(scratch("out.gpkg") + "|layername=summary"), "file").join(' '),
                 "0.shp 0.shp 0.shp 0.shp");
    }

    void aRunThatDoesNotFinishLeavesTheEarlierOutput() {
        writeRegions(3, 2);
        CHECK_RAN(cover("out.gpkg"));
        const QByteArray before = readFile(scratch("out.gpkg"));
        Feedback feedback;
        feedback.onInfo = [&](const QString& line) {
            if (line.startsWith("1.shp"))
                feedback.cancel();
        };
        CHECK_RAN(cover("out.gpkg", {{"COUNT", 2}, {"RESUME", false}}, &feedback));
        QVERIFY(readFile(scratch("out.gpkg")) == before);
        const Result resumed = cover("out.gpkg", {{"COUNT", 2}});
        CHECK_HAS(resumed.log, "done: 1.");
        QCOMPARE(resumed.features("SITES").size(), 12);
        QCOMPARE(
            QDir(scratch()).entryList({"*.gpkg", ".facility*"}, QDir::AllEntries | QDir::Hidden).join(' '),
            "out.gpkg");

        const QStringList finished = layersOf("out.gpkg");
        for (int file = 0; file < 3; ++file)
            writeFile(QString("in/%1.shp").arg(file), "damaged");
        for (const bool resume : {true, false}) {
            CHECK_HAS(cover("out.gpkg", {{"COUNT", 2}, {"RESUME", resume}}).error,
                      "No region could be covered");
            QCOMPARE(layersOf("out.gpkg"), finished);
        }
    }

    void aChangedFileKeepsItsResultsUntilItHasNewOnes() {
        writeRegions(2, 1);
        CHECK_RAN(cover("out.gpkg"));
        const QStringList before = layersOf("out.gpkg");
        writeLayer("in/1.shp", utm, {{plot()}}, "own1:int");
        Feedback feedback;
        feedback.onInfo = [&](const QString& line) {
            if (line.startsWith("The output is in"))
                feedback.cancel();
        };
        CHECK_RAN(cover("out.gpkg", {}, &feedback));
        QCOMPARE(layersOf("out.gpkg"), before);
    }

    void aCrsWithoutANameIsSpeltOut() {
        writeRegions(1, 1);
        CHECK_HAS(cover("out.gpkg", {{"OUTPUT_CRS", "PROJ:+proj=laea +lat_0=49 +lon_0=15 +datum=WGS84"}}).log,
                  "The output is in +proj=laea");
    }

    void onlyWhatChangedIsRedone() {
        writeRegions(3, 1);
        CHECK_RAN(cover("out.gpkg"));
        writeLayer("in/1.shp", utm, {{plot()}}, "own1:int");
        writeLayer("in/new.shp", utm, {{plot()}});
        QVERIFY(QFile::remove(scratch("in/2.shp")));
        const Result result = cover("out.gpkg", {{"REPORT", scratch("report.html")}});
        CHECK_HAS(result.log, "done: 1. Files that are missing or changed: 2.");
        CHECK_HAS(result.warnings, "left the folder");
        QCOMPARE(column(result.features("SUMMARY"), "file").join(' '), "0.shp 1.shp new.shp");
        QCOMPARE(column(result.features("SITES"), "lon"),
                 column(cover("fresh.gpkg").features("SITES"), "lon"));
        QVERIFY(readFile(scratch("report.html")).contains("0.shp"));
    }

    void otherSettingsAreRefused() {
        writeRegions(1, 1);
        const QVariantMap depots{{"EXISTING", writeLayer("depots.shp", utm, {{spot(0, 0)}})}};
        CHECK_RAN(cover("out.gpkg", depots));
        const QStringList before = layersOf("out.gpkg");
        CHECK_HAS(cover("out.gpkg", {{"COUNT", 4}}).error, "COUNT was 3 and is 4");
        writeLayer("else/where.shp", utm, {{plot()}});
        CHECK_HAS(cover("out.gpkg", {{"FOLDER", scratch("else")}, {"EXISTING", depots["EXISTING"]}}).error,
                  "another folder");
        CHECK_HAS(cover("out.gpkg", {{"EXISTING", writeLayer("moved.shp", utm, {{spot(1, 0)}})}}).error,
                  "EXISTING was");
        QCOMPARE(layersOf("out.gpkg"), before);
        CHECK_RAN(cover("out.gpkg", {{"COUNT", 4}, {"RESUME", false}}));
    }

    void onlyAKnownFormatIsResumed() {
        writeRegions(1, 1);
        writeLayer("foreign.gpkg", utm, {{plot()}});
        CHECK_HAS(cover("foreign.gpkg").error, "did not write it");
        CHECK_RAN(cover("changed.gpkg"));
        CHECK_RAN(placeOne(scratch("in/0.shp"), {{"OUTPUT", scratch("changed.gpkg") + "|layername=sites"}}));
        CHECK_HAS(cover("changed.gpkg").error, "cannot be resumed");
        CHECK_RAN(cover("out.gpkg"));
        GDALDatasetH stored = GDALOpenEx(qUtf8Printable(scratch("out.gpkg")), GDAL_OF_VECTOR | GDAL_OF_UPDATE,
                                         nullptr, nullptr, nullptr);
        const QByteArray format = GDALGetMetadataItem(stored, "FACILITYCOVER_FORMAT", nullptr);
        GDALSetMetadataItem(stored, "FACILITYCOVER_FORMAT", "99", nullptr);
        GDALClose(stored);
        QCOMPARE(format, "1");
        CHECK_HAS(cover("out.gpkg").error, "later version");
    }

    void twoRunsDoNotWriteOneOutput() {
        writeRegions(1, 1);
        QString secondError;
        Feedback feedback;
        feedback.onInfo = [&](const QString& line) {
            if (line.startsWith("Files found"))
                secondError = cover("out.gpkg").error;
        };
        CHECK_RAN(cover("out.gpkg", {}, &feedback));
        CHECK_HAS(secondError, "Another run");
    }
};

const bool resumeSuite = addSuite<ResumeTest>("resume");
#include "resume_test.moc"
