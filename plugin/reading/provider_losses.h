#pragma once

/// \file
/// What QGIS's providers leave out of a layer without a word.

#include "reading/feature_stream.h"
#include "support/gdal_support.h"
#include "support/run_log.h"

#include <qgsfeature.h>

namespace facilitycover::plugin {

/// Makes up for them as a layer is read.
class ProviderLosses {
public:
    /// `isWhole` is false when a selection, a filter, a limit or an edit accounts for missing features.
    ProviderLosses(QString provider, QString source, bool isWhole);

    /// Gives a feature back the collection with heights that QGIS 3.22 drops.
    void mend(QgsFeature& feature);
    /// As in FeatureStream. Of delimited text it gives every cell, since QGIS makes 2.5 of a German's
    /// "2.500".
    StoredTexts storedTexts(const QString& field, const RunLog& log);
    /// Whether it is delimited text with commas between its cells.
    bool hasCommas() const;
    /// Once all are read: the warnings on rows and layers that were never shown.
    QStringList warnings(const RunLog& log);

private:
    GDALDatasetH dataset();
    /// Null unless the provider shows one of a file's layers.
    OGRLayerH layer();
    bool isQuery() const;
    QStringList lostRows(const RunLog& log) const;
    QStringList otherLayers();

    QString provider_;
    QString source_;
    bool isWhole_;
    QVariantMap parts_;
    std::optional<GdalDataset> dataset_;
    QgsFeatureIds seen_;
};

} // namespace facilitycover::plugin
