#include "networks.h"

class NumberingTest : public QObject {
    Q_OBJECT

    static QString twoPlots(const QString& name, const QString& field = "note:int") {
        return writeLayer(name, utm, {{plot(), {70}}, {plot(4000), {80}}}, field);
    }

    static QString values(const QString& layer, const QString& field) {
        return column(featuresOf(scratch("out.gpkg") + "|layername=" + layer), field).join(' ');
    }

    static QVariantMap folder() {
        return {{"FOLDER", scratch("regions")},
                {"COUNT", 2},
                {"EACH_FEATURE", true},
                {"RESUME", true},
                {"OUTPUT", scratch("out.gpkg")}};
    }

private slots:
    void eachRegionAndCountNumbersItsSitesFromOne() {
        const Result result = run("comparecounts",
                                  {{"INPUT", twoPlots("plots.gpkg")},
                                   {"EACH_FEATURE", true},
                                   {"MAX_COUNT", 2},
                                   {"REPORT", scratch("report.html")}},
                                  {"BUFFERS", "ZONES"});
        for (const char* output : {"OUTPUT", "BUFFERS", "ZONES"}) {
            QCOMPARE(column(result.features(output), "site_id").join(' '), "1 2 3 4 5 6");
            QCOMPARE(column(result.features(output), "site_no").join(' '), "1 1 2 1 1 2");
        }
        const QByteArray page = readFile(scratch("report.html"));
        QCOMPARE(page.count(">2</text>") - page.count(">1</text>"), 0);
        QVERIFY(!page.contains(">6</text>") && !page.contains(">6</td>"));
    }

    void demandAndRoadsCarryTheNumberOfTheirSite() {
        const Result result = runFlat("comparecounts",
                                      {{"ROADS", writeRoads({{highStreet()}})},
                                       {"DEMAND", writeSpots("homes", {0, 0, 6000, 0, 0, 90'000})},
                                       {"MAX_COUNT", 2}},
                                      {"ASSIGNED", "LINKS", "SERVED"});
        for (const char* output : {"ASSIGNED", "LINKS", "SERVED"}) {
            QMap<QString, QString> numbers;
            for (const QgsFeature& row : result.features(output))
                numbers[column({row}, "site_id").first()] = column({row}, "site_no").first();
            QVERIFY(numbers.take("").isEmpty());
            QCOMPARE(numbers, (QMap<QString, QString>{{"1", "1"}, {"2", "1"}, {"3", "2"}}));
        }
    }

    void storedSitesWithoutNumbersGetThem() {
        twoPlots("regions/a.gpkg");
        const QVariantMap parameters =
            with(folder(), {{"DEMAND", writeSpots("homes", {9, 9, 3000, 9, 5000, 9, 7000, 9})}});
        CHECK_RAN(run("coverfolder", parameters));
        const QStringList layers{"sites", "buffers", "zones", "assigned", "links"};
        QStringList before;
        for (const QString& layer : layers) {
            before << values(layer, "site_no");
            sqlValue(scratch("out.gpkg"), "ALTER TABLE " + layer + " DROP COLUMN site_no");
        }
        QCOMPARE(before.first(), "1 2 1 2");
        QCOMPARE(featuresOf(scratch("out.gpkg") + "|layername=sites").first().fieldNameIndex("site_no"), -1);
        CHECK_RAN(run("coverfolder", parameters));
        for (const QString& layer : layers)
            QCOMPARE(values(layer, "site_no"), before.takeFirst());
    }

    void aStoredAttributeOfThatNameIsKept() {
        twoPlots("regions/a.gpkg", "site_no:int");
        CHECK_RAN(run("coverfolder", folder()));
        sqlValue(scratch("out.gpkg"), "ALTER TABLE sites DROP COLUMN site_no");
        sqlValue(scratch("out.gpkg"), "ALTER TABLE sites RENAME COLUMN site_no_2 TO site_no");
        QCOMPARE(values("sites", "site_no"), "70 70 80 80");
        twoPlots("regions/b.gpkg", "site_no:int");
        CHECK_RAN(run("coverfolder", folder()));
        QCOMPARE(values("sites", "site_no"), "1 2 1 2 1 2 1 2");
        QCOMPARE(values("sites", "site_no_2"), "70 70 80 80 70 70 80 80");
    }
};

const bool numberingSuite = addSuite<NumberingTest>("numbering");
#include "numbering_test.moc"
