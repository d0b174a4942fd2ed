#include "networks.h"

#include <qgsproject.h>

/// The most served, the least travel, and the fewest sites for a share.
class GoalsTest : public QObject {
    Q_OBJECT

    /// Ten people along highStreet(). The median is at 2 km, and the middle at 3 km.
    static QVariantMap village(const QVariantMap& more = {}) {
        return with({{"DEMAND", scratch("homes.gpkg")}, {"WEIGHT_FIELD", "people"}, {"COUNT", 1}}, more);
    }
    static Result leastTravel(const QVariantMap& more = {}, const QStringList& temporary = {}) {
        return runFlat("leasttravel", village(more), temporary + QStringList("SUMMARY"));
    }
    static Result mostServed(const QVariantMap& more = {}, const QStringList& temporary = {}) {
        return runFlat("mostserved", village(with({{"MAX_DISTANCE", 600}}, more)),
                       temporary + QStringList("SUMMARY"));
    }
    static Result fewestFor(const QVariant& percent, const QVariantMap& more = {},
                            const QStringList& temporary = {}) {
        return runFlat("fewestfacilities",
                       village(with({{"MAX_DISTANCE", 600}, {"TARGET_PCT", percent}}, more)),
                       temporary + QStringList("SUMMARY"));
    }

    static QVariantMap onHomes(const QVariantMap& more = {}) {
        return with({{"ALLOWED", scratch("homes.gpkg")}}, more);
    }
    /// One has the first two homes, and the other the rest. The third has none.
    static QVariantMap inWards(const QVariantMap& more = {}) {
        return with({{"INPUT", scratch("wards/wards.gpkg")}, {"EACH_FEATURE", true}}, more);
    }
    static double summed(const Result& result, const QString& field) {
        return sumOf(result.features("SUMMARY"), field);
    }
    static bool covers(const Result& result, const QString& output, double x) {
        return unionOf(result.features(output)).intersects(QgsGeometry::fromWkt(spot(x, 0)));
    }

private slots:
    void init() {
        writeLayer("homes.gpkg", utm,
                   {{spot(0, 0), {1}}, {spot(1000, 0), {3}}, {spot(2000, 0), {5}}, {spot(6000, 0), {1}}},
                   "people:int");
        writeLayer(
            "wards/wards.gpkg", utm,
            {{box(-99, -99, 1500, 200), {1}}, {box(1500, -99, 5000, 200), {2}}, {box(0, 900, 9, 9), {3}}},
            "ward:int");
        writeRoads({{highStreet()}});
    }

    void sitesFollowTheWeight_data() {
        QTest::addColumn<QString>("parameter");
        QTest::addColumn<QString>("file");
        QTest::addColumn<int>("served");
        QTest::newRow("anywhere") << ""
                                  << "" << 8;
        QTest::newRow("in a region") << "INPUT"
                                     << "wards/wards.gpkg" << 8;
        QTest::newRow("on allowed ground") << "ALLOWED"
                                           << "wards/wards.gpkg" << 8;
        QTest::newRow("on candidates") << "ALLOWED"
                                       << "homes.gpkg" << 5;
        QTest::newRow("by road") << "ROADS"
                                 << "roads.gpkg" << 8;
    }
    void sitesFollowTheWeight() {
        QFETCH(QString, parameter);
        QFETCH(QString, file);
        QFETCH(int, served);
        const QVariantMap where = file.isEmpty() ? QVariantMap() : QVariantMap{{parameter, scratch(file)}};
        const Result least = leastTravel(where);
        CHECK_RAN(least);
        CHECK_NEAR(figure(least, "MEAN"), 900, 1e-4);
        CHECK_NEAR(least.radius(), 4000, 1e-3);
        QVERIFY(!(figure(least, "LOWER_BOUND") > figure(least, "MEAN")));
        QCOMPARE(column(least.features(), "load"), QStringList{"10"});

        const Result most = mostServed(where);
        CHECK_RAN(most);
        QCOMPARE(figure(most, "SERVED_WEIGHT"), served);
        QCOMPARE(figure(most, "COVERED_PCT"), 10 * served);
        QVERIFY(!(figure(most, "UPPER_BOUND") < served));
        QCOMPARE(sumOf(most.features(), "load"), served);
    }

    void theBoundAndTheLogAreOnTheGoal() {
        const Result least = leastTravel(onHomes(), {"ASSIGNED", "LINKS"});
        CHECK_NEAR(figure(least, "LOWER_BOUND"), 900, 1e-6);
        QCOMPARE(summed(least, "bound"), figure(least, "LOWER_BOUND"));
        QVERIFY(summed(least, "gap_pct") < 1e-3);
        QCOMPARE(column(least.features("ASSIGNED"), "cost"), (QStringList{"2000", "1000", "0", "4000"}));
        QCOMPARE(least.features("LINKS").size(), 4);
        CHECK_HAS(least.log, "With 1 site, the mean trip is 900");
        CHECK_HAS(least.log, "can have a mean below");

        const Result most = mostServed(onHomes());
        CHECK_NEAR(figure(most, "UPPER_BOUND"), 5, 1e-6);
        QCOMPARE(summed(most, "bound"), figure(most, "UPPER_BOUND"));
        QVERIFY(summed(most, "gap_pct") < 1e-3);
        QVERIFY(!most.values.contains("LOWER_BOUND"));
        CHECK_HAS(most.log, "50.0% of the demand is within 600 layer units of a site: 5 of 10");
        QVERIFY2(!(least.log + most.log).contains("radius"), qPrintable(least.log + most.log));
    }

    void layersAreNamedByTheGoal() {
        const QVariantMap loaded = onHomes({{"OUTPUT", QVariant::fromValue(QgsProcessingOutputLayerDefinition(
                                                           "memory:", QgsProject::instance()))}});
        const auto name = [](const Result& result) {
            return result.context->layersToLoadOnCompletion().values().value(0).name;
        };
        CHECK_HAS(name(leastTravel(loaded)), "mean 900");
        CHECK_HAS(name(mostServed(loaded)), "50.0% within 600");
    }

    void existingSitesServeToo() {
        const QVariantMap depot{{"EXISTING", writeSpots("depot", {2000, 0})}};
        CHECK_NEAR(figure(leastTravel(depot), "MEAN"), 500, 1e-4);
        QCOMPARE(column(mostServed(depot).features(), "load"), (QStringList{"5", "4"}));
        QCOMPARE(figure(mostServed(with(depot, {{"COUNT", 0}})), "SERVED_WEIGHT"), 5);
        CHECK_HAS(fewestFor(50, depot).log, "No new site is needed");
    }

    void aBoundSaysWhatItHoldsFor() {
        const QVariantMap depot = onHomes({{"EXISTING", writeSpots("depot", {2000, 0})}});
        CHECK_HAS(mostServed(onHomes(inWards())).log, "of as many sites in each region can");
        CHECK_HAS(leastTravel(inWards(depot)).log, "new sites in each region, beside the existing ones, can");
        CHECK_HAS(fewestFor(70, inWards()).log, "The target of 70% of each region's demand takes");
        for (const char* algorithm : {"leasttravel", "placefacilities"}) {
            CHECK_HAS(runFlat(algorithm, village(depot)).log,
                      "of as many new sites beside the existing ones");
            const Result none = runFlat(algorithm, village(with(depot, {{"COUNT", 0}})));
            CHECK_RAN(none);
            QVERIFY2(!none.log.contains("No placement") && !none.log.contains("No bound"),
                     qPrintable(none.log));
        }
        const Result assessed = runFlat(
            "assesssites", village({{"EXISTING", depot["EXISTING"]}, {"REPORT", scratch("report.html")}}));
        CHECK_HAS(assessed.log, "No placement of 1 site can");
        QVERIFY(readFile(scratch("report.html")).contains("No placement of as many sites can"));
    }

    void aShareOwnsUpToTheRegionsThatFailed() {
        const QString sentence =
            "The demand of the regions that failed, a weight of 6, is counted as not served";
        const QVariantMap report{{"REPORT", scratch("report.html")}};
        CHECK_HAS(mostServed(onHomes(inWards(with(report, {{"COUNT", "expression:2 - ward"}})))).log,
                  sentence);
        QCOMPARE(readFile(scratch("report.html")).count(sentence.toUtf8()), 2);
        const QVariantMap folder = village({{"FOLDER", scratch("wards")},
                                            {"EACH_FEATURE", true},
                                            {"COUNT", {}},
                                            {"ALLOWED", writeSpots("plot", {1000, 0})},
                                            {"MAX_DISTANCE", 600},
                                            {"TARGET_PCT", 70},
                                            {"OUTPUT", scratch("out.gpkg")}});
        CHECK_HAS(run("coverfolder", folder).log, sentence);
    }

    void nobodyWithinReachIsAnAnswer() {
        const QVariantMap remote{{"ALLOWED", writeSpots("plot", {4000, 0})},
                                 {"REPORT", scratch("report.html")}};
        const Result result = mostServed(remote);
        CHECK_RAN(result);
        QCOMPARE(figure(result, "COVERED_PCT"), 0);
        QCOMPARE(summed(result, "gap_pct"), 0);
        CHECK_HAS(result.log, "can serve more than 0, a gap of 0.00%");
        QVERIFY(!readFile(scratch("report.html")).contains("nan"));
    }

    void aSiteOnEachCustomerLeavesNoGap() {
        const Result result = run("leasttravel", village({{"COUNT", 5}}));
        CHECK_HAS(result.log, "below 0 m, a gap of 0.00%");
        CHECK_HAS(result.log, "the mean trip is 0 m");
    }

    void spareSitesAreToldOf() {
        const QVariantMap plenty = onHomes({{"COUNT", 3}, {"MAX_DISTANCE", 9000}});
        CHECK_HAS(mostServed(plenty).log,
                  "At least 2 sites could be dropped without serving less. Spare sites "
                  "stand where they shorten the trips.");
        const Result idle = mostServed({{"COUNT", 6}, {"MAX_DISTANCE", 1}, {"ROADS", scratch("roads.gpkg")}});
        CHECK_HAS(idle.log, "New sites that serve nobody: 2.");
        QVERIFY2(!idle.log.contains("shorten"), qPrintable(idle.log));
        CHECK_HAS(mostServed(inWards(with(plenty, {{"COUNT", 2}}))).log, "Regions with spare sites");
    }

    void buffersAndGapsAreOfTheLimit() {
        for (const QString& roads : {QString(), scratch("roads.gpkg")}) {
            const Result result =
                mostServed(onHomes({{"ROADS", roads}, {"MARGIN", 10}}), {"BUFFERS", "GAPS"});
            CHECK_RAN(result);
            QVERIFY(covers(result, "BUFFERS", 2590) && !covers(result, "BUFFERS", 2620));
            QVERIFY(covers(result, "GAPS", 2620) && !covers(result, "GAPS", 2580));
        }
        const Result share = fewestFor(50, onHomes(), {"BUFFERS"});
        QVERIFY(covers(share, "BUFFERS", 2590) && !covers(share, "BUFFERS", 2620));
    }

    void aPieceWithoutASiteIsUnreached() {
        const QVariantMap broken{
            {"ROADS",
             writeRoads({{street({0, 0, 2000, 0})}, {street({5000, 0, 6000, 0})}}, {}, "broken.gpkg")}};
        const Result most = mostServed(broken, {"BUFFERS", "GAPS", "ZONES"});
        CHECK_RAN(most);
        QCOMPARE(figure(most, "UNREACHED_WEIGHT"), 1);
        QCOMPARE(figure(most, "COVERED_PCT"), 80);
        QVERIFY(covers(most, "GAPS", 6000) && !covers(most, "BUFFERS", 6000));
        QCOMPARE(figure(fewestFor(80, broken), "SITE_COUNT"), 1);
        CHECK_HAS(leastTravel(broken).error, "piece");
    }

    void boundsAddOrAreWeightedOverRegions() {
        const Result least = leastTravel(onHomes(inWards()));
        QCOMPARE(figure(least, "FAILED"), 1);
        CHECK_NEAR(figure(least, "MEAN"), 500, 1e-9);
        CHECK_NEAR(figure(least, "LOWER_BOUND"), 500, 1e-6);
        const Result most = mostServed(onHomes(inWards()));
        QCOMPARE(figure(most, "SERVED_WEIGHT"), 8);
        CHECK_NEAR(figure(most, "UPPER_BOUND"), 8, 1e-6);
        CHECK_HAS(most.log, "80.0% of the demand is within the limit");
        QVERIFY2(!(least.log + most.log).contains("radius"), qPrintable(least.log + most.log));
    }

    void demandWithoutABoundLeavesTheWholeEmpty() {
        const QVariantMap oneFails = onHomes(inWards({{"COUNT", "expression:2 - ward"}}));
        const Result most = mostServed(oneFails);
        QCOMPARE(figure(most, "COVERED_PCT"), 30);
        QVERIFY(most.values.contains("UPPER_BOUND") && most.values["UPPER_BOUND"].isNull());
        QVERIFY(leastTravel(oneFails).values["LOWER_BOUND"].isNull());
    }

    void aTargetLetsTheRemoteFewGo() {
        const Result most = fewestFor(80);
        CHECK_RAN(most);
        QCOMPARE(figure(most, "SITE_COUNT"), 1);
        QCOMPARE(figure(most, "COVERED_PCT"), 80);
        QVERIFY(most.values.contains("LOWER_BOUND") && most.values["LOWER_BOUND"].isNull());
        const Result more = fewestFor(80.5, onHomes());
        QCOMPARE(figure(more, "SITE_COUNT"), 3);
        QCOMPARE(summed(more, "bound"), 3);
        QCOMPARE(summed(more, "gap_pct"), 0);
        QCOMPARE(summed(more, "target_pct"), 80.5);
        CHECK_HAS(more.log, "The target of 80.5% takes at least this many new sites: 3");

        const Result all = fewestFor(100);
        QCOMPARE(figure(all, "SITE_COUNT"), 3);
        QVERIFY(!all.values["LOWER_BOUND"].isNull());
        QVERIFY(!all.layer("SUMMARY")->fields().names().contains("target_pct"));
        QCOMPARE(contentOf(all.features()), contentOf(fewestFor({}).features()));
    }

    void aFolderResumesOnlyWithItsTarget() {
        const auto cover = [](double percent, const QVariantMap& more = {}) {
            return run("coverfolder", village(with({{"FOLDER", scratch("wards")},
                                                    {"COUNT", {}},
                                                    {"MAX_DISTANCE", 600},
                                                    {"TARGET_PCT", percent},
                                                    {"RESUME", true},
                                                    {"REPORT", scratch("report.html")},
                                                    {"OUTPUT", scratch("out.gpkg")}},
                                                   more)));
        };
        QCOMPARE(figure(cover(80), "SITE_COUNT"), 1);
        const Result resumed = cover(80);
        CHECK_HAS(resumed.log, "done: 1.");
        QCOMPARE(figure(resumed, "COVERED_PCT"), 80);
        QVERIFY(resumed.values["LOWER_BOUND"].isNull());
        CHECK_HAS(cover(100).error, "TARGET_PCT was 80 and is not set");
        QCOMPARE(figure(cover(100, {{"RESUME", false}}), "SITE_COUNT"), 3);
        QVERIFY(!readFile(scratch("out.gpkg")).contains("TARGET_PCT"));
        CHECK_HAS(cover(80).error, "TARGET_PCT was not set and is 80");
        CHECK_HAS(cover(80, {{"COUNT", 1}, {"MAX_DISTANCE", {}}}).error, "instead of COUNT");
    }

    void whatMakesNoSenseIsRefused() {
        const QVariantMap nobody{{"DEMAND", {}}, {"WEIGHT_FIELD", {}}};
        const QVariantMap ground = with(nobody, {{"INPUT", scratch("wards/wards.gpkg")}});
        for (const Result& result : {leastTravel(nobody), mostServed(nobody), mostServed(ground)})
            CHECK_HAS(result.error, "Give them as DEMAND or DEMAND_RASTER");
        CHECK_HAS(fewestFor(90, ground).error, "or set TARGET_PCT to 100");
        for (const double percent : {0.0, -5.0, 100.5})
            CHECK_HAS(fewestFor(percent).error, "greater than 0 and at most 100");
        CHECK_HAS(mostServed({{"MAX_DISTANCE", {}}}).error, "MAX_DISTANCE has no value");
        for (const Result& result : {leastTravel({{"METHOD", 1}}), mostServed({{"METHOD", 1}})})
            CHECK_HAS(result.error, "Set METHOD to 0");
    }

    void qgisProcessServesARasterInMinutes() {
        const QString people =
            writeFile("people.asc", "ncols 7\nnrows 1\nxllcenter 500000\nyllcenter 5500000\n"
                                    "cellsize 1000\n1 3 5 0 0 0 1\n");
        const QStringList study{"DEMAND_RASTER=" + people,
                                "ASSUME_CRS=" + utm,
                                "ROADS=" + scratch("roads.gpkg"),
                                "STRATEGY=1",
                                "COUNT=1",
                                "OUTPUT=" + scratch("sites.gpkg")};
        const Result most = runQgisProcess("facilitycover:mostserved", study + QStringList("MAX_TIME=0.7"));
        CHECK_RAN(most);
        QCOMPARE(figure(most, "SERVED_WEIGHT"), 8);
        CHECK_NEAR(figure(runQgisProcess("facilitycover:leasttravel", study), "MEAN"), minutesFor(900, 50),
                   1e-4);
    }
};

const bool goalsSuite = addSuite<GoalsTest>("goals");
#include "goals_test.moc"
