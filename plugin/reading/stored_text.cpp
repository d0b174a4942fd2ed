#include "reading/stored_text.h"

#include "reading/damage.h"

#include <qgssqliteutils.h>

#include <QFileInfo>
#include <QTemporaryDir>

#include <cpl_conv.h>

namespace facilitycover::plugin {
namespace {

StoredTexts textsInDatabase(GDALDatasetH dataset, OGRLayerH layer, const QString& field) {
    const QString key = QString::fromUtf8(OGR_L_GetFIDColumn(layer));
    const QString sql =
        QStringLiteral("SELECT CAST(%1 AS TEXT), CAST(%2 AS TEXT) FROM %3 WHERE typeof(%2) = 'text'")
            .arg(key.isEmpty() ? QStringLiteral("rowid") : QgsSqliteUtils::quotedIdentifier(key),
                 QgsSqliteUtils::quotedIdentifier(field),
                 QgsSqliteUtils::quotedIdentifier(QString::fromUtf8(OGR_L_GetName(layer))));
    const auto rows = queryPairs(dataset, qUtf8Printable(sql)).value_or(QMap<QString, QString>());
    StoredTexts texts;
    for (auto row = rows.begin(); row != rows.end(); ++row)
        texts.insert(row.key().toLongLong(), row.value());
    return texts;
}

/// GDAL cannot be told to pass over a .csvt file, so it reads a copy that has none.
StoredTexts textsInCsv(const QString& path, const QString& field) {
    const QTemporaryDir folder;
    const QString copy = folder.filePath(QFileInfo(path).fileName());
    if (!folder.isValid() || CPLCopyFile(qUtf8Printable(copy), qUtf8Printable(path)) != 0)
        throw noTemporaryRoom(folder.isValid() ? QString::fromUtf8(CPLGetLastErrorMsg())
                                               : folder.errorString());
    const GdalDataset plain = openVector(copy);
    OGRLayerH layer = layerOfDataset(plain.get(), {});
    const int column = layer != nullptr ? OGR_L_FindFieldIndex(layer, qUtf8Printable(field), TRUE) : -1;
    StoredTexts texts;
    while (const OgrFeature row{column >= 0 ? OGR_L_GetNextFeature(layer) : nullptr}) {
        const QString text = QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), column));
        bool isNumber = false;
        if (text.toDouble(&isNumber); !isNumber)
            texts.insert(OGR_F_GetFID(row.get()), text);
    }
    return texts;
}

} // namespace

StoredTexts storedTextsOf(GDALDatasetH dataset, OGRLayerH layer, const QString& field) {
    const GdalErrors errors;
    if (layer == nullptr || OGR_L_FindFieldIndex(layer, qUtf8Printable(field), TRUE) < 0)
        return {};
    const QString driver = driverOf(dataset);
    if (driver == QLatin1String("GPKG") || driver == QLatin1String("SQLite"))
        return textsInDatabase(dataset, layer, field);
    const QString path = QString::fromUtf8(GDALGetDescription(dataset));
    return driver == QLatin1String("CSV") && !QFileInfo(path).isDir() ? textsInCsv(path, field)
                                                                      : StoredTexts();
}

} // namespace facilitycover::plugin
