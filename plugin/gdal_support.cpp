#include "gdal_support.h"

namespace facilitycover::plugin {

GdalErrors::GdalErrors() {
    CPLPushErrorHandlerEx(handle, &first_);
}

GdalErrors::~GdalErrors() {
    CPLPopErrorHandler();
}

void CPL_STDCALL GdalErrors::handle(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* first = static_cast<QString*>(CPLGetErrorHandlerUserData());
    // GDAL passes on what PROJ says while it looks for a code for a CRS, though that does no harm.
    if (level >= CE_Failure && first->isEmpty() && !QByteArray(message).startsWith("PROJ: proj_identify"))
        *first = QString::fromUtf8(message);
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
