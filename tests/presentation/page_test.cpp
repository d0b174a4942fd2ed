#include "reports.h"

#include <qgsexception.h>

#include <QTemporaryDir>
#include <QTest>

#include <cmath>

using namespace facilitycover;
using namespace facilitycover::test;

class PageTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedKingdom)); }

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

    void anUnwritablePathIsAnError() {
        const QTemporaryDir folder;
        QVERIFY_EXCEPTION_THROWN(Report().write(folder.filePath("missing/report.html"), {}),
                                 QgsProcessingException);
    }
};

QTEST_GUILESS_MAIN(PageTest)
#include "page_test.moc"
