#pragma once

/// \file
/// Ownership and errors for GDAL's C interface.

#include <qgsogrutils.h>

#include <QMap>
#include <QStringList>

#include <cpl_error.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>

#include <optional>

namespace facilitycover::plugin {

using GdalDataset = gdal::dataset_unique_ptr;
using OgrFeature = gdal::ogr_feature_unique_ptr;

/// While it lives, keeps GDAL's messages on this thread out of the console, and remembers the first error.
class GdalErrors {
public:
    /// A message that holds the text `expected` is no error.
    explicit GdalErrors(const char* expected = nullptr);
    ~GdalErrors();
    GdalErrors(const GdalErrors&) = delete;
    GdalErrors& operator=(const GdalErrors&) = delete;

    /// Empty while nothing has failed.
    const QString& first() const { return first_; }

private:
    static void CPL_STDCALL handle(CPLErr level, CPLErrorNum number, const char* message);

    const char* expected_;
    mutable QString first_;
};

/// While it lives, sets one of GDAL's options for this thread.
class GdalOption {
public:
    GdalOption(QByteArray key, const char* value);
    ~GdalOption();
    GdalOption(const GdalOption&) = delete;
    GdalOption& operator=(const GdalOption&) = delete;

private:
    QByteArray key_;
    QByteArray earlier_;
};

CPLStringList optionList(const QStringList& options);

/// Null when it fails.
GdalDataset openVector(const QString& path, unsigned moreFlags = 0);
QString driverOf(GDALDatasetH dataset);
/// With an SQLite file's tables without geometry, which GDAL finds only by name. None for a null dataset.
QStringList layerNamesOf(GDALDatasetH dataset);

/// The first one for no name. Null when there is none, or no dataset.
OGRLayerH layerOfDataset(GDALDatasetH dataset, const QString& name);

/// The metadata item that marks a GeoPackage as coverfolder's.
constexpr const char* storedFormatItem = "FACILITYCOVER_FORMAT";
/// The version of its format; 0 when coverfolder did not write the dataset.
int storedFormatOf(GDALDatasetH dataset);

/// The first two columns of a statement's rows, as text; empty when it gives no table.
std::optional<QMap<QString, QString>> queryPairs(GDALDatasetH dataset, const char* sql);

} // namespace facilitycover::plugin
