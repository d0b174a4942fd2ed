#pragma once

#include "reading/feature_stream.h"
#include "support/compat.h"
#include "support/location.h"

#include <qgsexpressioncontext.h>
#include <qgsprocessingalgorithm.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <map>
#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// All that a run needs of an input layer. It is made on the thread that owns the layer and used on any
/// other, so the layer may be edited or removed meanwhile.
class LayerSource {
    Q_DECLARE_TR_FUNCTIONS(LayerSource)

public:
    /// Throws QgsProcessingException when there is no such layer.
    LayerSource(const QgsProcessingParameterDefinition& definition, const QVariant& value,
                QgsProcessingContext& context);

    const QString& name() const { return name_; }
    /// Invalid when the layer declares none that belongs to the Earth.
    const QgsCoordinateReferenceSystem& crs() const { return crs_; }
    bool hasGeometry() const { return hasGeometry_; }
    /// Its own location comes first.
    const std::vector<Location>& origins() const { return origins_; }
    const QgsExpressionContextScope& scope() const { return *scope_; }

    /// Reading throws QgsProcessingException when the source ends early. The stream must not outlive this.
    FeatureStream features();

    /// How to name again the features that were read.
    struct Citation {
        QString source; ///< as qgis_process takes it, without a password
        QString caveat; ///< what that leaves out; empty when it is exact
    };
    Citation citation() const;

private:
    bool next(QgsFeatureIterator& iterator, QgsFeature& feature);
    void dropPlaceholders(QgsFeature& feature) const;
    QString keyFilter() const;

    QString parameter_;
    QString name_;
    QString provider_;
    QString publicSource_;
    QgsFields fields_;
    QgsCoordinateReferenceSystem crs_;
    bool hasGeometry_ = false;
    bool edited_ = false;
    bool adjusted_ = false; ///< by a CRS or by fields that only the project has
    std::vector<Location> origins_;
    std::unique_ptr<QgsExpressionContextScope> scope_;
    std::unique_ptr<QgsVectorLayerFeatureSource> snapshot_;
    QgsFeatureRequest request_;
    QStringList defaultClauses_;
    qint64 expected_ = -1; ///< features, where the count can be trusted
    qint64 read_ = 0;

    QString narrowing_; ///< the selection, filter or limit, in words
    int keyField_ = -1; ///< of a table that has a whole number for its key
    std::vector<qint64> keys_;
};

/// The layers that were given, by parameter.
using LayerSources = std::map<QString, LayerSource>;
LayerSources takeLayerSources(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                              QgsProcessingContext& context);
std::vector<Location> originsOf(const LayerSources& sources);

} // namespace facilitycover::plugin
