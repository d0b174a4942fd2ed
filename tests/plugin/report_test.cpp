#include "networks.h"

#include <QRegularExpression>

/// The figures in the report of a run with demand.
class ReportTest : public QObject {
    Q_OBJECT

    /// Along one line: a depot at 0, a candidate at 5,000, and homes of 1, 3, 4 and 2 people.
    static QVariantMap study() {
        return {
            {"DEMAND",
             writeLayer("homes.gpkg", utm,
                        {{spot(0, 0), {1}}, {spot(1000, 0), {3}}, {spot(5000, 0), {4}}, {spot(7000, 0), {2}}},
                        "people:int")},
            {"WEIGHT_FIELD", "people"},
            {"EXISTING", writeLayer("depots.gpkg", utm, {{spot(0, 0), {"<b>Old</b> %1"}}}, "name:string")},
            {"ALLOWED",
             writeLayer("plots.gpkg", utm, {{spot(5000, 0), {"12", "Mill"}}}, "code:string,plot:string")},
            {"COUNT", 1}};
    }

    /// The page's text, with a bar in the place of each run of tags.
    static QString reportOf(const QString& algorithm, const QVariantMap& parameters) {
        const Result result = runFlat(algorithm, with(parameters, {{"REPORT", scratch("report.html")}}));
        return result.error + QString::fromUtf8(readFile(scratch("report.html")))
                                  .section("<body>", 1)
                                  .replace(QRegularExpression("(<[^>]*>\n?)+"), "|")
                                  .remove(QRegularExpression("(?<=\\d),(?=\\d)"));
    }

private slots:
    void eachSiteHasItsNameLoadAndTrips() {
        const QString page = reportOf("placefacilities", study());
        CHECK_HAS(page, "|1|&lt;b&gt;Old&lt;/b&gt; %1|Existing|4|40.0%|750|1000|");
        CHECK_HAS(page, "|2|Mill|New|6|60.0%|666.7|2000|");
    }

    void theMapNamesTheSitesAndShowsTheRules() {
        const QString page = reportOf("placefacilities", study());
        CHECK_HAS(page, "|1 &lt;b&gt;Old&lt;/b&gt; %1|2 Mill|");
        CHECK_HAS(page, "|Candidate site|");
        QVERIFY(!page.contains("Excluded ground") && !page.contains("Allowed ground"));
        const QString land = writeMoved("land.gpkg", "EPSG:4326", {{box(4000, -500, 2000, 1000)}});
        const QString lake = writeLayer("lake.gpkg", utm, {{box(4500, -100, 1000, 200)}});
        CHECK_HAS(reportOf("placefacilities", with(study(), {{"ALLOWED", land}, {"EXCLUDED", lake}})),
                  "|Allowed ground|Excluded ground|");
        CHECK_HAS(reportOf("placefacilities", with(study(), {{"ALLOWED", writeRoads({{highStreet()}})}})),
                  "|Allowed line|");
    }

    void namesOnTheMapDoNotOverlap() {
        const QString depots = writeLayer(
            "near.gpkg", utm, {{spot(3000, 0), {"Ash"}}, {spot(3001, 0), {"Elm"}}, {spot(3002, 0), {"Oak"}}},
            "name:string");
        CHECK_HAS(reportOf("assesssites", with(study(), {{"EXISTING", depots}})), "|1 Ash|2 Elm|3|");
    }

    void aResumedFolderStillNamesItsSites() {
        writeLayer("regions/town.gpkg", utm, {{box(-500, -500, 8000, 1000)}});
        const QVariantMap folder = with(
            study(), {{"FOLDER", scratch("regions")}, {"RESUME", true}, {"OUTPUT", scratch("out.gpkg")}});
        CHECK_RAN(run("coverfolder", folder));
        CHECK_RAN(run("coverfolder", with(folder, {{"REPORT", scratch("report.html")}})));
        CHECK_HAS(readFile(scratch("report.html")), ">1 &lt;b&gt;Old&lt;/b&gt; %1<");
        CHECK_HAS(readFile(scratch("report.html")), ">2 Mill<");
    }

    void todayStandsBesideTheNewSites() {
        const QString page = reportOf("fewestfacilities", with(study(), {{"MAX_DISTANCE", 2000}}));
        CHECK_HAS(page, "nearer site: 6 of 10, or 60.0%");
        CHECK_HAS(page, "|Mean distance|3700|700|−3000 (−81.1%)|");
        CHECK_HAS(page, "|Demand within 2000|4 (40.0%)|10 (100.0%)|+6 (+60.0 points)|");
        CHECK_HAS(page, "|Radius|7000|2000|");
        CHECK_HAS(page, "|Today|40.0%|40.0%|40.0%|40.0%|80.0%|80.0%|100.0%|With the new sites|80.0%|100.0%|");
        CHECK_HAS(page, "Limit of 2000");
        // Its load is within the limit, so the depot loses none.
        CHECK_HAS(page, "%1|4|4|None|");
        CHECK_HAS(reportOf("placefacilities", study()), "%1|10|4|−6 (−60.0%)|");
        QVERIFY(!reportOf("assesssites", study()).contains("Today"));
    }

    void regionsAddUpAndASiteLeftIdleStillCountsToday() {
        const QString districts =
            writeLayer("districts.gpkg", utm, {{box(-500, -500, 3000, 1000)}, {box(4000, -500, 4000, 1000)}});
        const QString page =
            reportOf("placefacilities", with(study(), {{"INPUT", districts}, {"EACH_FEATURE", true}}));
        CHECK_HAS(page, "|Regions covered|2|");
        CHECK_HAS(page, "|Existing site|New site|How far");
        CHECK_HAS(page, "|Mean distance|3700|700|");
        CHECK_HAS(page, "nearer site: 6 of 10, or 60.0%");
        CHECK_HAS(page, "%1|6|0|−6 (−100.0%)|A site without a number");
    }

    void theDemandOfARegionThatFailsIsUnserved() {
        const QString districts =
            writeLayer("districts.gpkg", utm, {{box(-500, -500, 6000, 1000)}, {box(6000, -500, 2000, 1000)}});
        const QString page =
            reportOf("fewestfacilities",
                     with(study(), {{"INPUT", districts}, {"EACH_FEATURE", true}, {"MAX_DISTANCE", 1000}}));
        CHECK_HAS(page, "|Failed|1|");
        CHECK_HAS(page, "|Demand within 1000|80.0%|");
        CHECK_HAS(page, "|Demand unreached|2|");
    }

    void sitesThatReachNothingTodayDoNotFailTheRun() {
        const QString page = reportOf(
            "placefacilities",
            with(study(),
                 {{"ROADS",
                   writeRoads({{highStreet()}, {street({0, 3000, 900, 3000})}, {street({0, 900, 30, 900})}})},
                  {"EXISTING", writeSpots("island", {0, 3000})}}));
        CHECK_HAS(page, "nearer site: 10 of 10");
        CHECK_HAS(page, "|Demand unreached|10|0|");
        CHECK_HAS(page, "|Stray roads, left out|");
    }

    void roadsWithoutDemandHaveATodayToo() {
        const QString page = reportOf(
            "placefacilities",
            with(study(), {{"ROADS", writeRoads({{highStreet()}})}, {"DEMAND", {}}, {"WEIGHT_FIELD", {}}}));
        CHECK_HAS(page, "|Radius|6000|2500|");
        CHECK_HAS(page, "%1|6000|2500|");
    }
};

const bool reportSuite = addSuite<ReportTest>("report");
#include "report_test.moc"
