#include "support/gdal_support.h"

#include <QRegularExpression>

#include <cpl_conv.h>

namespace facilitycover::plugin {

GdalErrors::GdalErrors(const char* expected) : expected_(expected) {
    CPLPushErrorHandlerEx(handle, this);
}

GdalErrors::~GdalErrors() {
    CPLPopErrorHandler();
}

void CPL_STDCALL GdalErrors::handle(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    const auto* self = static_cast<const GdalErrors*>(CPLGetErrorHandlerUserData());
    // No harm comes of PROJ's search for a CRS's code, or of a filter that QGIS tries before it applies it
    // itself.
    const QByteArray text(message);
    const bool harmless = text.startsWith("PROJ: proj_identify") ||
                          text.startsWith("Type mismatch or improper type") ||
                          (self->expected_ != nullptr && text.contains(self->expected_));
    // MapInfo moves such a shape onto its bounds.
    const bool harmful = level >= CE_Failure || text.contains("outside of the file's predefined bounds");
    if (harmful && self->first_.isEmpty() && !harmless)
        self->first_ = QString::fromUtf8(message);
}

GdalOption::GdalOption(QByteArray key, const char* value)
    : key_(std::move(key)), earlier_(CPLGetThreadLocalConfigOption(key_.constData(), nullptr)) {
    CPLSetThreadLocalConfigOption(key_.constData(), value);
}

GdalOption::~GdalOption() {
    CPLSetThreadLocalConfigOption(key_.constData(), earlier_.isNull() ? nullptr : earlier_.constData());
}

CPLStringList optionList(const QStringList& options) {
    CPLStringList list;
    for (const QString& option : options)
        list.AddString(qUtf8Printable(option));
    return list;
}

GdalDataset openVector(const QString& path, unsigned moreFlags) {
    return GdalDataset(GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | moreFlags,
                                  nullptr, nullptr, nullptr));
}

QString driverOf(GDALDatasetH dataset) {
    return QString::fromUtf8(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)));
}

int storedFormatOf(GDALDatasetH dataset) {
    return dataset != nullptr ? QByteArray(GDALGetMetadataItem(dataset, storedFormatItem, nullptr)).toInt()
                              : 0;
}

QStringList layerNamesOf(GDALDatasetH dataset) {
    QStringList names;
    for (int k = 0; dataset != nullptr && k < GDALDatasetGetLayerCount(dataset); ++k)
        names << QString::fromUtf8(OGR_L_GetName(GDALDatasetGetLayer(dataset, k)));
    if (dataset == nullptr || driverOf(dataset) != QLatin1String("SQLite"))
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

OGRLayerH layerOfDataset(GDALDatasetH dataset, const QString& name) {
    const QString wanted = name.isEmpty() ? layerNamesOf(dataset).value(0) : name;
    return dataset != nullptr ? GDALDatasetGetLayerByName(dataset, qUtf8Printable(wanted)) : nullptr;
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
