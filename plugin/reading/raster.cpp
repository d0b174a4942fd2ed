#include "reading/raster.h"

#include "support/crs_choice.h"
#include "support/name_list.h"

#include <qgsexception.h>

#include <QCryptographicHash>
#include <QDataStream>
#include <QDateTime>
#include <QFileInfo>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace facilitycover::plugin {
namespace {

/// Cells are read about this many at a time.
constexpr int cellsInChunk = 1 << 20;
/// The usual marks of nodata in floating point are 1e20 and more.
constexpr double greatestCellWeight = 1e19;
/// What a scale and an offset leave of 0, as a share of the offset, when they are stored as floats.
constexpr double offsetRounding = 1e-6;
/// Hashing more than this would take longer than most runs.
constexpr qint64 mostHashedRasterBytes = 1LL << 30;

QStringList listOf(char** texts) {
    QStringList list;
    for (int k = 0; k < CSLCount(texts); ++k)
        list << QString::fromUtf8(texts[k]);
    return list;
}

/// Of whole blocks, so that none is decoded twice, unless one alone is too large.
QSize chunkOf(QSize block) {
    constexpr int side = 1024;
    const int width = std::min(block.width() * std::max(1, side / block.width()), cellsInChunk);
    const int rows = cellsInChunk / width;
    return {width, rows < block.height() ? rows : rows - rows % block.height()};
}

Point applied(const std::array<double, 6>& affine, Point at) {
    return {affine[0] + affine[1] * at.x + affine[2] * at.y, affine[3] + affine[4] * at.x + affine[5] * at.y};
}

} // namespace

GdalDataset Raster::open(const QString& source) {
    const QStringList parts = source.split(QStringLiteral("|option:"));
    return GdalDataset(GDALOpenEx(qUtf8Printable(parts.first()), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR,
                                  nullptr, optionList(parts.mid(1)).List(), nullptr));
}

QStringList Raster::filesOf(const QString& source) {
    const GdalErrors errors;
    QStringList files;
    QSet<QString> seen;
    for (QStringList unread{source}; !unread.isEmpty();) {
        const GdalDataset dataset = open(unread.takeFirst());
        CPLStringList parts(dataset ? GDALGetFileList(dataset.get()) : nullptr);
        for (const QString& file : listOf(parts.List())) {
            const QString key = QFileInfo::exists(file) ? QFileInfo(file).canonicalFilePath() : file;
            if (seen.contains(key))
                continue;
            seen << key;
            files << file;
            // GDAL does not list the files of a VRT within a VRT.
            if (file.endsWith(QLatin1String(".vrt"), Qt::CaseInsensitive))
                unread << file;
        }
    }
    return files.isEmpty() ? QStringList(source) : files;
}

Raster::Raster(QString parameter, QString source, int band, const Overrides& overrides)
    : parameter_(std::move(parameter)), source_(std::move(source)), noData_(overrides.noData.value(band)) {
    const GdalErrors errors;
    dataset_ = open(source_);
    if (!dataset_)
        refuse(tr("The file cannot be read as a raster. Give points or a table as DEMAND. GDAL says: %1")
                   .arg(errors.first()));
    if (bandCount() == 0) {
        QStringList names = listOf(GDALGetMetadata(dataset_.get(), "SUBDATASETS")).filter("_NAME=");
        for (QString& name : names)
            name = name.section('=', 1);
        refuse(
            tr("The file has no band of its own. Give one of the rasters in it: %1.").arg(nameList(names)));
    }
    if (band < 1 || band > bandCount())
        refuse(
            tr("There is no band %1. Set DEMAND_BAND to a number from 1 to %2.").arg(band).arg(bandCount()));
    band_ = GDALGetRasterBand(dataset_.get(), band);
    const GDALDataType type = GDALGetRasterDataType(band_);
    if (GDALDataTypeIsComplex(type) != 0)
        refuse(tr("The band holds complex numbers. Choose one that counts people."));
    const auto isFinite = [](double number) { return std::isfinite(number); };
    if (GDALGetGeoTransform(dataset_.get(), toMap_.data()) != CE_None ||
        !std::all_of(toMap_.begin(), toMap_.end(), isFinite) ||
        GDALInvGeoTransform(toMap_.data(), toGrid_.data()) == 0)
        refuse(tr("The raster does not say where its cells lie: it has no geotransform. Keep its world file "
                  "beside it, or give it its bounds with \"gdal_translate -a_ullr\"."));
    size_ = {GDALGetRasterXSize(dataset_.get()), GDALGetRasterYSize(dataset_.get())};
    crs_ = earthlyCrs(
        overrides.crs.value_or(QgsOgrUtils::OGRSpatialReferenceToCrs(GDALGetSpatialRef(dataset_.get()))));
    scale_ = GDALGetRasterScale(band_, nullptr);
    offset_ = GDALGetRasterOffset(band_, nullptr);
    // A mask of the dataset's own takes no notice of this value.
    int hasNoData = 0;
    if (const double declared = GDALGetRasterNoDataValue(band_, &hasNoData);
        hasNoData != 0 && !std::isnan(declared))
        noData_ << QgsRasterRange(declared, declared);
    const auto asStored = [&](double value) {
        return type == GDT_Float32 ? GDALAdjustValueToDataType(type, value, nullptr, nullptr) : value;
    };
    for (QgsRasterRange& range : noData_)
        range = {asStored(range.min()), asStored(range.max()), range.bounds()};
}

Point Raster::centreOf(std::size_t cell) const {
    const auto width = static_cast<std::size_t>(size_.width());
    const std::size_t row = cell / width;
    return applied(toMap_, {static_cast<double>(cell % width) + 0.5, static_cast<double>(row) + 0.5});
}

Box Raster::extent() const {
    Box box;
    for (const Point corner : Box{{0.5, 0.5}, {size_.width() - 0.5, size_.height() - 0.5}}.ring())
        box.add(applied(toMap_, corner));
    return box;
}

QRect Raster::windowOf(const Box& box) const {
    Box grid;
    for (const Point corner : box.ring())
        grid.add(applied(toGrid_, corner));
    const auto line = [](double at, int count) { return static_cast<int>(std::clamp<double>(at, 0, count)); };
    return {QPoint(line(std::floor(grid.low.x), size_.width()), line(std::floor(grid.low.y), size_.height())),
            QPoint(line(std::ceil(grid.high.x), size_.width()) - 1,
                   line(std::ceil(grid.high.y), size_.height()) - 1)};
}

std::vector<Raster::Cell> Raster::read(const std::optional<std::vector<Box>>& boxes, RunLog& log) const {
    QSize block;
    GDALGetBlockSize(band_, &block.rwidth(), &block.rheight());
    const QSize chunk = chunkOf(block);
    std::map<std::pair<int, int>, std::vector<QRect>> windows; // by the row and the column of their chunks
    for (const Box& box : boxes.value_or(std::vector{extent()})) {
        const QRect window = windowOf(box);
        for (int row = window.top() / chunk.height();
             !window.isEmpty() && row <= window.bottom() / chunk.height(); ++row) {
            log.throwIfCancelled();
            for (int column = window.left() / chunk.width(); column <= window.right() / chunk.width();
                 ++column)
                windows[{row, column}].push_back(
                    window & QRect({column * chunk.width(), row * chunk.height()}, chunk));
        }
    }
    std::vector<Cell> cells;
    double done = 0;
    for (const auto& [place, parts] : windows) {
        log.throwIfCancelled();
        readWindows(parts, cells);
        if (cells.size() > maxVertices)
            refuse(tr("More than the limit of %L1 cells hold people. Give a smaller region as INPUT, or add "
                      "the cells up into larger ones with \"gdalwarp -r sum\".")
                       .arg(maxVertices));
        // GDAL would keep the blocks until they fill a twentieth of the memory.
        if (chunk.height() >= block.height() && windows.size() > 1)
            GDALFlushCache(dataset_.get());
        log.showReading(++done / static_cast<double>(windows.size()));
    }
    std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) { return a.index < b.index; });

    const double fullest =
        GDALAdjustValueToDataType(GDALGetRasterDataType(band_), greatestCellWeight, nullptr, nullptr);
    const auto isFull = [&](const Cell& cell) { return cell.weight == fullest * scale_ + offset_; };
    if (const auto full = std::count_if(cells.begin(), cells.end(), isFull); full > 0)
        log.warn(
            tr("Cells of %1 that hold %2, the most that the band can: %L3. They count as people. If that "
               "value stands for no data, declare it as the band's nodata.")
                .arg(parameter_, QString::number(fullest, 'f', 0))
                .arg(full));
    return cells;
}

void Raster::readWindows(const std::vector<QRect>& parts, std::vector<Cell>& cells) const {
    const QRect window = std::accumulate(parts.begin(), parts.end(), QRect(), std::bit_or());
    const auto width = static_cast<std::size_t>(window.width());
    std::vector<double> values(width * static_cast<std::size_t>(window.height()));
    std::vector<GByte> valid(values.size(), 1);
    // What lies between the parts depends on the file's blocks, and must not count.
    std::vector<GByte> wanted(values.size(), 0);
    for (const QRect& part : parts) {
        for (std::ptrdiff_t row = part.top() - window.y(); row <= part.bottom() - window.y(); ++row)
            std::fill_n(wanted.begin() + row * window.width() + part.x() - window.x(), part.width(), 1);
    }
    const auto fill = [&](GDALRasterBandH band, void* buffer, GDALDataType type) {
        const GdalErrors errors;
        if (GDALRasterIO(band, GF_Read, window.x(), window.y(), window.width(), window.height(), buffer,
                         window.width(), window.height(), type, 0, 0) != CE_None ||
            !errors.first().isEmpty())
            refuse(tr("The raster is damaged or incomplete. Copy or download it again. GDAL says: %1")
                       .arg(errors.first()));
    };
    fill(band_, values.data(), GDT_Float64);
    if (GDALGetMaskFlags(band_) != GMF_ALL_VALID)
        fill(GDALGetMaskBand(band_), valid.data(), GDT_Byte);
    // Before version 3.7, GDAL gives signed bytes as unsigned.
    const bool isSignedByte =
        qstrcmp(GDALGetMetadataItem(band_, "PIXELTYPE", "IMAGE_STRUCTURE"), "SIGNEDBYTE") == 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
        const double stored = isSignedByte && values[k] >= 128 ? values[k] - 256 : values[k];
        const double weight = stored * scale_ + offset_;
        if (wanted[k] == 0 || valid[k] == 0 || std::isnan(stored) ||
            std::abs(weight) <= offsetRounding * std::abs(offset_) || isNoData(stored))
            continue;
        const std::size_t cell =
            (static_cast<std::size_t>(window.y()) + k / width) * static_cast<std::size_t>(size_.width()) +
            static_cast<std::size_t>(window.x()) + k % width;
        if (weight < 0)
            refuseCell(cell, stored, tr("A number of people cannot be negative."));
        if (!std::isfinite(weight) || weight > greatestCellWeight)
            refuseCell(cell, stored, tr("That is no number of people."));
        cells.push_back({cell, weight});
    }
}

bool Raster::isNoData(double stored) const {
    return std::any_of(noData_.begin(), noData_.end(), [&](const QgsRasterRange& range) {
        // QGIS finds no infinity in its own range.
        return (stored == range.min() && stored == range.max()) || range.contains(stored);
    });
}

QByteArray Raster::fingerprint() const {
    QByteArray facts;
    QDataStream stream(&facts, QIODevice::WriteOnly);
    stream.setVersion(QDataStream::Qt_5_15);
    // Of a file with several rasters, the name of this one follows the path.
    const QStringList files = filesOf(source_);
    stream << QString(source_).remove(files.first()) << crsDefinition(crs_) << size_ << scale_ << offset_;
    for (const double number : toMap_)
        stream << number;
    for (const QgsRasterRange& range : noData_)
        stream << range.min() << range.max();
    QCryptographicHash hash(QCryptographicHash::Sha1);
    qint64 hashed = 0;
    for (const QString& path : files) {
        // QGIS saves statistics and overviews there. What counts of them is above.
        if (path.endsWith(QLatin1String(".aux.xml")) || path.endsWith(QLatin1String(".ovr")))
            continue;
        QFile file(path);
        hashed += file.size();
        if (hashed > mostHashedRasterBytes || !file.open(QIODevice::ReadOnly) || !hash.addData(&file)) {
            VSIStatBufL status{};
            if (VSIStatL(qUtf8Printable(path), &status) == 0)
                stream << static_cast<qint64>(status.st_size) << static_cast<qint64>(status.st_mtime);
        }
    }
    hash.addData(facts);
    return hash.result();
}

void Raster::refuse(const QString& problem) const {
    throw QgsProcessingException(parameter_ + QStringLiteral(": ") + problem);
}

void Raster::refuseCell(std::size_t cell, double stored, const QString& problem) const {
    const auto width = static_cast<std::size_t>(size_.width());
    const Point at = centreOf(cell);
    refuse(tr("The cell in column %1 and row %2, counted from 0, at x %3, y %4, holds %5. %6 If that value "
              "stands for no data, declare it as the band's nodata, in the layer's transparency settings or "
              "with \"gdal_translate -a_nodata %5\".")
               .arg(QString::number(cell % width), QString::number(cell / width),
                    QString::number(at.x, 'g', 9), QString::number(at.y, 'g', 9),
                    QString::number(stored, 'g', QLocale::FloatingPointShortest), problem));
}

} // namespace facilitycover::plugin
