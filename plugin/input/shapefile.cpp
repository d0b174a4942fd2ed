#include "input/shapefile.h"

#include <qgsexception.h>

#include <QCoreApplication>
#include <QtEndian>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <array>

namespace facilitycover::plugin {
namespace {

/// Both kinds of header give the file's length within their first 32 bytes.
using FileHeader = std::array<unsigned char, 32>;

quint64 declaredLength(const QString& suffix, const FileHeader& header) {
    if (suffix != QLatin1String("dbf"))
        return quint64{2} * qFromBigEndian<quint32>(&header[24]); // in 16-bit words
    const quint64 records = qFromLittleEndian<quint32>(&header[4]);
    return qFromLittleEndian<quint16>(&header[8]) + records * qFromLittleEndian<quint16>(&header[10]);
}

} // namespace

QMap<QString, QString> shapefileParts(const QString& path) {
    const QString folder = path.left(path.lastIndexOf('/') + 1);
    const QString stem = path.mid(folder.size()).chopped(3);
    const QStringList suffixes{"shx", "dbf", "prj", "cpg"};
    QMap<QString, QString> parts{{"shp", path}};
    // Listing a folder of thousands of shapefiles for each of them is slow, and seldom needed.
    for (const QString& suffix : suffixes) {
        for (const QString& name : QStringList{folder + stem + suffix.toUpper(), folder + stem + suffix}) {
            if (VSIStatBufL status; VSIStatExL(qUtf8Printable(name), &status, VSI_STAT_EXISTS_FLAG) == 0)
                parts[suffix] = name;
        }
    }
    if (parts.contains("shx") && parts.contains("dbf") && parts.contains("prj"))
        return parts;
    const CPLStringList siblings(VSIReadDir(folder.isEmpty() ? "." : qUtf8Printable(folder)));
    for (int k = 0; k < siblings.size(); ++k) {
        const QString name = QString::fromUtf8(siblings[k]);
        if (!name.startsWith(stem, Qt::CaseInsensitive))
            continue;
        // Where two shapefiles differ only in case, each keeps its own parts.
        const QString suffix = name.mid(stem.size()).toLower();
        if (suffixes.contains(suffix) && (name.startsWith(stem) || !parts.contains(suffix)))
            parts[suffix] = folder + name;
    }
    return parts;
}

void checkShapefileLengths(const QMap<QString, QString>& parts) {
    for (const QString& suffix : QStringList{"shp", "shx", "dbf"}) {
        if (!parts.contains(suffix))
            continue;
        VSILFILE* file = VSIFOpenL(qUtf8Printable(parts[suffix]), "rb");
        if (file == nullptr)
            throw QgsProcessingException(
                QCoreApplication::translate("Shapefile",
                                            "The .%1 file cannot be read. Check its permissions.")
                    .arg(suffix));
        FileHeader header{};
        const bool hasHeader = VSIFReadL(header.data(), header.size(), 1, file) == 1;
        VSIFSeekL(file, 0, SEEK_END);
        const quint64 length = VSIFTellL(file);
        VSIFCloseL(file);
        if (!hasHeader || length < declaredLength(suffix, header))
            throw QgsProcessingException(
                QCoreApplication::translate("Shapefile",
                                            "The .%1 file is truncated: it ends after %L2 bytes. "
                                            "Copy or export the shapefile again.")
                    .arg(suffix)
                    .arg(length));
    }
}

} // namespace facilitycover::plugin
