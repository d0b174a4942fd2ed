#pragma once

#include "support/gdal_support.h"
#include "support/run_log.h"

#include <facilitycover/box.h>

#include <qgscoordinatereferencesystem.h>
#include <qgsrasterrange.h>

#include <QCoreApplication>
#include <QRect>

#include <array>

namespace facilitycover::plugin {

/// One band of a raster that counts people, read through GDAL at full resolution. Use it from one thread at a
/// time. Whatever fails throws QgsProcessingException.
class Raster {
    Q_DECLARE_TR_FUNCTIONS(Raster)

public:
    /// What a project says of its layer, beyond the file.
    struct Overrides {
        std::optional<QgsCoordinateReferenceSystem> crs;
        QMap<int, QgsRasterRangeList> noData; ///< by band
    };
    struct Cell {
        std::size_t index = 0; ///< row by row
        double weight = 0;
    };

    /// `source` is a name that GDAL opens, with any "|option:" that QGIS adds. Null when that fails.
    static GdalDataset open(const QString& source);
    /// The file itself first, then those beside it and all that a VRT reads.
    static QStringList filesOf(const QString& source);

    /// `parameter` names it in messages.
    Raster(QString parameter, QString source, int band, const Overrides& overrides);

    /// Invalid when it declares none that belongs to the Earth.
    const QgsCoordinateReferenceSystem& crs() const { return crs_; }
    int bandCount() const { return GDALGetRasterCount(dataset_.get()); }
    Point centreOf(std::size_t cell) const;
    /// Of the cells' centres.
    Box extent() const;

    /// The cells with people whose centres are in the boxes, and some beside them, in order. Without boxes,
    /// all. Nodata, NaN, masked cells and 0 hold no people.
    std::vector<Cell> read(const std::optional<std::vector<Box>>& boxes, RunLog& log) const;
    /// Changes when read() may give something else.
    QByteArray fingerprint() const;

private:
    /// The cells whose centres may be in the box.
    QRect windowOf(const Box& box) const;
    /// The parts are of one chunk, and may overlap.
    void readWindows(const std::vector<QRect>& parts, std::vector<Cell>& cells) const;
    bool isNoData(double stored) const;
    [[noreturn]] void refuse(const QString& problem) const;
    [[noreturn]] void refuseCell(std::size_t cell, double stored, const QString& problem) const;

    QString parameter_;
    QString source_;
    GdalDataset dataset_;
    GDALRasterBandH band_ = nullptr;
    QgsCoordinateReferenceSystem crs_;
    QSize size_;
    std::array<double, 6> toMap_{};
    std::array<double, 6> toGrid_{};
    double scale_ = 1;
    double offset_ = 0;
    QgsRasterRangeList noData_;
};

} // namespace facilitycover::plugin
