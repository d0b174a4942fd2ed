#include "reading/markup_checks.h"

#include <qgsexception.h>

#include <QRegularExpression>
#include <QXmlStreamReader>

#include <utility>

namespace facilitycover::plugin {
namespace {

struct MarkupText {
    Q_DECLARE_TR_FUNCTIONS(Markup)
};

} // namespace

MarkupCounts countMarkup(TextFile& text) {
    // A KML's triple with two decimal commas is four or five whole numbers.
    static const QRegularExpression splitTriple(
        QStringLiteral(R"(^\s*-?\d+,\d+,-?\d+,\d+(,\d+){0,2}(\s|$))"));
    MarkupCounts counts;
    QXmlStreamReader xml;
    xml.setNamespaceProcessing(false);
    bool atCoordinates = false;
    int withinUpdate = 0;
    text.read([&](const QByteArray& block) {
        // What is not well formed is for GDAL to refuse or to forgive.
        if (xml.hasError() && xml.error() != QXmlStreamReader::PrematureEndOfDocumentError)
            return;
        xml.addData(block);
        for (xml.readNext(); !xml.hasError() && !xml.atEnd(); xml.readNext()) {
            if (std::exchange(atCoordinates, false) && xml.isCharacters())
                counts.decimalCommas += xml.text().toString().contains(splitTriple) ? 1 : 0;
            const QString name = xml.qualifiedName().toString().section(':', -1);
            if (name == QLatin1String("Update")) // a tour's changes to placemarks
                withinUpdate += xml.isStartElement() ? 1 : -1;
            if (!xml.isStartElement())
                continue;
            atCoordinates = name == QLatin1String("coordinates");
            counts.networkLinks += name == QLatin1String("NetworkLink") ? 1 : 0;
            counts.places +=
                withinUpdate == 0 && (name == QLatin1String("Placemark") || name == QLatin1String("wpt")) ? 1
                                                                                                          : 0;
            const QXmlStreamAttributes attributes = xml.attributes();
            counts.decimalCommas +=
                attributes.value("lat").contains(',') || attributes.value("lon").contains(',') ? 1 : 0;
        }
    });
    return counts;
}

QStringList markupWarnings(const MarkupCounts& counts, qint64 placesRead) {
    if (counts.decimalCommas > 0)
        throw QgsProcessingException(
            MarkupText::tr(
                "The file has coordinates with decimal commas, which its format does not allow: %L1. "
                "Export it again with decimal points.")
                .arg(counts.decimalCommas));
    QStringList warnings;
    if (counts.networkLinks > 0)
        warnings << MarkupText::tr(
                        "Network links, which are not followed beyond the file: %L1. Save what they show "
                        "into the file itself.")
                        .arg(counts.networkLinks);
    if (counts.places > placesRead)
        warnings << MarkupText::tr(
                        "Placemarks or waypoints that are malformed, and so are not read: %L1 of %L2.")
                        .arg(counts.places - placesRead)
                        .arg(counts.places);
    return warnings;
}

} // namespace facilitycover::plugin
