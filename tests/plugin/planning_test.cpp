#include "support.h"

/// The depot planner's questions, on a strip of 8 km by 2 km whose answers are known in closed form.
class PlanningTest : public QObject {
    Q_OBJECT

    static Result ask(const QString& algorithm, QVariantMap parameters, const QStringList& temporary = {}) {
        parameters.insert(
            "INPUT", parameters.value("INPUT", writeLayer("strip.gpkg", utm, {{box(0, 0, 8000, 2000)}})));
        return run(algorithm, parameters, temporary);
    }

    /// In another CRS than the region's.
    static QString rules(const QString& name, QList<Row> rows) {
        for (Row& row : rows)
            row.wkt = moved(row.wkt, utm, "EPSG:4326");
        return writeLayer(name + ".gpkg", "EPSG:4326", rows);
    }

    static double reach(double along, double across) { return std::hypot(along, across) / utmScale; }

private slots:
    void existingSitesStayAndKeepTheirAttributes() {
        const Result result = ask(
            "placefacilities", {{"COUNT", 1}, {"EXISTING", rules("depots", {{spot(2000, 1000), {"Old"}}})}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), reach(2000, 1000), 1e-5);
        QCOMPARE(column(result.features(), "existing"), (QStringList{"1", "0"}));
        QCOMPARE(column(result.features(), "note"), (QStringList{"Old", ""}));
        QVERIFY(result.features().first().geometry().distance(QgsGeometry::fromWkt(spot(2000, 1000))) < 1e-3);
        QCOMPARE(result.values["SITE_COUNT"].toInt(), 1);
    }

    void noNewSitesAreAllowedWithExistingOnes() {
        const Result result =
            ask("placefacilities", {{"COUNT", 0}, {"EXISTING", rules("depots", {{spot(2000, 1000)}})}});
        CHECK_NEAR(result.radius(), reach(6000, 1000), 1e-5);
    }

    void theLogSaysWhenANewSiteCannotLowerTheRadius() {
        const Result result = ask("placefacilities", {{"COUNT", 1},
                                                      {"EXISTING", rules("depots", {{spot(3000, 1000)}})},
                                                      {"ALLOWED", rules("land", {{box(0, 0, 1000, 2000)}})}});
        CHECK_NEAR(result.radius(), reach(5000, 1000), 1e-5);
        CHECK_HAS(result.log, "cannot lower the radius");
    }

    void sitesStandOnlyWhereTheyMay_data() {
        QTest::addColumn<QString>("parameter");
        QTest::addColumn<QString>("shape");
        QTest::addColumn<double>("radius");
        QTest::newRow("parcel") << "ALLOWED" << box(1000, 500, 1000, 1000) << reach(6000, 1000);
        QTest::newRow("road") << "ALLOWED"
                              << "LINESTRING(503900 5499000,504100 5499000)" << reach(4000, 3000);
        QTest::newRow("lake") << "EXCLUDED" << box(3000, -100, 2000, 2200) << reach(5000, 1000);
    }

    void sitesStandOnlyWhereTheyMay() {
        QFETCH(QString, parameter);
        QFETCH(QString, shape);
        QFETCH(double, radius);
        const Result result = ask("placefacilities", {{"COUNT", 1}, {parameter, rules("rule", {{shape}})}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), radius, 1e-4);
    }

    void candidatesAreChosenExactlyAndCarryTheirAttributes() {
        const QString candidates = rules("lots", {{spot(500, 1000), {"A"}},
                                                  {spot(2000, 1000), {"B"}},
                                                  {spot(4000, 1000), {"C"}},
                                                  {spot(6000, 1000), {"D"}}});
        const Result result = ask("placefacilities", {{"COUNT", 2}, {"ALLOWED", candidates}}, {"SUMMARY"});
        CHECK_RAN(result);
        QStringList chosen = column(result.features(), "note");
        chosen.sort();
        QCOMPARE(chosen, (QStringList{"B", "D"}));
        CHECK_HAS(result.log, "proved optimal");
        CHECK_HAS(column(result.features("SUMMARY"), "message").first(), "proved optimal");
        CHECK_HAS(ask("placefacilities", {{"COUNT", 5}, {"ALLOWED", candidates}}).error, "candidate");
    }

    void existingSitesAndCandidatesShareTheirColumns() {
        const Result result =
            ask("placefacilities",
                {{"COUNT", 1},
                 {"EXISTING", rules("depots", {{spot(2000, 1000), {"Old"}}})},
                 {"ALLOWED", rules("lots", {{spot(3000, 1000), {"Near"}}, {spot(6000, 1000), {"Far"}}})}});
        QCOMPARE(column(result.features(), "note"), (QStringList{"Old", "Far"}));
        QCOMPARE(column(result.features(), "fid_2"), (QStringList{"1", "2"}));
    }

    void impossibleRequestsNameTheirCause() {
        const QString corner = rules("corner", {{box(0, 0, 100, 100)}});
        const QString all = rules("all", {{box(-500, -500, 9000, 3000)}});
        CHECK_HAS(ask("placefacilities", {{"COUNT", 1}, {"ALLOWED", corner}, {"EXCLUDED", all}}).error,
                  "left");
        CHECK_HAS(ask("fewestfacilities", {{"MAX_DISTANCE", 3000}, {"ALLOWED", corner}}).error, "508000");
        CHECK_HAS(ask("assesssites", {{"EXISTING", writeFile("depots.csv", "x,y\n1,2\n")}}).error,
                  "TABLE_CRS");
        CHECK_HAS(ask("assesssites", {{"EXISTING", corner}}).error, "Centroids");
        CHECK_HAS(ask("placefacilities", {{"COUNT", 1}, {"ALLOWED", scratch("absent.gpkg")}}).error,
                  "not found");
        CHECK_HAS(ask("fewestfacilities", {{"MAX_DISTANCE", 0}}).error, "greater than 0");
        CHECK_HAS(ask("fewestfacilities", {{"MAX_DISTANCE", "3 km"}}).error, "without a unit");
        CHECK_HAS(ask("comparecounts", {{"MIN_COUNT", 4}, {"MAX_COUNT", 2}}).error, "above the largest");
    }

    void theFewestSitesReachTheDistance() {
        const Result result = ask("fewestfacilities", {{"MAX_DISTANCE", 2300}, {"EFFORT", 1}});
        QCOMPARE(result.values["SITE_COUNT"].toInt(), 2);
        CHECK_NEAR(result.radius(), reach(2000, 1000), 1e-4);
        CHECK_HAS(result.log, "proved that fewer sites cannot");
    }

    void theDistanceIsInMetresForALayerInDegrees() {
        const QString strip = rules("degrees", {{box(0, 0, 8000, 2000)}});
        QCOMPARE(
            ask("fewestfacilities", {{"INPUT", strip}, {"MAX_DISTANCE", 2300}}).values["SITE_COUNT"].toInt(),
            2);
    }

    void eachCountGetsARowAndItsSites() {
        const Result result = ask("comparecounts", {{"MIN_COUNT", 1}, {"MAX_COUNT", 4}}, {"SUMMARY"});
        const QgsFeatureList summary = result.features("SUMMARY");
        QCOMPARE(summary.size(), 4);
        for (int count = 1; count <= 4; ++count)
            CHECK_NEAR(summary[count - 1].attribute("radius").toDouble(), reach(4000.0 / count, 1000), 1e-4);
        QCOMPARE(column(result.features(), "count").join(""), "1223334444");
    }

    void assessingFindsTheGapAndTheShareCovered() {
        const Result result =
            ask("assesssites",
                {{"EXISTING", rules("depots", {{spot(1000, 1000)}})}, {"MAX_DISTANCE", 1000}, {"MEASURE", 1}},
                {"GAPS", "WORST", "SUMMARY"});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), std::hypot(7000, 1000), 1e-6);
        QCOMPARE(result.features("WORST").first().geometry().asPoint().x(), 508000.0);
        const double disc = std::acos(-1.0) * 1e6;
        CHECK_NEAR(result.values["COVERED_PCT"].toDouble(), 100 * disc / 16e6, 1e-3);
        CHECK_NEAR(unionOf(result.features("GAPS")).area(), 16e6 - disc, 1e-3);
        CHECK_HAS(result.log, "19.6% of its area");
    }

    void rulesInDegreesWithoutACrsAreNotTakenForMetres() {
        const QString depots = writeLayer("depots.shp", {}, {{"POINT(15.02 49.66)"}});
        CHECK_HAS(ask("assesssites", {{"EXISTING", depots}}).error, "EXISTING has no CRS");
    }

    void eachRegionIsBoundedForTheSitesThatServeIt() {
        const Result result =
            run("assesssites", {{"INPUT", writeLayer("plots.gpkg", utm, {{plot()}, {plot(50000)}})},
                                {"EXISTING", rules("depots", {{spot(2000, 1500)}, {spot(52000, 1500)}})},
                                {"EACH_FEATURE", true},
                                {"MEASURE", 1}});
        CHECK_RAN(result);
        CHECK_NEAR(result.values["LOWER_BOUND"].toDouble(), 2500, 1e-4);
    }

    void theLogNamesARemoteIsland() {
        const QString region = writeLayer("islands.gpkg", utm, {{plot()}, {box(90000, 0, 100, 100)}});
        CHECK_HAS(ask("placefacilities", {{"INPUT", region}, {"COUNT", 1}}).log, "remote island");
        QVERIFY(!ask("placefacilities", {{"COUNT", 1}}).log.contains("remote island"));
    }
};

const bool planningSuite = addSuite<PlanningTest>("planning");
#include "planning_test.moc"
