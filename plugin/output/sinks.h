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
    Sinks(const QgsProcessingAlgorithm& algorithm, const std::vector<LayerKind>& kinds,
          const Question& question, const Settings& settings, const QVariantMap& parameters,
          QgsProcessingContext& context, const QString& reportPath, const std::vector<Location>& inputs,
          RunLog& log);

    /// The names of the layers.
    QStringList wanted() const;
    /// Before the search: throws QgsProcessingException when a format cannot hold its layer.
    void checkFormats(const LayerSetting& setting) const;
    /// Likewise when the rows for a raster's cells would not fit the memory. Gives up, with a warning, the
    /// temporary layers of too many cells that a dialog asks for by default.
    void checkSizes(const LayerSetting& setting);
    void write(const std::vector<Outcome>& outcomes, Delivery& delivery);
    /// Once they are delivered: has them loaded where that was asked for, and returns their ids by parameter.
    QVariantMap present(const std::function<QString(const LayerKind&)>& caption);

private:
    struct Output {
        LayerKind kind;
        Location location;
        QgsProcessingOutputLayerDefinition definition;
        bool appends = false;
        QString driver = {};
        bool isGivenUp = false;
        QString id = {}; ///< once it is written
    };

    void chooseLayer(Output& output, bool sharesFile) const;
    /// Why the output is not written; empty when it is.
    QString reasonToSkip(const LayerKind& kind) const;
    Table tableOf(const Output& output, const LayerSetting& setting) const;
    OutputLayer emptyLayerOf(const Output& output, const LayerSetting& setting) const;
    OutputLayer layerOf(const Output& output, const std::vector<Outcome>& outcomes) const;
    void tryOut(OutputLayer layer) const;
    QString writeTemporary(const OutputLayer& layer);

    const QgsProcessingAlgorithm& algorithm_;
    const Question& question_;
    const Settings& settings_;
    const QVariantMap& parameters_;
    QgsProcessingContext& context_;
    RunLog& log_;
    std::vector<Output> outputs_;
};

} // namespace facilitycover::plugin
