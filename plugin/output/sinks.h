#pragma once

#include "output/destinations.h"
#include "output/table.h"
#include "run_log.h"

#include <QCoreApplication>

#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// The output layers that the user asked for.
class Sinks {
    Q_DECLARE_TR_FUNCTIONS(Sinks)

public:
    Sinks(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
          QgsProcessingContext& context);

    bool wants(LayerRole role) const;
    std::vector<Location> locations() const;

    /// Writes one layer after another, since a GeoPackage takes one writer at a time, and returns their ids
    /// by parameter. Throws QgsProcessingException rather than leave a layer short.
    QVariantMap write(const std::vector<Outcome>& outcomes, const Settings& settings,
                      const std::function<QString(LayerRole)>& caption, RunLog& log);

private:
    struct Output {
        LayerRole role;
        Location location;
        bool sharesFile = false; ///< a GeoPackage that was named without a layer, for several outputs
    };

    QString write(const Output& output, const std::vector<Outcome>& outcomes, const Settings& settings,
                  RunLog& log);
    std::unique_ptr<QgsFeatureSink> open(const Output& output, const Table& table,
                                         const QgsCoordinateReferenceSystem& crs, QString& id);

    const QgsProcessingAlgorithm& algorithm_;
    const QVariantMap& parameters_;
    QgsProcessingContext& context_;
    std::vector<Output> outputs_;
};

} // namespace facilitycover::plugin
