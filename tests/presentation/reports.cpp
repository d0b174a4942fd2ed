#include "reports.h"

#include <QDataStream>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QXmlStreamReader>

namespace facilitycover::test {

Wkb boxWkb(const QRectF& box) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    stream << quint8{0} << quint32{3} << quint32{1} << quint32{5}; // big-endian, a polygon, one ring
    for (const QPointF corner :
         {box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft(), box.topLeft()})
        stream << corner;
    return {bytes.begin(), bytes.end()};
}

ReportEntry entryFor(const QString& region, const QRectF& box, int count, double radius) {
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

ReportEntry servedTown(Goal goal, double served) {
    ReportEntry entry = entryFor("Town", {20, 50, 1, 1});
    entry.cover.goal = goal;
    entry.cover.goalBound = 100;
    entry.maxDistance = 5000;
    entry.service = {false, true, false, 100, 0, served, 2000};
    return entry;
}

Page::Page(const Report& report, const ReportRun& run) {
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

} // namespace facilitycover::test
