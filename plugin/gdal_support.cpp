#include "gdal_support.h"

#include <qgsvectorfilewriter.h>

#include <QFile>

namespace facilitycover::plugin {

GdalErrors::GdalErrors() {
    CPLPushErrorHandlerEx(handle, &first_);
}

GdalErrors::~GdalErrors() {
    CPLPopErrorHandler();
}

void CPL_STDCALL GdalErrors::handle(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto* first = static_cast<QString*>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && first->isEmpty())
        *first = QString::fromUtf8(message);
}

void discardLayer(const QString& path, const QString& layer) {
    if (layer.isEmpty()) {
        if (path.endsWith(QLatin1String(".shp"), Qt::CaseInsensitive))
            QgsVectorFileWriter::deleteShapeFile(path);
        QFile::remove(path);
        return;
    }
    const GdalErrors errors;
    const GdalDataset dataset(
        GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr));
    for (int k = 0; dataset && k < GDALDatasetGetLayerCount(dataset.get()); ++k) {
        if (layer == QString::fromUtf8(OGR_L_GetName(GDALDatasetGetLayer(dataset.get(), k)))) {
            GDALDatasetDeleteLayer(dataset.get(), k);
            return;
        }
    }
}

} // namespace facilitycover::plugin
