#pragma once

#include "output/sqlite_transaction.h"
#include "output/table.h"
#include "support/gdal_support.h"

#include <QCoreApplication>
#include <QJsonObject>
#include <QMap>

#include <array>

namespace facilitycover::plugin {

/// The GeoPackage that coverfolder writes; docs/batch.md describes its format. The results of a file go in
/// together with its fingerprint, in one transaction, so a crash leaves only whole files. Whatever fails
/// throws QgsProcessingException.
class ResultStore {
    Q_DECLARE_TR_FUNCTIONS(ResultStore)

public:
    static constexpr std::array<LayerRole, 4> roles{LayerRole::Sites, LayerRole::Buffers, LayerRole::Zones,
                                                    LayerRole::Summary};

    /// The version of the format; 0 when coverfolder did not write the dataset.
    static int formatOf(GDALDatasetH dataset);
    /// Replaces the file with one that holds no results yet.
    static void create(const QString& path, const Settings& settings, const QJsonObject& signature,
                       const QgsCoordinateReferenceSystem& crs);

    ResultStore(const QString& path, const Settings& settings);
    /// Drops the results of a transaction that was not committed.
    ~ResultStore();
    ResultStore(const ResultStore&) = delete;
    ResultStore& operator=(const ResultStore&) = delete;

    QJsonObject signature() const;
    QgsCoordinateReferenceSystem crs() const;
    /// Of the files whose results are here, by their names.
    QMap<QString, QString> fingerprints() const;
    OGRLayerH layer(LayerRole role) const;

    /// Changes show together at commit().
    void begin();
    void commit();
    void remove(const QStringList& files);
    /// The file must have no results here.
    void add(const QString& file, const QString& fingerprint, const std::vector<Outcome>& outcomes);
    /// Brings the layers' extents up to date.
    void updateExtents();

private:
    void add(const Outcome& outcome, int firstSiteId);
    void execute(const QString& sql);
    void check(bool succeeded, const GdalErrors& errors) const;
    std::vector<int> columnsFor(OGRLayerH layer, const QgsFields& fields);

    QString path_;
    const Settings& settings_;
    GdalDataset dataset_;
    std::optional<SqliteTransaction> transaction_;
};

} // namespace facilitycover::plugin
