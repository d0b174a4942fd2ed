#include "networks.h"

#include <QRegularExpression>

/// SETBACK and MIN_AREA, on a plot of 4 km by 3 km with an islet of 100 m by 100 m far to its east.
class MarginsTest : public QObject {
    Q_OBJECT

    static QString plotAndIslet(const QString& name = "land.gpkg") {
        return writeLayer(name, utm, {{plot()}, {box(50'000, 0, 100, 100)}});
    }

    /// Customers and a road along the plot's southern edge, and a road from there to its middle.
    static QVariantMap study(const QString& kind) {
        QVariantMap layers;
        if (kind.contains("demand"))
            layers["DEMAND"] = writeSpots("homes", {1, 1, 2000, 1, 3999, 1});
        if (kind.contains("roads"))
            layers["ROADS"] =
                writeRoads({{street({0, 1, 2000, 1, 4000, 1})}, {street({2000, 1, 2000, 1500})}});
        return layers;
    }

    static void addQuestions() {
        QTest::addColumn<QString>("algorithm");
        QTest::addColumn<QString>("kind");
        for (const char* algorithm :
             {"placefacilities", "fewestfacilities", "comparecounts", "mostserved", "leasttravel"}) {
            for (const QString kind : {"ground", "demand", "roads", "roads and demand"}) {
                if (kind.contains("demand") || !QStringList{"mostserved", "leasttravel"}.contains(algorithm))
                    QTest::addRow("%s, %s", algorithm, qPrintable(kind)) << algorithm << kind;
            }
        }
    }

    static QVariantMap question() { return {{"COUNT", 2}, {"MAX_COUNT", 2}, {"MAX_DISTANCE", 3400}}; }

private slots:
    void everyAlgorithmKeepsBack_data() { addQuestions(); }

    void everyAlgorithmKeepsBack() {
        QFETCH(QString, algorithm);
        QFETCH(QString, kind);
        const Result result =
            run(algorithm, with(with(study(kind), question()),
                                {{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})}, {"SETBACK", 1200}}));
        CHECK_RAN(result);
        QVERIFY(!result.features().isEmpty());
        for (const QgsFeature& site : result.features()) {
            const QPointF at = offsetOf(site);
            QVERIFY(std::min({at.x(), at.y(), 4000 - at.x(), 3000 - at.y()}) >= 1200 * utmScale);
        }
    }

    void everyAlgorithmLeavesOutSmallParts_data() {
        addQuestions();
        QTest::newRow("assesssites") << "assesssites"
                                     << "ground";
    }

    void everyAlgorithmLeavesOutSmallParts() {
        QFETCH(QString, algorithm);
        QFETCH(QString, kind);
        QVariantMap parameters = with(study(kind), question());
        if (algorithm == "assesssites")
            parameters["EXISTING"] = writeSpots("depot", {2000, 1500});
        const Result result =
            run(algorithm, with(parameters, {{"INPUT", plotAndIslet()}, {"MIN_AREA", 10'100}}));
        CHECK_RAN(result);
        CHECK_HAS(result.warnings, "smaller than MIN_AREA: 1, with an area of 10");
        const Result alone =
            run(algorithm, with(parameters, {{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})}}));
        QCOMPARE(contentOf(result.features()).replaceInStrings("land", "plot"), contentOf(alone.features()));
    }

    void theSetbackFromExcludedGroundInAnotherCrsIsInMetres() {
        const Result result =
            run("placefacilities",
                {{"INPUT", writeLayer("strip.gpkg", utm, {{box(0, 0, 8000, 2000)}})},
                 {"EXCLUDED", writeMoved("lake.gpkg", "EPSG:4326", {{box(3000, -100, 2000, 2200)}})},
                 {"SETBACK", 500},
                 {"COUNT", 1}});
        const double optimum = std::hypot(5000 / utmScale + 500, 1000 / utmScale);
        CHECK_NEAR(result.radius(), optimum, 3e-4);
        QVERIFY(result.radius() > optimum * (1 - 1e-5) && figure(result, "LOWER_BOUND") <= optimum);
    }

    void excludedGroundAcrossAPoleIsSeenOrTheRunFails() {
        // Its nearest corners are 54 km from the pole, and the pole is 50 km from the region.
        const QVariantMap polar{
            {"INPUT", writeLayer("floe.gpkg", "EPSG:3413",
                                 {{"POLYGON((5e4 -1e4,7e4 -1e4,7e4 1e4,5e4 1e4,5e4 -1e4))"}})},
            {"EXCLUDED", writeLayer("reserve.gpkg", "EPSG:4326",
                                    {{"POLYGON((-136 89,-134 89,-134 89.5,-136 89.5,-136 89))"}})},
            {"PLACEMENT", 1},
            {"COUNT", 1}};
        const Result pushed = run("placefacilities", with(polar, {{"SETBACK", 200'000}}));
        CHECK_RAN(pushed);
        const QgsPointXY site = pushed.features().first().geometry().asPoint();
        // The map's scale there is 0.97.
        CHECK_NEAR(site.distance(-54'160, 0), 0.97 * 200'000, 0.02);

        const QString beside = writeLayer("hut.gpkg", "EPSG:3413", {{"POINT(-52000 0)"}});
        CHECK_HAS(run("placefacilities", with(polar, {{"SETBACK", 5000}, {"ALLOWED", beside}})).error,
                  "reproject it to EPSG:4326");
    }

    void aSetbackThatReachesPastWhatAGridCanShowIsRefused() {
        const QString reserve =
            writeLayer("reserve.gpkg", "EPSG:4326", {{"POLYGON((0 10,30 10,30 15,0 15,0 10))"}});
        const Result result = run("placefacilities", {{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})},
                                                      {"EXCLUDED", reserve},
                                                      {"PLACEMENT", 1},
                                                      {"SETBACK", 4e6},
                                                      {"COUNT", 1}});
        CHECK_HAS(result.error, "within SETBACK of EXCLUDED");
    }

    void whatASetbackDoesNotDoIsSaid() {
        const QVariantMap plain{
            {"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})}, {"COUNT", 1}, {"SETBACK", 500}};
        CHECK_HAS(run("placefacilities", with(plain, {{"SETBACK", 1600}})).error, "SETBACK");
        CHECK_HAS(run("placefacilities", with(plain, {{"PLACEMENT", 1}})).warnings, "from EXCLUDED only");
        CHECK_HAS(run("placefacilities", with(study("roads"), {{"SETBACK", 5}})).warnings,
                  "SETBACK has no effect");
        const QString candidates = writeSpots("plots", {100, 100, 2000, 1500, -900, 0});
        CHECK_HAS(run("placefacilities", with(plain, {{"ALLOWED", candidates}})).warnings,
                  "far from EXCLUDED: 2.");
        CHECK_HAS(run("placefacilities", with(plain, {{"ALLOWED", writeSpots("near", {100, 100})}})).error,
                  "none is far enough");
        const QString holed =
            QgsGeometry::fromWkt(plot()).difference(QgsGeometry::fromWkt(box(900, 900, 300, 1))).asWkt();
        CHECK_HAS(run("placefacilities", with(plain, {{"INPUT", writeLayer("holed.gpkg", utm, {{holed}})}}))
                      .warnings,
                  "all the same: 1, such as at x 50");
    }

    void anAssessmentNamesTheSpeckThatSetsItsRadius() {
        CHECK_HAS(
            run("assesssites", {{"INPUT", plotAndIslet()}, {"EXISTING", writeSpots("depot", {2000, 1500})}})
                .log,
            "MIN_AREA=11000");
    }

    void theLogNamesAValueThatLeavesOutASpeck() {
        const QVariantMap parameters{{"INPUT", plotAndIslet()}, {"COUNT", 2}};
        const Result first = run("placefacilities", parameters);
        const QString value = QRegularExpression("MIN_AREA=([0-9.]+),").match(first.log).captured(1);
        QCOMPARE(value, "11000");
        const Result second = run("placefacilities", with(parameters, {{"MIN_AREA", value}}));
        CHECK_NEAR(second.radius(), std::hypot(1000, 1500) / utmScale, 1e-4);
        QVERIFY(!second.log.contains("MIN_AREA="));
    }

    void aFolderResumesOnlyWithTheSameMargins() {
        plotAndIslet("regions/one.gpkg");
        const QVariantMap plain{
            {"FOLDER", scratch("regions")}, {"COUNT", 2}, {"RESUME", true}, {"OUTPUT", scratch("out.gpkg")}};
        const QVariantMap margins = with(plain, {{"SETBACK", 1200}, {"MIN_AREA", 20'000}});
        CHECK_HAS(run("coverfolder", plain).log, "MIN_AREA=11000");
        CHECK_HAS(run("coverfolder", margins).error,
                  "MIN_AREA was not set and is 20000; SETBACK was not set");
        const Result result = run("coverfolder", with(margins, {{"RESUME", false}}));
        CHECK_NEAR(result.radius(), std::hypot(1200, 1500 / utmScale), 1e-3);
        CHECK_HAS(sqlValue(scratch("out.gpkg"), "SELECT message FROM summary"), "smaller than MIN_AREA: 1");
        CHECK_HAS(sqlValue(scratch("out.gpkg"), "SELECT metadata FROM gpkg_metadata"),
                  "FACILITYCOVER_FORMAT\">4<");
        CHECK_HAS(run("coverfolder", plain).error, "SETBACK was 1200 and is not set");
        CHECK_HAS(run("coverfolder", margins).log, "Files that are done: 1");
    }
};

const bool marginsSuite = addSuite<MarginsTest>("margins");
#include "margins_test.moc"
