#pragma once

/// \file
/// The one reader of files, for a path and for a folder's files alike.

#include "reading/feature_stream.h"
#include "support/run_log.h"

#include <QCoreApplication>

#include <memory>
#include <optional>
#include <vector>

namespace facilitycover::plugin {

class Dataset;
class Workspace;
struct FoundDataset;

/// A path, perhaps with `|layername=` or `|layerid=`.
struct FileAddress {
    QString path;
    QString layerName = {};
    int layerId = -1;
    QString member = {}; ///< of a ZIP, as GDAL's /vsizip/ names it

    /// As a parameter takes it.
    QString text() const;
};

/// Empty unless the text names a file or a folder that exists, with no filter or option for QGIS.
std::optional<FileAddress> fileAddressOf(const QString& text);

/// The warning for a file with these layers, of which one is read.
QString onlyFirstLayer(const QStringList& names);

/// Makes points of a table's rows, and polygons of outlines where those are wanted.
FeatureStream fitted(FeatureStream stream, Content content, const ReadOptions& options, const RunLog& log);

/// The layers of a file that hold what is wanted. Whatever fails throws QgsProcessingException with the
/// cause. Streams must not outlive it.
class InputFile {
    Q_DECLARE_TR_FUNCTIONS(InputFile)

public:
    struct Layer {
        QString name;    ///< with the folders that lead to it in a ZIP
        QString ownName; ///< as GDAL has it
        QString member;  ///< the dataset's path in a ZIP
        bool holdsResults = false;
        bool lacksTable = false; ///< a shapefile without its .dbf

    private:
        friend class InputFile;
        QString path;
        std::shared_ptr<Dataset> dataset; ///< null for delimited text
        std::size_t index = 0;
        bool isTable = false;
        bool onRequest = false;
        std::exception_ptr failure;
    };

    InputFile(const FileAddress& address, Content content, ReadOptions options, const RunLog& log);
    ~InputFile();

    /// At least one. When none fits, they are those whose reading says why.
    const std::vector<Layer>& layers() const { return layers_; }
    /// Of the layers with geometry, whether they fit or not.
    std::size_t layerCount() const { return layerCount_; }
    /// False when the layer cannot be read, or declares another kind of geometry.
    bool mayFit(const Layer& layer) const;
    /// The stream's warnings name the layers that do not fit.
    FeatureStream open(const Layer& layer) const;
    /// All folders of a KML or KMZ; of any other file the first layer, with a warning that names the rest.
    FeatureStream openAsOne() const;

private:
    enum class Fit { None, Table, Outlines, Full };

    void addLayersOf(const FoundDataset& found);
    void keepAddressed(const FileAddress& address);
    void keepFitting();
    Fit fitOf(const Layer& layer) const;
    bool isBlank(const Layer& layer) const;
    FeatureStream openPlain(const Layer& layer) const;
    FeatureStream finished(FeatureStream stream) const;

    QString path_;
    Content content_;
    ReadOptions options_;
    const RunLog& log_;
    std::unique_ptr<Workspace> workspace_;
    std::vector<Layer> layers_;
    QStringList warnings_;
    std::size_t layerCount_ = 0;
    bool hasSeveralDatasets_ = false;
};

} // namespace facilitycover::plugin
