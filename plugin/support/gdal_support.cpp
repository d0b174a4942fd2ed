#include "support/gdal_support.h"

#include <QRegularExpression>

namespace facilitycover::plugin {

GdalErrors::GdalErrors() {
    CPLPushErrorHandlerEx(handle, &first_);
}

GdalErrors::~GdalErrors() {
    CPLPopErrorHandler();
}

void CPL_STDCALL GdalErrors::handle(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* first = static_cast<QString*>(CPLGetErrorHandlerUserData());
    // No harm comes of PROJ's search for a CRS's code, or of a filter that QGIS tries before it applies it
    // itself.
    const QByteArray text(message);
    const bool harmless =
        text.startsWith("PROJ: proj_identify") || text.startsWith("Type mismatch or improper type");
    if (level >= CE_Failure && first->isEmpty() && !harmless)
        *first = QString::fromUtf8(message);
}

GdalDataset openVector(const QString& path, unsigned moreFlags) {
    return GdalDataset(GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | moreFlags,
                                  nullptr, nullptr, nullptr));
}

QStringList layerNamesOf(GDALDatasetH dataset) {
    QStringList names;
    for (int k = 0; dataset != nullptr && k < GDALDatasetGetLayerCount(dataset); ++k)
        names << QString::fromUtf8(OGR_L_GetName(GDALDatasetGetLayer(dataset, k)));
    if (dataset == nullptr || QByteArray(GDALGetDriverShortName(GDALGetDatasetDriver(dataset))) != "SQLite")
        return names;
    static const QRegularExpression housekeeping(
        QStringLiteral("^(sqlite_|idx_|spatial_ref_sys|(views_|virts_)?geometry_columns|(spatialite_history|"
                       "sql_statements_log|data_licenses|SpatialIndex|ElementaryGeometries|KNN2?)$)"));
    const auto tables = queryPairs(dataset, "SELECT name, type FROM sqlite_master WHERE type = 'table'");
    for (const QString& table : tables ? tables->keys() : QStringList()) {
        if (!table.contains(housekeeping) && !names.contains(table, Qt::CaseInsensitive))
            names << table;
    }
    return names;
}

std::optional<QMap<QString, QString>> queryPairs(GDALDatasetH dataset, const char* sql) {
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset, sql, nullptr, nullptr);
    if (rows == nullptr)
        return std::nullopt;
    QMap<QString, QString> pairs;
    while (const OgrFeature row{OGR_L_GetNextFeature(rows)})
        pairs.insert(QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), 0)),
                     QString::fromUtf8(OGR_F_GetFieldAsString(row.get(), 1)));
    GDALDatasetReleaseResultSet(dataset, rows);
    return pairs;
}

} // namespace facilitycover::plugin
