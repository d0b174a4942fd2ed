#pragma once

#include "reading/source.h"
#include "support/compat.h"

#include <qgsvectorlayerfeatureiterator.h>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// A layer as QGIS shows it: with its edits, joins, filter and selection, from whatever provider.
class LayerSource : public Source {
    Q_DECLARE_TR_FUNCTIONS(LayerSource)

public:
    /// `project` may be null.
    LayerSource(const QString& parameter, QgsVectorLayer& layer,
                const QgsProcessingFeatureSourceDefinition& options, const QgsProject* project);

    QgsExpressionContextScope scope() const override { return *scope_; }
    Citation citation() const override;

private:
    FeatureStream open(Content content, const ReadOptions& options, const RunLog& log) override;
    bool next(QgsFeatureIterator& iterator, QgsFeature& feature);
    void dropPlaceholders(QgsFeature& feature) const;
    QString keyFilter() const;

    QString provider_;
    QString source_;
    QString publicSource_;
    QgsFields fields_;
    QgsCoordinateReferenceSystem crs_;
    bool hasGeometry_ = false;
    bool edited_ = false;
    bool adjusted_ = false; ///< by a CRS or by fields that only the project has
    std::unique_ptr<QgsExpressionContextScope> scope_;
    std::unique_ptr<QgsVectorLayerFeatureSource> snapshot_;
    QgsFeatureRequest request_;
    QStringList defaultClauses_;
    qint64 expected_ = -1;  ///< features, where the count can be trusted
    qint64 estimated_ = -1; ///< features, where counting them is quick
    qint64 read_ = 0;

    QString narrowing_; ///< the selection, filter or limit, in words
    int keyField_ = -1; ///< of a table that has a whole number for its key
    std::vector<qint64> keys_;
};

} // namespace facilitycover::plugin
