#include "presentation/readable.h"
#include "reports.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class FiguresTest : public QObject {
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
};

QTEST_GUILESS_MAIN(FiguresTest)
#include "figures_test.moc"
