#pragma once

#include "input/settings.h"

#include <qgsprocessingalgorithm.h>

namespace facilitycover::plugin {

/// The values of one run's parameters. One that the algorithm lacks reads as not given, and one that makes no
/// sense throws QgsProcessingException.
class ParameterValues {
    Q_DECLARE_TR_FUNCTIONS(ParameterValues)

public:
    ParameterValues(const QgsProcessingAlgorithm& algorithm, const QVariantMap& values,
                    QgsProcessingContext& context)
        : algorithm_(algorithm), values_(values), context_(context) {}

    bool given(const QString& name) const;
    QString text(const QString& name) const { return plain(name).toString(); }
    std::optional<double> number(const QString& name) const;
    /// A number of new sites.
    int count(const QString& name) const;

    bool hasDemand() const { return given("DEMAND") || given("DEMAND_RASTER"); }
    /// These throw unless it is given.
    void requireDemand() const;
    void requireLimit() const;

    /// Those that the algorithms share, apart from the layers.
    Settings settings() const;
    static QString nothingToServe();

private:
    QVariant plain(const QString& name) const;
    std::optional<RegionalNumber> regional(const QString& name) const;
    int choice(const QString& name, int otherwise) const;
    QgsCoordinateReferenceSystem crs(const QString& name) const;
    void readNumbers(Settings& settings) const;
    ReadOptions readOptions() const;
    /// A length or a speed.
    double magnitude(const QString& name, bool mayBeZero) const;
    RoadSettings roadSettings() const;
    int demandBand() const;
    std::optional<double> targetPercent() const;
    /// Why the choices of region, roads and demand make no sense together; empty when they do.
    QString travelProblem(const Settings& settings) const;
    static QString directionProblem(const RoadSettings& roads);

    const QgsProcessingAlgorithm& algorithm_;
    const QVariantMap& values_;
    QgsProcessingContext& context_;
};

/// The expression of a data-defined value, or nothing for a plain one or one that is switched off.
/// Understands "field:NAME" and "expression:TEXT", which only later versions of qgis_process do by
/// themselves.
QString expressionOf(const QVariant& value);

} // namespace facilitycover::plugin
