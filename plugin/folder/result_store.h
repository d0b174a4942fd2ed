#pragma once

#include "output/table.h"

#include <QCoreApplication>
#include <QJsonObject>
#include <QMap>

namespace facilitycover::plugin {

/// The GeoPackage that coverfolder writes; docs/batch.md describes its format. The results of a file go in
/// together with its fingerprint, in one transaction, so a crash leaves only whole files. Whatever fails
/// throws QgsProcessingException.
class ResultStore {
    Q_DECLARE_TR_FUNCTIONS(ResultStore)

public:
    /// Replaces the file with one that holds no results yet.
    static void create(const QString& path, const Question& question, const Settings& settings,
                       const QJsonObject& signature, const QgsCoordinateReferenceSystem& crs);

    /// What is not committed is dropped with it.
    ResultStore(const QString& path, const Question& question, const Settings& settings);

    /// Sites, buffers, zones and summary, and those of roads or demand when the stored run has any.
    const std::vector<LayerKind>& kinds() const { return kinds_; }
    bool hasDemand() const;
    bool hasService() const { return layer(LayerRole::Served) != nullptr || hasDemand(); }
    QJsonObject signature() const;
    QgsCoordinateReferenceSystem crs() const;
    /// Of the files whose results are here, by their names.
    QMap<QString, QString> fingerprints() const;
    /// The field of the sites that names the existing ones, or else the candidates; empty for none.
    QString nameField(bool existing) const;
    /// Null for one that it does not hold.
    OGRLayerH layer(LayerRole role) const;

    /// Gives the rows of an earlier release the fields that they lack.
    void upgrade();

    /// Changes show together at commit().
    void begin() { writer_.begin(); }
    void commit() { writer_.commit(); }
    void remove(const QStringList& files);
    /// The file must have no results here. Throws Cancelled.
    void add(const QString& file, const QString& fingerprint, const std::vector<Outcome>& outcomes,
             const RunLog& log);
    /// Brings the layers' extents up to date.
    void updateExtents();

private:
    void add(const Outcome& outcome, int firstSiteId, const RunLog& log);
    std::vector<int> columnsFor(OGRLayerH layer, const QgsFields& fields);

    const Question& question_;
    const Settings& settings_;
    DatasetWriter writer_;
    std::vector<LayerKind> kinds_;
};

} // namespace facilitycover::plugin
