#include "networks.h"

/// The rules of the way by road, on networks whose answers are known in closed form.
class RoadsTest : public QObject {
    Q_OBJECT

    static Result place(int count, const QList<Row>& roads, const QVariantMap& more = {},
                        const QStringList& temporary = {}) {
        return runFlat("placefacilities", with({{"ROADS", writeRoads(roads)}, {"COUNT", count}}, more),
                       temporary);
    }

    static QList<Row> twoIslands() { return {{highStreet()}, {street({0, 3000, 2000, 3000})}}; }

private slots:
    void aSiteStandsAnywhereAlongARoad() {
        const Result result = place(1, {{street({0, 0, 1000, 0, 1000, 4000})}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 2500, 1e-4);
        QVERIFY((offsetOf(result.features().first()) - QPointF(1000, 1500)).manhattanLength() < 1);
        QVERIFY(figure(result, "LOWER_BOUND") > 2400 && figure(result, "LOWER_BOUND") <= result.radius());
        QCOMPARE(result.values["UNIT"].toString(), "layer");
        CHECK_HAS(result.log, "every point of every road is within");
        QCOMPARE(result.warnings, QString());
    }

    void linesJoinAtEverySharedVertexAndNowhereElse() {
        const QVariantMap flat{{"MEASURE", 1}};
        const Row detour{street({6000, 0, 6000, 1000, 2000, 1000})};
        const QString crossing =
            writeRoads({{highStreet()}, detour, {street({2000, -500, 2000, 0, 2000, 1000})}});
        CHECK_NEAR(tripTo(2000, 1000, with(flat, {{"ROADS", crossing}})).radius(), 3000, 1e-9);
        const QString bridge = writeRoads({{highStreet()}, detour, {street({2000, -500, 2000, 1000})}});
        CHECK_NEAR(tripTo(2000, 1000, with(flat, {{"ROADS", bridge}})).radius(), 11000, 1e-9);
    }

    void twinSegmentsAreOneWithTheLeastCost() {
        const QString roads =
            writeRoads({{street({0, 0, 1000, 0}), {9}}, {street({1000, 0, 0, 0}), {4}}}, "toll:int");
        const Result result =
            tripTo(1000, 0, {{"ROADS", roads}, {"COST_FIELD", "toll"}, {"MEASURE", 1}}, {"SERVED"});
        CHECK_NEAR(result.radius(), 4, 1e-9);
        CHECK_NEAR(sumOf(result.features("SERVED"), "length"), 1000, 1e-9);
    }

    void lengthsAreGeodesics() {
        const Result result = place(1, {{highStreet()}}, {{"MEASURE", 0}});
        CHECK_NEAR(result.radius(), 3000 / utmScale, 1e-4);
        QCOMPARE(result.values["UNIT"].toString(), "m");
    }

    void straysAreLeftOutCountedAndWritten() {
        const Result result = place(1, {{highStreet()}, {street({0, 900, 30, 900})}}, {}, {"STRAYS"});
        CHECK_NEAR(result.radius(), 3000, 1e-4);
        for (const char* words : {"rest: 1, with a length of 30", "STRAYS", "TOLERANCE", "share a vertex"})
            CHECK_HAS(result.warnings, words);
        QCOMPARE(column(result.features("STRAYS"), "kind"), QStringList{"piece"});
        CHECK_NEAR(result.features("STRAYS").first().geometry().length(), 30, 1e-9);
    }

    void aRoadWithNoWayBackIsAStray() {
        const Result result = place(1, {{highStreet()}, {street({6000, 0, 6000, 2000}), {"out"}}},
                                    {{"DIRECTION_FIELD", "note"}, {"VALUE_FORWARD", "out"}}, {"STRAYS"});
        CHECK_NEAR(result.radius(), 3000, 1e-4);
        QCOMPARE(column(result.features("STRAYS"), "kind"), QStringList{"link"});
    }

    void theRegionsMainPieceIsNeverAStray() {
        const Result result = place(1, {{highStreet()}, {street({0, 900, 30, 900})}},
                                    {{"INPUT", writeLayer("islet.gpkg", utm, {{box(-100, 800, 200, 200)}})}});
        CHECK_NEAR(result.radius(), 15, 1e-4);
    }

    void toleranceJoinsEndsThatNearlyTouch() {
        const QList<Row> roads{{highStreet()}, {street({3500, 0.5, 3500, 2000})}};
        const Result apart = place(2, roads);
        CHECK_HAS(apart.warnings, "just short of another road");
        const QString advised =
            QRegularExpression("set TOLERANCE to ([\\d.]*\\d)").match(apart.warnings).captured(1);
        CHECK_HAS(place(1, roads).error, "TOLERANCE");
        const Result joined = place(1, roads, {{"TOLERANCE", advised}});
        CHECK_RAN(joined);
        CHECK_NEAR(joined.radius(), 3000, 1e-3);
        CHECK_HAS(joined.log, "TOLERANCE joined to a road: 1");
    }

    void legsCountAndAreWalked() {
        const QVariantMap trip{{"ROADS", writeRoads({{highStreet()}})},
                               {"EXISTING", writeSpots("depot", {500, -30})}};
        const Result shortest = tripTo(2500, 70, with(trip, {{"MEASURE", 1}}), {"ASSIGNED"});
        CHECK_NEAR(shortest.radius(), 2100, 1e-9);
        CHECK_NEAR(sumOf(shortest.features("ASSIGNED"), "leg"), 70, 1e-9);
        QCOMPARE(shortest.warnings, QString());
        const Result fastest = tripTo(2500, 70, with(trip, {{"STRATEGY", 1}}));
        CHECK_NEAR(fastest.radius(), minutesFor(2000, 50) + minutesFor(100, 5), 1e-4);
        QCOMPARE(fastest.values["UNIT"].toString(), "min");
        CHECK_HAS(fastest.log, " min of a site by road");
        CHECK_HAS(tripTo(600, 900, trip).warnings, "more than half the radius: 1");
    }

    void rulesNarrowTheRoads_data() {
        QTest::addColumn<QString>("parameter");
        QTest::addColumn<QString>("shape");
        QTest::addColumn<double>("radius");
        QTest::newRow("parcel") << "ALLOWED" << box(500, -50, 700, 100) << 4800.0;
        QTest::newRow("parcel off the road")
            << "ALLOWED"
            << "POLYGON((502000 5500040,502100 5500200,501900 5500200,502000 5500040))" << 4040.0;
        QTest::newRow("line") << "ALLOWED" << street({4000, 0, 5000, 0}) << 4000.0;
        QTest::newRow("candidate") << "ALLOWED" << spot(2500, 20) << 3520.0;
        QTest::newRow("reserve") << "EXCLUDED" << box(1000, -50, 2600, 100) << 3600.0;
    }

    void rulesNarrowTheRoads() {
        QFETCH(QString, parameter);
        QFETCH(QString, shape);
        QFETCH(double, radius);
        const Result result =
            place(1, {{highStreet()}}, {{parameter, writeLayer("rule.gpkg", utm, {{shape}})}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), radius, 1e-3);
    }

    void existingSitesStay() {
        const Result result = place(1, {{highStreet()}}, {{"EXISTING", writeSpots("depot", {0, 0})}});
        CHECK_NEAR(result.radius(), 2000, 1e-3);
        QCOMPARE(column(result.features(), "note"), (QStringList{"depot1", ""}));
    }

    void theRadiusIsExactBetweenJunctions() {
        const Result result = runFlat("assesssites",
                                      {{"ROADS", writeRoads({{street({0, 0, 3000, 0, 3000, 4000, 0, 0})}})},
                                       {"EXISTING", writeSpots("depot", {0, 0})},
                                       {"MAX_DISTANCE", 1500}},
                                      {"WORST"});
        CHECK_NEAR(result.radius(), 6000, 1e-9);
        QVERIFY((offsetOf(result.features("WORST").first()) - QPointF(3000, 3000)).manhattanLength() < 1e-3);
        CHECK_NEAR(figure(result, "COVERED_PCT"), 25, 1e-6);
        CHECK_HAS(result.log, "25.0% of the roads' length");
        QVERIFY(result.values["MEAN"].isNull());
    }

    void roadsOutsideTheRegionAreDrivenButNotServed() {
        const Result result = runFlat("assesssites",
                                      {{"ROADS", writeRoads({{street({0, 0, 3000, 0, 3000, 500, 0, 500})},
                                                             {street({3000, 0, 9000, 0})}})},
                                       {"INPUT", writeLayer("west.gpkg", utm, {{box(-10, -10, 1010, 600)}})},
                                       {"EXISTING", writeSpots("depot", {0, 0})}},
                                      {"SERVED"});
        CHECK_NEAR(result.radius(), 6500, 1e-9);
        CHECK_NEAR(sumOf(result.features("SERVED"), "length"), 2000, 1e-6);
    }

    void unreachedPointsAreCountedAndLeftOut() {
        const QString roads = writeRoads({{highStreet()}, {street({0, 900, 30, 900})}});
        // Near the road; an islander; and too far.
        const QVariantMap study{{"ROADS", roads},
                                {"EXISTING", writeSpots("depot", {0, 0})},
                                {"MAX_DISTANCE", 9000},
                                {"DEMAND", writeSpots("homes", {2000, 100, 10, 890, 5000, -5500})}};
        const Result result = runFlat("assesssites", study, {"ASSIGNED", "LINKS"});
        CHECK_NEAR(result.radius(), 2100, 1e-9);
        CHECK_NEAR(figure(result, "MEAN"), 2100, 1e-9);
        QCOMPARE(figure(result, "UNREACHED_WEIGHT"), 2);
        CHECK_NEAR(figure(result, "COVERED_PCT"), 100.0 / 3, 1e-9);
        CHECK_HAS(result.warnings, "the mean: 2, with a weight of 2");
        CHECK_HAS(result.log, "every demand point that is reached");
        QCOMPARE(column(result.features("ASSIGNED"), "site_id"), (QStringList{"1", "", ""}));
        QCOMPARE(result.features("LINKS").size(), 1);
        CHECK_NEAR(runFlat("assesssites", with(study, {{"POINT_TOLERANCE", 6000}})).radius(), 10500, 1e-9);
    }

    void anUnreachedSiteIsAnErrorAndSuchACandidateIsSkipped() {
        const QString spots = writeSpots("spots", {3000, 10, 3000, 5500});
        CHECK_HAS(place(1, {{highStreet()}}, {{"EXISTING", spots}}).error, "POINT_TOLERANCE");
        const Result result = place(1, {{highStreet()}}, {{"ALLOWED", spots}});
        CHECK_NEAR(result.radius(), 3010, 1e-9);
        CHECK_HAS(result.warnings, "belong to a stray road: 1");
        QCOMPARE(column(result.features(), "note"), QStringList{"spots1"});
        CHECK_HAS(result.log, "more sites would not lower");
    }

    void aSiteOnAStrayOutsideTheRegionIsCounted() {
        const Result result = place(1, {{highStreet()}, {street({0, 900, 30, 900})}},
                                    {{"EXISTING", writeSpots("depot", {10, 900})},
                                     {"INPUT", writeLayer("town.gpkg", utm, {{box(-9, -9, 7000, 99)}})}});
        CHECK_NEAR(result.radius(), 3000, 1e-4);
        CHECK_HAS(result.warnings, "outside it on stray roads: 1");
    }

    void eachPieceNeedsASite() {
        CHECK_HAS(place(1, twoIslands()).error, "TOLERANCE");
        CHECK_NEAR(place(2, twoIslands()).radius(), 3000, 1e-4);
        const Result counts =
            runFlat("comparecounts", {{"ROADS", writeRoads(twoIslands())}, {"MAX_COUNT", 3}}, {"SUMMARY"});
        QCOMPARE(column(counts.features("SUMMARY"), "count"), (QStringList{"2", "3"}));
        CHECK_HAS(counts.log, "Fewer than 2 new sites");
    }

    void inAnAssessmentAPieceWithoutASiteIsUnreached() {
        const Result result = runFlat("assesssites", {{"ROADS", writeRoads(twoIslands())},
                                                      {"EXISTING", writeSpots("depot", {1000, 0})},
                                                      {"MAX_DISTANCE", 7000}});
        CHECK_NEAR(result.radius(), 5000, 1e-9);
        CHECK_NEAR(figure(result, "UNREACHED_WEIGHT"), 2000, 1e-9);
        CHECK_NEAR(figure(result, "COVERED_PCT"), 75, 1e-9);
        CHECK_HAS(result.warnings, "Roads that are unreached");
    }

    void fewestSitesForADistanceOrATime() {
        const QVariantMap roads{{"ROADS", writeRoads({{highStreet()}})}};
        QCOMPARE(figure(runFlat("fewestfacilities", with(roads, {{"MAX_DISTANCE", 1100}})), "SITE_COUNT"), 3);
        const Result timed =
            run("fewestfacilities",
                with(roads, {{"STRATEGY", 1}, {"DEFAULT_SPEED", 60}, {"MAX_TIME", "expression:0.8 * 2"}}));
        QCOMPARE(figure(timed, "SITE_COUNT"), 2);
        QVERIFY(timed.radius() <= 1.6);
        CHECK_NEAR(figure(timed, "COVERED_PCT"), 100, 1e-9);
        CHECK_HAS(runFlat("fewestfacilities",
                          with(roads, {{"MAX_DISTANCE", 1500}, {"ALLOWED", writeSpots("plots", {0, 0})}}))
                      .error,
                  "25");
    }

    void eachFeatureGetsItsOwnSitesAndLimit() {
        const QString towns = writeLayer(
            "towns.gpkg", utm,
            {{box(0, -50, 2000, 100), {2}}, {box(2000, -50, 4000, 100), {1}}, {box(0, 500, 100, 100), {1}}},
            "minutes:int");
        const Result result = run("fewestfacilities",
                                  {{"INPUT", towns},
                                   {"EACH_FEATURE", true},
                                   {"ROADS", writeRoads({{highStreet()}})},
                                   {"STRATEGY", 1},
                                   {"MAX_TIME", "field:minutes"}},
                                  {"SUMMARY"});
        QCOMPARE(column(result.features("SUMMARY"), "count"), (QStringList{"1", "3", ""}));
        QCOMPARE(figure(result, "FAILED"), 1);
        QCOMPARE(result.log.count("The network has"), 1);
    }

    void threadsDoNotChangeTheAnswer() {
        const auto answer = [](int threads) {
            const Result result =
                place(4, gridOfStreets(), {{"THREADS", threads}, {"MEASURE", 0}}, {"SERVED"});
            return contentOf(result.features()) + contentOf(result.features("SERVED"));
        };
        const QStringList alone = answer(1);
        QVERIFY(alone.size() > 10);
        QCOMPARE(answer(3), alone);
    }

    void meaninglessCombinationsAreErrors_data() {
        QTest::addColumn<QVariantMap>("parameters");
        QTest::addColumn<QString>("words");
        const auto row = [](const char* name, const QVariantMap& parameters, const char* words) {
            QTest::newRow(name) << parameters << words;
        };
        const QVariantMap fastest{{"STRATEGY", 1}, {"MAX_DISTANCE", {}}, {"MAX_TIME", 5}};
        const QVariantMap crow{{"ROADS", {}}, {"INPUT", "region"}};
        row("nothing", {{"ROADS", {}}}, "nothing to serve");
        row("Lebedev", {{"METHOD", 1}}, "Set METHOD to 0");
        row("Lebedev with demand", {{"METHOD", 1}, {"ROADS", {}}, {"DEMAND", "homes"}}, "Set METHOD to 0");
        row("fastest crow", with(fastest, crow), "needs roads");
        row("fastest plane", with(fastest, {{"MEASURE", 1}}), "COST_FIELD");
        row("distance", {{"STRATEGY", 1}}, "Give the limit as MAX_TIME");
        row("time", {{"MAX_TIME", 5}}, "MAX_TIME is for the fastest");
        row("no time", with(fastest, {{"MAX_TIME", {}}}), "MAX_TIME has no value");
        row("zero time", with(fastest, {{"MAX_TIME", 0}}), "(MAX_TIME) must be greater than 0");
        row("each", {{"EACH_FEATURE", true}}, "features of INPUT");
        row("group", {{"GROUP_FIELD", "note"}}, "features of INPUT");
        row("weight", {{"WEIGHT_FIELD", "note"}}, "a field of DEMAND");
        row("cost crow", with(crow, {{"COST_FIELD", "note"}}), "a field of ROADS");
        row("cost", {{"COST_FIELD", "toll"}}, "no such field. Its fields are: fid, note");
        row("speed", {{"SPEED_FIELD", "kmh"}}, "SPEED_FIELD is \"kmh\"");
        row("direction", {{"DIRECTION_FIELD", "way"}, {"VALUE_BOTH", "B"}}, "DIRECTION_FIELD is \"way\"");
        row("no values", {{"DIRECTION_FIELD", "note"}}, "at least one of them");
        row("no field", {{"VALUE_FORWARD", "F"}}, "at least one of them");
        row("same values", {{"DIRECTION_FIELD", "note"}, {"VALUE_BOTH", "1"}, {"VALUE_FORWARD", "1"}},
            "are the same");
        row("rules", {{"ROAD_RULES", 1}}, "no field \"highway\"");
        row("standstill", {{"DEFAULT_SPEED", 0}}, "DEFAULT_SPEED must be greater");
        row("margin", {{"MARGIN", 0}}, "MARGIN must be greater");
        row("tolerance", {{"TOLERANCE", -1}}, "TOLERANCE must be 0 or more");
    }

    void meaninglessCombinationsAreErrors() {
        QFETCH(QVariantMap, parameters);
        QFETCH(QString, words);
        CHECK_HAS(run("fewestfacilities",
                      with({{"ROADS", writeRoads({{highStreet()}})}, {"MAX_DISTANCE", 2000}}, parameters))
                      .error,
                  words);
    }
};

const bool roadsSuite = addSuite<RoadsTest>("roads");
#include "roads_test.moc"
