#pragma once

/// \file
/// Ownership and errors for GDAL's C interface.

#include <qgsogrutils.h>

#include <QMap>
#include <QStringList>

#include <cpl_error.h>
#include <gdal.h>
#include <ogr_api.h>

#include <optional>

namespace facilitycover::plugin {

using GdalDataset = gdal::dataset_unique_ptr;
using OgrFeature = gdal::ogr_feature_unique_ptr;

/// While it lives, keeps GDAL's messages on this thread out of the console, and remembers the first error.
class GdalErrors {
public:
    GdalErrors();
    ~GdalErrors();
    GdalErrors(const GdalErrors&) = delete;
    GdalErrors& operator=(const GdalErrors&) = delete;

    /// Empty while nothing has failed.
    const QString& first() const { return first_; }

private:
    static void CPL_STDCALL handle(CPLErr level, CPLErrorNum number, const char* message);

    mutable QString first_;
};

/// Null when it fails.
GdalDataset openVector(const QString& path, unsigned moreFlags = 0);
/// With an SQLite file's tables without geometry, which GDAL finds only by name. None for a null dataset.
QStringList layerNamesOf(GDALDatasetH dataset);

/// The first two columns of a statement's rows, as text; empty when it gives no table.
std::optional<QMap<QString, QString>> queryPairs(GDALDatasetH dataset, const char* sql);

} // namespace facilitycover::plugin
