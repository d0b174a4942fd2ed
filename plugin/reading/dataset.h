#pragma once

#include "reading/markup_checks.h"
#include "reading/ogr_stream.h"
#include "reading/unpacking.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

/// A file that GDAL reads, checked and with its text in order. Whatever fails throws
/// QgsProcessingException with the cause.
class Dataset {
    Q_DECLARE_TR_FUNCTIONS(Dataset)

public:
    struct Layer {
        QString name;
        OGRwkbGeometryType type = wkbUnknown; ///< as declared, and flat
        bool onRequest = false; ///< it is empty, or repeats another, so only its name selects it
    };

    Dataset(const QString& path, const QString& encoding, Workspace& workspace, const RunLog& log);

    const std::vector<Layer>& layers() const { return layers_; }
    /// Whether coverfolder wrote this file.
    bool holdsResults() const { return holdsResults_; }
    bool lacksTable() const { return lacksTable_; }
    bool isOsm() const { return isOsm_; }

    /// A sheet gives all of its rows as text, the header too. Read one stream of a layer at a time.
    FeatureStream open(std::size_t layer);
    /// A ZIP may hold more datasets than can be open at once. Streams stay valid, and open() opens it again.
    void close() { handle_.reset(); }

private:
    void prepareShapefile();
    void prepareText();
    void listLayers();
    GDALDatasetH handle();

    QString path_;
    Workspace& workspace_;
    const RunLog& log_;
    Decoding decoding_;
    QStringList openOptions_;
    MarkupCounts markup_;
    QStringList warnings_;
    std::shared_ptr<void> handle_;
    std::vector<Layer> layers_;
    bool holdsResults_ = false;
    bool lacksTable_ = false;
    bool isOsm_ = false;
};

} // namespace facilitycover::plugin
