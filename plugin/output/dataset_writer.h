#pragma once

#include "output/packed_index.h"
#include "output/sqlite_transaction.h"
#include "support/compat.h"
#include "support/gdal_support.h"
#include "support/run_log.h"

#include <qgsfeature.h>

#include <QCoreApplication>

#include <functional>
#include <vector>

class QTextCodec;

namespace facilitycover::plugin {

/// The columns of a layer.
struct Schema {
    QgsFields fields;
    compat::WkbType geometryType = compat::WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs;
};

/// The one writer of files, for every algorithm and format. Whatever fails throws QgsProcessingException.
class DatasetWriter {
    Q_DECLARE_TR_FUNCTIONS(DatasetWriter)

public:
    /// Makes the message for the user of a cause, which is one or two sentences.
    using Explain = std::function<QString(const QString& cause)>;

    /// A layer, with its column for each attribute of the rows that it is given; -1 drops one.
    struct Sheet {
        OGRLayerH layer = nullptr;
        std::vector<int> columns = {};
        bool keepsDefaults = false; ///< a null leaves the value to the table
    };

    DatasetWriter(QString path, Explain explain);
    /// Drops what a transaction has not committed.
    ~DatasetWriter();
    DatasetWriter(const DatasetWriter&) = delete;
    DatasetWriter& operator=(const DatasetWriter&) = delete;

    void create(const QString& driver, const QStringList& options = {});
    /// With a driver it returns false when the file is not of that format; without one that is a failure.
    bool open(const char* driver = nullptr);
    /// For a format that stores text as the bytes that it is given. By default they are UTF-8.
    void setEncoding(const QString& encoding);
    GDALDatasetH dataset() const { return dataset_.get(); }

    /// Null when there is none. No name stands for the first.
    OGRLayerH find(const QString& name) const;
    /// Replaces a layer of that name.
    Sheet createLayer(const QString& name, const Schema& schema, const QStringList& options = {});
    /// Returns its column.
    int addField(OGRLayerH layer, const QgsField& field);
    void addRow(const Sheet& sheet, const QgsFeature& feature, qint64 key = OGRNullFID);
    /// Adds all rows of a layer that has just been made. `onRow` is given the share that is done.
    void fill(const Sheet& sheet, const QgsFeatureList& rows, const std::function<void(double)>& onRow);
    void execute(const QString& sql);

    /// Lets the run's cancellation interrupt a GeoPackage or SQLite file that is open, where a spatial index
    /// takes seconds. What fails then throws Cancelled. Null ends that.
    void heed(const RunLog* log);
    /// In a GeoPackage or SQLite file, changes show together at commit().
    void begin();
    void commit();
    void close();

    /// Many drivers say nothing of a failed write, so this asks the system: for room to grow at all, or for
    /// the rows that were added, when those turn out to be missing.
    void requireRoom(bool forRows = false) const;
    /// Fails unless it `succeeded` and GDAL reported nothing.
    void check(bool succeeded, const GdalErrors& errors) const;

private:
    QString lackOfRoom(qint64 growth) const;
    QByteArray encoded(const QString& text) const;
    void setValue(OGRFeatureH row, int column, const QVariant& value) const;

    QString path_;
    Explain explain_;
    GdalDataset dataset_;
    std::optional<SqliteTransaction> transaction_;
    std::optional<PackedIndex> index_; ///< during fill()
    QTextCodec* codec_ = nullptr;
    GDALDriverH dxf_ = GDALGetDriverByName("DXF");
    const RunLog* heeded_ = nullptr;
    qint64 addedBytes_ = 200000; ///< more than the rows take, with a format's own tables
};

/// By reading them, since a header may promise more. 0 for a null layer.
qint64 rowsIn(OGRLayerH layer, const RunLog& log);

} // namespace facilitycover::plugin
