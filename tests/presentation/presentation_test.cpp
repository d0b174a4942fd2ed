#include "presentation/readable.h"
#include "presentation/report.h"

#include <qgsexception.h>

#include <QDataStream>
#include <QPolygonF>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTest>
#include <QXmlStreamReader>

#include <cmath>

using namespace facilitycover;

#define CHECK_HAS(text, part) QVERIFY2((text).contains(part), qPrintable(text))

namespace {

Wkb boxWkb(const QRectF& box) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    stream << quint8{0} << quint32{3} << quint32{1} << quint32{5}; // big-endian, a polygon, one ring
    for (const QPointF corner :
         {box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft(), box.topLeft()})
        stream << corner;
    return {bytes.begin(), bytes.end()};
}

ReportEntry entryFor(const QString& region, const QRectF& box, int count = 1, double radius = 80'000) {
    static const Crs wgs84("EPSG:4326");
    ReportEntry entry;
    entry.region = region;
    entry.shape = boxWkb(box);
    entry.crs = wgs84;
    entry.cover.sites.assign(count, {{box.center().x(), box.center().y()}});
    entry.cover.radius = radius;
    entry.cover.bound = 0.9 * radius;
    entry.cover.worst = {box.left(), box.top()};
    return entry;
}

/// With a demand of 100.
ReportEntry servedTown(Goal goal, double served) {
    ReportEntry entry = entryFor("Town", {20, 50, 1, 1});
    entry.cover.goal = goal;
    entry.cover.goalBound = 100;
    entry.maxDistance = 5000;
    entry.service = {false, true, false, 100, 0, served, 2000};
    return entry;
}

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

/// A written report, read back by a parser.
struct Page {
    Page(const Report& report, const ReportRun& run = {}) {
        const QTemporaryDir folder;
        QFile file(folder.filePath("report.html"));
        report.write(file.fileName(), run);
        if (file.open(QIODevice::ReadOnly))
            source = QString::fromUtf8(file.readAll());

        // But for its script and the elements without an end tag, the page is well-formed XML.
        QString xml = source;
        xml.replace(QRegularExpression("(<(meta|input) [^>]*)>"), "\\1/>");
        xml.replace(QRegularExpression("(?s)<script>// Sorting.*?</script>"), "<script/>");
        QXmlStreamReader reader(xml);
        while (!reader.atEnd()) {
            reader.readNext();
            if (reader.isCharacters())
                text += reader.text();
            if (!reader.isStartElement())
                continue;
            ++elements[reader.name().toString()];
            for (const QXmlStreamAttribute& attribute : reader.attributes())
                attributes[attribute.name().toString()] << attribute.value().toString();
        }
        error = reader.hasError() ? reader.errorString() : QString();
    }

    QString source;
    QString error;
    QString text;
    QMap<QString, int> elements;
    QMap<QString, QStringList> attributes;
};

} // namespace

class PresentationTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedKingdom)); }

    void roundedFiguresStayTrue() {
        QCOMPARE(readableCost(183'101, Unit::Metres, Rounding::Up), "183.2 km");
        QCOMPARE(readableCost(183'199, Unit::Metres, Rounding::Down), "183.1 km");
        QCOMPARE(readableCost(999.99, Unit::Metres, Rounding::Up), "1 km");
        QCOMPARE(readableCost(7.221205, Unit::Metres, Rounding::Up), "7.222 m");
        QCOMPARE(readableCost(20'003'931, Unit::Metres, Rounding::Up), "20,010 km");
        QCOMPARE(readableCost(0.3, Unit::Layer, Rounding::Up), "0.3");
        QCOMPARE(readableCost(0, Unit::Metres), "0 m");
        QCOMPARE(readableCost(1234.1, Unit::Minutes, Rounding::Up), "1,235 min");
        QCOMPARE(readableArea(312'696e6, true), "312,700 km²");
        QCOMPARE(readableArea(52.3, true), "52.3 m²");
    }

    void usersTextStaysText_data() {
        QTest::addColumn<QString>("name");
        QTest::newRow("element") << "<img src=x onerror=alert(1)>";
        QTest::newRow("end tags") << "</title></td></pre></svg><script>alert(1)</script>";
        QTest::newRow("quotes") << "\" onerror=\"alert(1)\" '";
        QTest::newRow("entities") << "R&D &lt; &#60;";
        QTest::newRow("placeholders") << "100%1 %2 %L1";
        QTest::newRow("scripts") << "Районы 東京 مصر 🚚";
    }
    void usersTextStaysText() {
        QFETCH(QString, name);
        const auto pageWith = [](const QString& text) {
            Report report;
            for (const bool failed : {false, true}) {
                ReportEntry entry = entryFor(text, {20, 50, 1, 1});
                entry.file = entry.message = text + "!";
                entry.failed = failed;
                entry.names = QStringList(text);
                entry.service = {false, true, false, 10, 0, {}, 500};
                entry.today = TodayFigures{*entry.service, 1000};
                entry.loadChanges = {{1, text, 10, 5}};
                report.add(entry);
            }
            return Page(report, {text, text, text, {text}, {{text, text}}, text});
        };
        const QString harmless(name.size(), 'Q');
        const Page page = pageWith(name), plain = pageWith(harmless);
        QCOMPARE(page.error, "");
        QCOMPARE(page.elements, plain.elements);
        QCOMPARE(page.attributes, plain.attributes);
        QCOMPARE(page.text, QString(plain.text).replace(harmless, name));
    }

    void onePageHoldsTheMapTheFiguresAndTheSettings() {
        Report report;
        report.add(entryFor("Box", {20, 50, 1, 1}, 3));
        const Page page(report, {"Place", "Box", "Done.", {}, {{"Random seed", "77"}}, "qgis_process run"});
        QCOMPARE(page.error, "");
        for (const char* wanted : {"Radius80 km", "Proven bound72 km", "Random seed77", "qgis_process run"})
            QVERIFY2(page.text.contains(wanted), wanted);
        QCOMPARE(page.elements["figure"], 1);
        QCOMPARE(page.text.count("20.50000050.500000"), 3);
        QVERIFY(!page.attributes.contains("src") && !page.attributes.contains("href"));
    }

    void risingCountsMakeACurveThatFalls() {
        Report report;
        for (int count = 1; count <= 4; ++count) {
            ReportEntry entry = entryFor("Box", {20, 50, 1, 1}, count, 80'000.0 / count);
            entry.continues = count > 1;
            report.add(entry);
        }
        const Page page(report);
        const QStringList points = page.attributes["points"].at(1).split(' ', Qt::SkipEmptyParts);
        QCOMPARE(points.size(), 4);
        const auto depth = [&](int k) { return points[k].section(',', 1).toDouble(); };
        QVERIFY(std::abs((depth(1) - depth(0)) / (depth(3) - depth(1)) - 2) < 0.01);
    }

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

    void thousandsOfRegionsMakeASmallPage() {
        Report report;
        for (int k = 0; k < 3000; ++k)
            report.add(entryFor(QString("r%1;").arg(k), QRectF(k % 60, k / 60.0, 1, 1), 5, 70'000 + k));
        const Page page(report);
        QCOMPARE(page.error, "");
        QVERIFY(page.source.size() < 5'000'000);
        QVERIFY(page.elements["tr"] > 3000);
        QCOMPARE(page.elements["details"], 50);
        QVERIFY(page.attributes["id"].contains("region-3000")); // the greatest radius has its own map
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

    void theWeightWithinARoundCostIsExact() {
        TripProfile trips;
        for (const double cost : {0.0, 0.1 + 0.2, 0.3001, 999.9, 1000.0, 1000.001})
            trips.add(cost, 2);
        trips.add(TripProfile(trips));
        QCOMPARE(trips.weightWithin(0), 4);
        QCOMPARE(trips.weightWithin(0.3), 8);
        QCOMPARE(trips.weightWithin(1000), 20);
        QCOMPARE(trips.costOfShare(1), 1010);
    }

    void theHeadlineFollowsTheGoal_data() {
        QTest::addColumn<int>("goal");
        QTest::addColumn<double>("bound");
        QTest::addColumn<QString>("alone");
        QTest::addColumn<QString>("together");
        // The second region has three times the demand, and twice the mean.
        QTest::newRow("mean") << int(Goal::Mean) << 1900.0
                              << "Mean distance2 kmProven lower bound1.9 kmGap to the bound5.00%"
                              << "Mean distance3.5 kmProven lower bound3.325 kmGap to the bound5.00%";
        QTest::newRow("served") << int(Goal::Served) << 800.0
                                << "Demand served600Proven upper bound800Gap to the bound25.00%"
                                << "Demand served1,800Proven upper bound2,400Gap to the bound25.00%";
        QTest::newRow("share") << int(Goal::Share) << 3.0
                               << "New sites4Proven lower bound3Gap to the bound25.00%"
                               << "New sites12Proven lower bound9Gap to the bound25.00%";
    }
    void theHeadlineFollowsTheGoal() {
        QFETCH(int, goal);
        QFETCH(double, bound);
        QFETCH(QString, alone);
        QFETCH(QString, together);
        const auto textOf = [&](const std::vector<std::optional<double>>& bounds) {
            Report report;
            for (int k = 1; k <= static_cast<int>(bounds.size()); ++k) {
                ReportEntry entry = entryFor("Town", QRectF(20 + k, 50, 1, 1), 4 * k);
                entry.cover.goal = static_cast<Goal>(goal);
                entry.cover.bound = 0;
                entry.cover.goalBound = bounds[k - 1];
                entry.maxDistance = 5000;
                entry.service = {false, true, false, 2000.0 * k - 1000, 0, 600.0 * k, 2000.0 * k};
                report.add(entry);
            }
            return Page(report).text.section('}', -1); // after the style sheet
        };
        CHECK_HAS(textOf({bound}), alone);
        CHECK_HAS(textOf({bound}), "Longest trip80 km");
        CHECK_HAS(textOf({bound, 2 * bound}), together);
        CHECK_HAS(textOf({bound, 2 * bound}), "Demand within 5 km45.0%");
        QVERIFY(!textOf({bound, 2 * bound}).contains("radi", Qt::CaseInsensitive));
        QVERIFY(!textOf({std::nullopt}).contains("bound"));
        // Only the first region's own figures have one.
        QCOMPARE(textOf({bound, std::nullopt}).count("Gap to the bound"), 1);
    }

    void aShareNamesItsTarget() {
        const auto textOf = [](bool isMetToday) {
            ReportEntry entry = entryFor("Town", {20, 50, 1, 1});
            entry.cover.goal = Goal::Share;
            entry.cover.sites.front().existing = isMetToday;
            entry.cover.goalBound = entry.cover.newSiteCount();
            entry.targetShare = 0.925;
            entry.maxDistance = 5000;
            entry.service = {false, true, false, 100, 0, 93, 2000};
            Report report;
            report.add(entry);
            return Page(report).text;
        };
        CHECK_HAS(textOf(false), "fewest new sites found that bring 92.5% of the demand within 5 km");
        CHECK_HAS(textOf(true), "existing sites already bring 92.5% of the demand within 5 km");
    }

    void aBoundSaysWhatItHoldsFor() {
        const auto textOf = [](Goal goal, int regions, int added, int existing) {
            ReportEntry entry = servedTown(goal, 60);
            entry.cover.sites.assign(existing, {{20.5, 50.5}, true});
            entry.cover.sites.resize(existing + added, {{20.5, 50.5}});
            Report report;
            for (int k = 0; k < regions; ++k)
                report.add(entry);
            return Page(report).text;
        };
        for (const Goal goal : {Goal::Radius, Goal::Mean, Goal::Served}) {
            CHECK_HAS(textOf(goal, 1, 2, 1), "of as many new sites beside the existing ones");
            QVERIFY(!textOf(goal, 1, 0, 1).contains("Proven"));
            QVERIFY(!textOf(goal, 2, 0, 1).contains("No placement"));
        }
        CHECK_HAS(textOf(Goal::Served, 2, 2, 0), "of as many sites in each region serves");
        CHECK_HAS(textOf(Goal::Mean, 2, 2, 1),
                  "of as many new sites in each region, beside the existing ones,");
        CHECK_HAS(textOf(Goal::Share, 2, 2, 0), "of each covered region's demand");
    }

    void roundingDustReadsAsNothing() {
        QCOMPARE(readableCost(9.3e-10, Unit::Metres, Rounding::Up), "0 m");
        QCOMPARE(readableCost(9.3e-10, Unit::Minutes), "0 min");
        QCOMPARE(readableCost(9.3e-10, Unit::Layer), "9.3e-10");
        ReportEntry entry = servedTown(Goal::Mean, 100);
        entry.cover.radius = 9.3e-10;
        entry.trips.add(entry.cover.radius, 100);
        Report report;
        report.add(entry);
        QVERIFY(!Page(report).text.contains("How far the demand travels"));
    }

    void nothingServedOfNothingPossibleHasNoGap() {
        ReportEntry entry = servedTown(Goal::Served, 0);
        entry.cover.goalBound = 0;
        entry.loads = {0};
        Report report;
        report.add(entry);
        report.add(entry);
        const QString text = Page(report).text;
        CHECK_HAS(text, "Demand served0Proven upper bound0Gap to the bound0.00%");
        QVERIFY(!text.contains("nan"));
    }

    void aRegionServedInFullHasItsOwnShade() {
        Report report;
        for (const double served : {100.0, 61.5, 58.7})
            report.add(servedTown(Goal::Served, served));
        CHECK_HAS(Page(report).text, "Not served up to 0.0%");
    }

    void anUnwritablePathIsAnError() {
        const QTemporaryDir folder;
        QVERIFY_EXCEPTION_THROWN(Report().write(folder.filePath("missing/report.html"), {}),
                                 QgsProcessingException);
    }
};

QTEST_GUILESS_MAIN(PresentationTest)
#include "presentation_test.moc"
