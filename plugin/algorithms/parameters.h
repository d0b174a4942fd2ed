#pragma once

/// \file
/// The definitions of the parameters that the algorithms share.

#include "output/layer_kinds.h"
#include "reading/feature_stream.h"

#include <qgsprocessingparameters.h>

#include <QCoreApplication>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// Names, in a parameter's metadata, the layer without which it means nothing.
constexpr const char* goesWithLayer = "facilitycover_goes_with";

/// Collects an algorithm's parameters in the order of its dialog. Its first screen holds only what a
/// newcomer needs: where, how many or how far, what stands there today, by which roads, and for whom.
class Parameters {
    Q_DECLARE_TR_FUNCTIONS(Parameters)

public:
    enum class Need { Required, Optional };
    enum class Sites { Placed, Given };
    /// Whether a dialog writes an output unless told not to.
    enum class Written { Always, ByDefault, OnRequest };

    /// Takes ownership.
    QgsProcessingParameterDefinition* add(QgsProcessingParameterDefinition* definition, const QString& help);
    void addAdvanced(QgsProcessingParameterDefinition* definition, const QString& help);

    void addInput();
    void addCount(Need need);
    /// MAX_DISTANCE and MAX_TIME, of which a run takes at most one.
    void addLimit(const QString& help);
    void addTarget();
    void addExisting(Need need);
    /// ROADS and STRATEGY.
    void addRoads();
    /// DEMAND with its weight, and DEMAND_RASTER, which is advanced unless the question is about people.
    void addDemand(Need need);
    /// EXISTING, the roads and the demand, where all are optional.
    void addSurroundings();
    /// All the advanced ones that the algorithms share, those most often wanted first.
    void addFinePoints(Sites sites);
    void addLayer(const LayerKind& kind, Written written);
    /// SERVED and ASSIGNED, which are the `mainOnes`, and LINKS and STRAYS.
    void addTravelLayers(Written mainOnes);
    void addReport();
    /// Keeps a parameter out of the dialogs. A script that sets it is still told why it cannot.
    void hide(const QString& name);

    std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> take() { return std::move(definitions_); }
    const std::vector<LayerKind>& layers() const { return layers_; }

private:
    static QgsProcessingParameterDefinition* sourceParameter(const QString& name, const QString& label,
                                                             Content content, Need need);
    /// In metres, with the dialog's choice of units.
    static QgsProcessingParameterNumber* distanceParameter(const QString& name, const QString& label,
                                                           const QVariant& usual, Need need);
    void addField(const QString& name, const QString& label, const QString& layer, const QString& help,
                  bool advanced);
    void addSiting();
    void addGrouping();
    void addSearch();
    void addRoadDetails();
    void addMeasuring();
    void addRoadRules();
    void addRoadFields();
    void addRoadDistances();
    void addDataDefined(QgsProcessingParameterNumber* definition, const QString& help);

    std::vector<LayerKind> layers_;
    bool hasInput_ = false;
    std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> definitions_;
};

} // namespace facilitycover::plugin
