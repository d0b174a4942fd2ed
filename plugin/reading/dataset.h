#pragma once

/// \file
/// Reads a region file through GDAL itself, which shows all of its layers and the bytes of its text.

#include "input/regions.h"
#include "reading/damage.h"
#include "support/gdal_support.h"

#include <QCoreApplication>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// How a file's text is read.
struct Decoding {
    QString encoding;        ///< the file's own, or else the user's; empty to guess
    bool expectsUtf8 = true; ///< then `encoding` is only for text that turns out not to be
};

/// Valid while its Dataset lives.
class FileLayer {
    Q_DECLARE_TR_FUNCTIONS(FileLayer)

public:
    FileLayer(OGRLayerH layer, QString name, Decoding decoding);

    const QString& name() const { return name_; }
    /// False when the layer declares another kind of geometry.
    bool mayHoldPolygons() const;
    /// The declared CRS, or `assumed` where that is missing or does not fit the coordinates.
    QgsCoordinateReferenceSystem crs(const QgsCoordinateReferenceSystem& assumed) const;
    /// Reading throws DamagedFile.
    FeatureStream features();
    /// About the text that has been read.
    QStringList warnings() const;

private:
    QString decode(const char* text);
    bool next(const QgsFields& fields, QgsFeature& feature);

    OGRLayerH layer_;
    QString name_;
    Decoding decoding_;
    QString guessedEncoding_;
};

class Dataset {
    Q_DECLARE_TR_FUNCTIONS(Dataset)

public:
    /// Throws QgsProcessingException with the cause when the file cannot be read in full.
    Dataset(const QString& path, const QString& encoding);

    /// Those with geometry, or all of them when none has any.
    std::vector<FileLayer> layers() const;
    /// Whether coverfolder wrote this file.
    bool holdsResults() const;

private:
    class MemoryCopy;
    void openShapefile();
    void open(const QString& path, const char* option = nullptr);

    QString path_;
    Decoding decoding_;
    std::shared_ptr<MemoryCopy> copy_;
    GdalDataset dataset_;
};

/// Throws QgsProcessingException unless GDAL can read text in this encoding.
void checkEncoding(const QString& encoding);

} // namespace facilitycover::plugin
