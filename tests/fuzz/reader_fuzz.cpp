// libFuzzer's entry into all that the plugin parses itself. An input's first byte chooses the reader, and its
// second the options. Any error is fine; a crash, a hang or a false promise is not.

#include "reading/coordinate_text.h"
#include "reading/input_file.h"
#include "reading/markup_checks.h"
#include "reading/shapefile.h"
#include "reading/table_files.h"
#include "reading/unpacking.h"

#include <qgsapplication.h>

#include <cpl_string.h>

#include <array>
#include <cmath>

namespace {

using namespace facilitycover::plugin;

QString fileWith(const QString& name, const QByteArray& bytes) {
    static const QTemporaryDir folder;
    QFile file(folder.filePath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size())
        qFatal("Cannot write %s", qPrintable(name));
    return file.fileName();
}

void require(bool holds, const char* promise) {
    if (!holds)
        qFatal("%s", promise);
}

ReadOptions optionsOf(unsigned choice) {
    static const std::array<QgsCoordinateReferenceSystem, 3> systems{
        {{}, QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateReferenceSystem("EPSG:32633")}};
    const std::array<const char*, 5> encodings{"", "CP1251", "SHIFT_JIS", "UTF-16", "CP1258"};
    const bool named = choice / 15 % 4 == 1;
    return {encodings[choice % 5], named ? "a" : "", named ? "b" : "", systems[choice / 5 % 3]};
}

void readTable(const QByteArray& bytes, const ReadOptions& options, const RunLog& log) {
    const FeatureStream stream =
        fitted(readTextTable(fileWith("table.csv", bytes), Content::Any, options, log), Content::Areas,
               options, log);
    for (QgsFeature feature; stream.next(feature);) {
        const QgsPointXY at = stream.fromColumns ? feature.geometry().asPoint() : QgsPointXY(0, 0);
        require(std::isfinite(at.x()) && std::isfinite(at.y()), "A point is finite");
        require(!stream.crs.isGeographic() || std::abs(at.y()) <= 90, "A latitude is within the poles");
        require(feature.attributes().size() == stream.fields.count(), "A row has every field");
    }
}

void readCell(const QByteArray& bytes, const ReadOptions&, const RunLog&) {
    const QString text = QString::fromUtf8(bytes);
    const std::optional<Coordinate> coordinate = readCoordinate(text);
    require(!coordinate || std::isfinite(coordinate->value), "A coordinate is finite");
    splitCoordinates(text);
    fileAddressOf(text);
    const QStringList names = text.split(',');
    for (const CoordinateColumns& columns : suggestedColumns(names))
        require(std::min(columns.x, columns.y) >= 0 && std::max(columns.x, columns.y) < names.size(),
                "A column exists");
}

void readText(const QByteArray& bytes, const ReadOptions& options, const RunLog& log) {
    QByteArray text;
    TextFile file(fileWith("text.kml", bytes), options.encoding, log);
    countMarkup(file);
    file.read([&](const QByteArray& block) { text += block; });
    require(CPLIsUTF8(text.replace('\0', ' ').constData(), -1) != 0, "Text becomes UTF-8");
}

void readZip(const QByteArray& bytes, const ReadOptions&, const RunLog& log) {
    Workspace workspace;
    const QString root = QFileInfo(workspace.newFolder().chopped(1)).path();
    for (const FoundDataset& dataset : findDatasets(fileWith("archive.zip", bytes), workspace, log))
        require(
            dataset.failure ||
                QFileInfo(dataset.path).canonicalFilePath().startsWith(QFileInfo(root).canonicalFilePath()),
            "A member stays in its folder");
}

void readShapefile(const QByteArray& bytes, const ReadOptions&, const RunLog&) {
    const auto third = static_cast<int>(bytes.size() / 3);
    fileWith("shapes.shx", bytes.mid(third, third));
    fileWith("shapes.dbf", bytes.mid(2 * third));
    checkShapefile(shapefileParts(fileWith("shapes.shp", bytes.left(third))));
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    static const QTemporaryDir profile;
    new QgsApplication(*argc, *argv, false, profile.path());
    QgsApplication::initQgis();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
    constexpr std::array readers{readTable, readCell, readText, readZip, readShapefile};
    if (size < 2)
        return 0;
    QgsProcessingFeedback feedback(false);
    try {
        readers[data[0] % readers.size()](
            QByteArray(reinterpret_cast<const char*>(data) + 2, static_cast<int>(size) - 2),
            optionsOf(data[1]), RunLog(feedback));
    } catch (const QgsProcessingException& error) {
        require(!error.what().isEmpty(), "An error names its cause");
    }
    return 0;
}
