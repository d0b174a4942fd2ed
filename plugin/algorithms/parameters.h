#pragma once

/// \file
/// The definitions of the parameters that the algorithms share.

#include "output/layer_kinds.h"

#include <qgsprocessingparameters.h>

#include <QCoreApplication>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// Collects an algorithm's parameters in the order of its dialog.
class Parameters {
    Q_DECLARE_TR_FUNCTIONS(Parameters)

public:
    enum class Need { Required, Optional };
    /// Whether a dialog writes an output unless told not to.
    enum class Written { Always, ByDefault, OnRequest };

    /// Takes ownership.
    QgsProcessingParameterDefinition* add(QgsProcessingParameterDefinition* definition, const QString& help);
    void addAdvanced(QgsProcessingParameterDefinition* definition, const QString& help);

    void addInput();
    void addCount(Need need);
    void addMaxDistance(Need need, const QString& help);
    void addExisting(Need need);
    /// EACH_FEATURE and GROUP_FIELD.
    void addGrouping();
    /// PLACEMENT, EXISTING, ALLOWED, EXCLUDED, EFFORT, METHOD, TIME_LIMIT and SEED.
    void addSearch();
    /// MEASURE, THREADS, ASSUME_CRS, OUTPUT_CRS, and those for reading files.
    void addMeasuring();
    void addLayer(const LayerKind& kind, Written written);
    void addReport();

    std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> take() { return std::move(definitions_); }
    const std::vector<LayerKind>& layers() const { return layers_; }

private:
    void addDataDefined(QgsProcessingParameterNumber* definition, const QString& help);

    std::vector<LayerKind> layers_;
    bool hasInput_ = false;
    std::vector<std::unique_ptr<QgsProcessingParameterDefinition>> definitions_;
};

} // namespace facilitycover::plugin
