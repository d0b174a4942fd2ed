#pragma once

#include "algorithms/cover_algorithm.h"

namespace facilitycover::plugin {

/// An algorithm that reads its regions from INPUT, or has one of all the demand or roads, and writes each
/// output to a sink of its own.
class LayerAlgorithm : public CoverAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(LayerAlgorithm)

protected:
    /// The parameters that follow the question's own in an algorithm that finds one cover for each region.
    static void definePlacing(Parameters& parameters,
                              Parameters::Written buffers = Parameters::Written::ByDefault,
                              const std::vector<LayerKind>& ownLayers = {});

private:
    QVariantMap cover(Request& request, const QVariantMap& parameters, QgsProcessingContext& context,
                      RunLog& log) final;
};

} // namespace facilitycover::plugin
