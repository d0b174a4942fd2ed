#include "reading/shapefile.h"

#include "reading/file_kinds.h"

#include <QCoreApplication>
#include <QtEndian>

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <map>
#include <memory>

namespace facilitycover::plugin {
namespace {

struct ShapefileText {
    Q_DECLARE_TR_FUNCTIONS(Shapefile)
};

/// In a .shp or .shx file.
constexpr quint64 firstRecord = 100;
constexpr quint64 indexRecordBytes = 8;

/// One of a shapefile's files. What lies beyond its end reads as 0.
class Part {
public:
    Part(QString suffix, const QString& path)
        : suffix_(std::move(suffix)), file_(VSIFOpenL(qUtf8Printable(path), "rb"), &VSIFCloseL) {
        if (!file_)
            throw QgsProcessingException(
                ShapefileText::tr("The .%1 file cannot be read. Check its permissions.").arg(suffix_));
    }

    /// A length or an offset in a .shp or .shx file, which count in 16-bit words.
    quint64 bytesAt(quint64 offset) const { return quint64{2} * qFromBigEndian(read<quint32>(offset)); }
    quint64 rows() const { return qFromLittleEndian(read<quint32>(4)); }

    quint64 declaredLength() const {
        if (suffix_ != QLatin1String("dbf"))
            return bytesAt(24);
        return qFromLittleEndian(read<quint16>(8)) + rows() * qFromLittleEndian(read<quint16>(10));
    }

    void requireDeclaredLength() const {
        constexpr quint64 shortestHeader = 32;
        VSIFSeekL(file_.get(), 0, SEEK_END);
        const quint64 length = VSIFTellL(file_.get());
        if (length < std::max(shortestHeader, declaredLength()))
            throw QgsProcessingException(
                ShapefileText::tr("The .%1 file is truncated: it ends after %L2 bytes. "
                                  "Copy or export the shapefile again.")
                    .arg(suffix_)
                    .arg(length));
    }

private:
    template <class Number>
    Number read(quint64 offset) const {
        Number number = 0;
        const bool found = VSIFSeekL(file_.get(), offset, SEEK_SET) == 0 &&
                           VSIFReadL(&number, sizeof number, 1, file_.get()) == 1;
        return found ? number : 0;
    }

    QString suffix_;
    std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file_;
};

} // namespace

QMap<QString, QString> shapefileParts(const QString& path) {
    const QString folder = folderOfFile(path);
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

QgsProcessingException missingPart(const QString& suffix) {
    return QgsProcessingException(
        ShapefileText::tr("The shapefile's .%1 file is missing. Copy it together with the .shp.")
            .arg(suffix));
}

void checkShapefile(const QMap<QString, QString>& parts) {
    std::map<QString, Part> opened;
    for (const QString& suffix : QStringList{"shp", "shx", "dbf"}) {
        if (parts.contains(suffix))
            opened.try_emplace(suffix, suffix, parts[suffix]).first->second.requireDeclaredLength();
    }
    if (opened.count("shx") == 0)
        return;
    const Part& index = opened.at("shx");
    const quint64 shapes = (std::max(index.declaredLength(), firstRecord) - firstRecord) / indexRecordBytes;
    if (opened.count("dbf") != 0 && opened.at("dbf").rows() != shapes)
        throw QgsProcessingException(
            ShapefileText::tr("The shapefile's parts do not belong together: the .shx file lists %L1 shapes, "
                              "and the .dbf file has %L2 rows. Copy or export the shapefile again.")
                .arg(shapes)
                .arg(opened.at("dbf").rows()));
    // An interrupted download may have its full length, with zeros that read as null shapes.
    for (quint64 shape = 0; shape < shapes; ++shape) {
        const quint64 start = index.bytesAt(firstRecord + shape * indexRecordBytes);
        if (start < firstRecord || opened.at("shp").bytesAt(start + 4) == 0)
            throw QgsProcessingException(
                ShapefileText::tr(
                    "The shapefile is truncated or damaged: it has zeros in place of shape %L1. Copy or "
                    "export the shapefile again.")
                    .arg(shape + 1));
    }
}

} // namespace facilitycover::plugin
