#pragma once

#include "output/delivery.h"
#include "output/table.h"

#include <QCoreApplication>

#include <vector>

namespace facilitycover::plugin {

/// The output layers that the user asked for.
class Sinks {
    Q_DECLARE_TR_FUNCTIONS(Sinks)

public:
    /// Throws QgsProcessingException when one cannot be written, or would replace an input, another output or
    /// the report.
    Sinks(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
          QgsProcessingContext& context, const QString& reportPath, const std::vector<Location>& inputs,
          RunLog& log);

    bool wants(LayerRole role) const;
    void write(const std::vector<Outcome>& outcomes, const Settings& settings, Delivery& delivery);
    /// Once they are delivered: has them loaded where that was asked for, and returns their ids by parameter.
    QVariantMap present(const Settings& settings, const std::function<QString(LayerRole)>& caption);

private:
    struct Output {
        LayerRole role;
        Location location;
        QgsProcessingOutputLayerDefinition definition;
        bool appends = false;
        QString driver = {};
        QString id = {}; ///< once it is written
    };

    void chooseLayer(Output& output, bool sharesFile) const;
    OutputLayer layerOf(const Output& output, const std::vector<Outcome>& outcomes,
                        const Settings& settings) const;
    QString writeTemporary(OutputLayer layer);

    const QgsProcessingAlgorithm& algorithm_;
    const QVariantMap& parameters_;
    QgsProcessingContext& context_;
    RunLog& log_;
    std::vector<Output> outputs_;
};

} // namespace facilitycover::plugin
