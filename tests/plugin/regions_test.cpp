#include "support.h"

/// Many regions in one layer.
class RegionsTest : public QObject {
    Q_OBJECT

    static QString districts() {
        return writeLayer(
            "districts.gpkg", utm,
            {{plot(), {"North", "x", 1}}, {plot(4000), {"South", "x", 2}}, {plot(20000), {"East", "y", 3}}},
            "name:string,kind:string,n:int");
    }

private slots:
    void eachFeatureTakesItsOwnCountAndAttributes() {
        for (const QVariant& count : {QVariant::fromValue(QgsProperty::fromField("n")), QVariant("field:n"),
                                      QVariant("expression:n * 1")}) {
            const Result result = placeOne(districts(), {{"EACH_FEATURE", true}, {"COUNT", count}});
            CHECK_RAN(result);
            QCOMPARE(column(result.features(), "name").join(' '), "North South South East East East");
            QCOMPARE(column(result.features("BUFFERS"), "site_id").join(' '), "1 2 3 4 5 6");
            QCOMPARE(result.values["SITE_COUNT"].toInt(), 6);
            CHECK_NEAR(result.radius(), plotRadius, 1e-6);
        }
    }

    void aFieldGroupsFeatures() {
        const Result result = placeOne(districts(), {{"GROUP_FIELD", "kind"}});
        QCOMPARE(column(result.features(), "region"), (QStringList{"x", "y"}));
        CHECK_NEAR(result.radius(), std::hypot(4000, 1500) / utmScale, 1e-6);
        CHECK_HAS(placeOne(districts(), {{"GROUP_FIELD", "sort"}}).error, "name, kind, n");
        CHECK_HAS(placeOne(districts(), {{"GROUP_FIELD", "kind"}, {"EACH_FEATURE", true}}).error, "not both");
        CHECK_HAS(placeOne(districts(), {{"COUNT", "field:n"}}).error, "different values");
    }

    void anAnswerDependsNeitherOnOtherRegionsNorOnThreads() {
        const QString input = districts();
        const auto east = [](const QString& source, int threads) {
            const Result result =
                placeOne(source, {{"EACH_FEATURE", true}, {"COUNT", 7}, {"THREADS", threads}});
            const QgsFeatureList sites = result.features();
            return unionOf(sites.mid(sites.size() - 7)).asWkt();
        };
        const QString alone = east(input + "|subset=name = 'East'", 3);
        QCOMPARE(alone.count(','), 6);
        QCOMPARE(east(input, 1), alone);
        QCOMPARE(east(input, 2), alone);
    }

    void aBadRegionFailsAlone() {
        const QString input = writeLayer(
            "region.gpkg", utm,
            {{plot(), {1}}, {"", {1}}, {plot(), {QVariant()}}, {plot(), {-1}}, {plot(), {2}}}, "n:int");
        const Result result = run(
            "placefacilities", {{"INPUT", input}, {"EACH_FEATURE", true}, {"COUNT", "field:n"}}, {"SUMMARY"});
        const QgsFeatureList summary = result.features("SUMMARY");
        QCOMPARE(column(summary, "status").join(' '), "ok failed failed failed ok");
        CHECK_HAS(column(summary, "message")[1], "no polygon");
        CHECK_HAS(column(summary, "message")[2], "NULL");
        CHECK_HAS(column(summary, "message")[3], "1 or more");
        QCOMPARE(result.values["FAILED"].toInt(), 3);
        QCOMPARE(result.features().size(), 3);
    }

    void aRunInWhichAllFailIsAnError() {
        CHECK_HAS(placeOne(districts(), {{"EACH_FEATURE", true}, {"COUNT", "expression:-n"}}).error,
                  "3 failed");
    }

    void progressNeverFallsAndCancellingWritesNothing() {
        const QVariantMap parameters{
            {"INPUT", districts()}, {"EACH_FEATURE", true}, {"COUNT", 30}, {"OUTPUT", scratch("sites.gpkg")}};
        Feedback cancelling;
        cancelling.onInfo = [&](const QString&) { cancelling.cancel(); };
        CHECK_RAN(run("placefacilities", parameters, {}, &cancelling));
        QVERIFY(!QFile::exists(scratch("sites.gpkg")));

        Feedback watching;
        QList<double> steps;
        connect(&watching, &QgsFeedback::progressChanged, [&](double percent) { steps << percent; });
        CHECK_RAN(run("placefacilities", parameters, {}, &watching));
        QVERIFY(std::is_sorted(steps.begin(), steps.end()));
        QCOMPARE(steps.last(), 100.0);
    }

    void writingShowsProgressAndCanBeCancelled_data() {
        QTest::addColumn<QString>("output");
        QTest::newRow("file") << "written.gpkg";
        QTest::newRow("temporary") << "";
    }
    void writingShowsProgressAndCanBeCancelled() {
        QFETCH(QString, output);
        const QVariantMap parameters{{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})},
                                     {"COUNT", 3500},
                                     {"TIME_LIMIT", 0.001},
                                     {"OUTPUT", output.isEmpty() ? "TEMPORARY_OUTPUT" : scratch(output)}};
        const auto isWriting = [](double percent) { return percent > 90 && percent < 100; };
        Feedback cancelling;
        connect(&cancelling, &QgsFeedback::progressChanged, [&](double percent) {
            if (percent > 92)
                cancelling.cancel();
        });
        QVERIFY(run("placefacilities", parameters, {}, &cancelling).values.isEmpty());
        QVERIFY(isWriting(cancelling.progress()));
        QVERIFY(!QFile::exists(scratch("written.gpkg")));

        Feedback watching;
        int steps = 0;
        connect(&watching, &QgsFeedback::progressChanged,
                [&](double percent) { steps += isWriting(percent); });
        CHECK_RAN(run("placefacilities", parameters, {}, &watching));
        QVERIFY(steps >= 3);
    }

    void theReportCanBeCancelled() {
        // The sites take the bar to 95, and the report from there.
        Feedback cancelling;
        connect(&cancelling, &QgsFeedback::progressChanged, [&](double percent) {
            if (percent > 96)
                cancelling.cancel();
        });
        run("placefacilities", {{"INPUT", districts()}, {"COUNT", 12}, {"REPORT", scratch("report.html")}},
            {}, &cancelling);
        QVERIFY(cancelling.progress() < 98);
        QVERIFY(!QFile::exists(scratch("report.html")));
    }

    void aLargeLayerHasASoundIndex() {
        const QString path = scratch("indexed.gpkg");
        // The second run adds its layers to a file that exists.
        for (const int count : {2700, 2000}) {
            CHECK_RAN(run("placefacilities", {{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})},
                                              {"COUNT", count},
                                              {"TIME_LIMIT", 0.001},
                                              {"OUTPUT", path},
                                              {"ZONES", path},
                                              {"SUMMARY", path}}));
            for (const QString layer : {"sites", "zones"}) {
                QCOMPARE(sqlValue(path, QString("SELECT rtreecheck('rtree_%1_geom')").arg(layer)), "ok");
                const QString holding =
                    QString(
                        "SELECT count(*) FROM %1 JOIN rtree_%1_geom ON id = fid WHERE "
                        "ST_MinX(geom) - minx BETWEEN 0 AND 1 AND maxx - ST_MaxX(geom) BETWEEN 0 AND 1 AND "
                        "ST_MinY(geom) - miny BETWEEN 0 AND 1 AND maxy - ST_MaxY(geom) BETWEEN 0 AND 1")
                        .arg(layer);
                QCOMPARE(sqlValue(path, holding).toInt(), count);
                sqlValue(path, QString("DELETE FROM %1 WHERE fid % 2 = 0").arg(layer));
                QCOMPARE(sqlValue(path, QString("SELECT count(*) FROM rtree_%1_geom").arg(layer)).toInt(),
                         count / 2);
            }
        }
    }

    void sitesHaveTheirAreasWithoutZones() {
        const QVariantMap parameters{{"INPUT", districts()}, {"COUNT", 12}};
        const QgsFeatureList sites = run("placefacilities", parameters).features();
        const QgsFeatureList zones = run("placefacilities", parameters, {"ZONES"}).features("ZONES");
        QCOMPARE(sites.size(), 12);
        for (int k = 0; k < sites.size(); ++k)
            CHECK_NEAR(sites[k].attribute("area").toDouble(), zones.at(k).attribute("area").toDouble(), 2e-4);
    }
};

const bool regionsSuite = addSuite<RegionsTest>("regions");
#include "regions_test.moc"
