#include "reports.h"

#include <QPolygonF>
#include <QRegularExpression>
#include <QTest>

#include <cmath>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// A town of winding streets, `across` each way, in stripes of one site each.
Service townService(int across, int sites) {
    Service service;
    service.loads.resize(sites);
    for (int i = 0; i < across; ++i) {
        for (int j = 0; j < across; ++j) {
            const auto at = [&](double x, double y) {
                return Point{20 + (x + 0.3 * std::sin(7 * y)) / across,
                             50 + (y + 0.3 * std::sin(5 * x)) / across};
            };
            service.roads.push_back({{at(i + 1, j), at(i, j), at(i, j + 1)}, i * sites / across});
        }
    }
    return service;
}

} // namespace

class MapTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedKingdom)); }

    void everyPlaceOnEarthCanBeMapped_data() {
        QTest::addColumn<QRectF>("box");
        QTest::newRow("antimeridian") << QRectF(178, -18, 4, 2);
        QTest::newRow("pole") << QRectF(-180, -90, 360, 20);
        QTest::newRow("Earth") << QRectF(-180, -90, 360, 180);
    }

    void everyPlaceOnEarthCanBeMapped() {
        QFETCH(QRectF, box);
        Report report;
        report.add(entryFor("Box", box));
        const QString land = Page(report).attributes["d"].value(0);
        QPolygonF outline;
        const QStringList numbers = land.split(QRegularExpression("[Mz ]"), Qt::SkipEmptyParts);
        for (int k = 0; k + 1 < numbers.size(); k += 2)
            outline << QPointF(numbers[k].toDouble(), numbers[k + 1].toDouble());
        // It fills the picture, rather than being a sliver or a line across it.
        QVERIFY2(outline.boundingRect().width() > 400 && outline.boundingRect().height() > 300,
                 qPrintable(land));
    }

    void aFarSiteWidensTheMapOnlyIfItServes() {
        const auto landWith = [](const std::vector<Site>& more) {
            ReportEntry entry = entryFor("Box", {20, 50, 1, 1});
            entry.cover.sites.insert(entry.cover.sites.end(), more.begin(), more.end());
            Report report;
            report.add(entry);
            return Page(report).attributes["d"].value(0);
        };
        QCOMPARE(landWith({{{40, 50}, true, -1, 0}}), landWith({}));
        QVERIFY(landWith({{{40, 50}, true, -1, 1.4e6}}) != landWith({}));
    }

    void regionsWhoseRadiiReadAlikeShareAShade() {
        Report report;
        report.add(entryFor("West", {20, 50, 1, 1}, 1, 1803.1));
        report.add(entryFor("East", {21, 50, 1, 1}, 1, 1803.2));
        QCOMPARE(Page(report).text.count("Radius up to 1.804 km"), 1);
    }

    void byRoadTheMapHasRoadsAndNoDiscs() {
        Service service = townService(20, 3);
        service.roads.back().site = -1;
        service.beyond = {service.roads.front().line};
        Report report;
        for (const int count : {2, 3}) {
            ReportEntry entry = entryFor("Town", {20, 50, 1, 1}, count, 36.0 / count);
            entry.continues = count > 2;
            entry.maxDistance = 10;
            entry.service = {true, false, true, 80'000, 500, 60'000};
            entry.loads = {10'000, 20'000, 30'000};
            if (count == 3)
                entry.serviceSketch = sketchService(service, nullptr, entry.maxDistance, entry.crs, {},
                                                    {{{20.1, 50.1}, {20.2, 50.3}}});
            report.add(entry);
        }
        const Page page(report);
        QCOMPARE(page.error, "");
        for (const char* wanted :
             {"Radius12 min", "2: 18 min", "Roads within 10 min75.0%", "Roads unreached500 m", "30 km37.5%",
              "Stray roads", "Beyond 10 min", "Roads without a site", "longest time by road"})
            QVERIFY2(page.text.contains(wanted), wanted);
        QVERIFY(page.attributes["class"].filter("buffer").isEmpty());
        const QStringList colours = page.attributes["stroke"];
        QCOMPARE(QSet<QString>(colours.begin(), colours.end()).size(), 3);
    }

    void withDemandOnlyTheRoadsWithinTheLimitHaveAColour() {
        Service service;
        service.loads.resize(1);
        service.roads = {{{{20, 50}, {21, 50}}, 0}};
        service.within = {{{{20, 50}, {20.25, 50}}, 0}};
        service.beyond = {{{20.25, 50}, {21, 50}}};
        service.trips = {{0, 0, 5}, {1, 0, 20}};
        const std::vector<DemandPoint> demand = {{{20.1, 50}}, {{20.9, 50}}};
        ReportEntry entry = entryFor("Town", {20, 50, 1, 1});
        entry.maxDistance = 10;
        entry.service = {true, true, true, 2, 0, 1, 12.5};
        entry.serviceSketch = sketchService(service, &demand, entry.maxDistance, entry.crs);
        QVERIFY(std::abs(entry.serviceSketch.roads.at(0).at(0).boundingRect().width() - 0.25) < 1e-3);
        Report report;
        report.add(entry);
        const Page page(report);
        CHECK_HAS(page.text, "Roads beyond 10 min");
        CHECK_HAS(page.text, "Demand beyond 10 min");
        QVERIFY(!page.attributes["class"].contains("roads beyond"));
    }

    void aGreatNetworkMakesASmallPage() {
        ReportEntry entry = entryFor("Country", {20, 50, 1, 1}, 200);
        entry.service = {true};
        entry.serviceSketch = sketchService(townService(400, 200), nullptr, {}, entry.crs);
        Report report;
        report.add(entry);
        const Page page(report);
        QVERIFY(page.source.size() > 200'000 && page.source.size() < 2'500'000);
    }

    void roadsFarFromTheRegionCostItNoDetail() {
        Service service = townService(20, 1);
        const auto roadsOf = [&] {
            return sketchService(service, nullptr, {}, {}, boxWkb({20, 50, 1, 1})).roads;
        };
        const LineGroups alone = roadsOf();
        service.roads.push_back({{{9000, 50}, {9001, 50}}, 0});
        QVERIFY(!alone.front().empty() && roadsOf() == alone);
    }

    void muchDemandIsGatheredButTheUnreachedAreShown() {
        Service service;
        service.loads.resize(2);
        std::vector<DemandPoint> demand;
        for (int k = 0; k < 100'000; ++k) {
            demand.push_back({{20 + k % 317 / 317.0, 50 + k / 1e5}, 1.0 + k % 5});
            service.trips.push_back({k, k % 9973 == 1 ? -1 : k % 2, k == 500 ? 9e4 : 0});
        }
        ReportEntry entry = entryFor("Customers", {20, 50, 1, 1}, 2);
        entry.service = {false, true, false, 1'234'578, 11, {}, 1500};
        entry.loads = {1'234'000, 567};
        entry.serviceSketch = sketchService(service, &demand, 8e4, entry.crs);
        double weight = 0, beyond = 0;
        for (const ServiceSketch::Customer& dot : entry.serviceSketch.demand) {
            weight += dot.weight;
            beyond += dot.isBeyond ? dot.weight : 0;
        }
        QCOMPARE(weight, 300'000);
        QCOMPARE(beyond, 1);
        Report report;
        report.add(entry);
        const Page page(report);
        QCOMPARE(page.error, "");
        for (const char* wanted :
             {"Mean distance1.5 km", "Demand served1,234,567", "Demand unreached11", "1,234,000",
              "gathers 100,000 points", "Within 80 km of a site", "Links to"})
            QVERIFY2(page.text.contains(wanted), wanted);
        QCOMPARE(page.source.count("l6 6m0-6"), 11 + 1); // and the legend's
        QVERIFY(page.source.size() < 1'000'000);
    }

    void aRegionServedInFullHasItsOwnShade() {
        Report report;
        for (const double served : {100.0, 61.5, 58.7})
            report.add(servedTown(Goal::Served, served));
        CHECK_HAS(Page(report).text, "Not served up to 0.0%");
    }
};

QTEST_GUILESS_MAIN(MapTest)
#include "map_test.moc"
