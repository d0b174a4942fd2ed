#pragma once

#include "presentation/report.h"

#include <QMap>
#include <QRectF>

#define CHECK_HAS(text, part) QVERIFY2((text).contains(part), qPrintable(text))

/// Made-up entries for a report, and a reader of its page.
namespace facilitycover::test {

Wkb boxWkb(const QRectF& box);
ReportEntry entryFor(const QString& region, const QRectF& box, int count = 1, double radius = 80'000);
/// With a demand of 100.
ReportEntry servedTown(Goal goal, double served);

/// A written report, read back by a parser.
struct Page {
    explicit Page(const Report& report, const ReportRun& run = {});

    QString source;
    QString error;
    QString text;
    QMap<QString, int> elements;
    QMap<QString, QStringList> attributes;
};

} // namespace facilitycover::test
