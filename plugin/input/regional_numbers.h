#pragma once

/// \file
/// Gives each region its COUNT, MAX_DISTANCE or MAX_TIME.

#include "input/settings.h"

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>

#include <QCoreApplication>

namespace facilitycover::plugin {

class NumberReader {
    Q_DECLARE_TR_FUNCTIONS(NumberReader)

public:
    /// Throws QgsProcessingException for an expression that cannot work on these fields.
    NumberReader(QString parameter, const std::optional<RegionalNumber>& number, const QgsFields& fields,
                 const QgsExpressionContext& context);

    /// Returns what is wrong with the value for the context's feature, if anything.
    QString read(const QgsExpressionContext& context, std::optional<double>& target);

private:
    QString parameter_;
    std::optional<RegionalNumber> number_;
    QgsExpression expression_;
};

/// Adds what expressions need of a layer, such as the CRS for measuring $area. An aggregate such as sum()
/// needs all of a file's features, so those are read first; the returned stream gives them again.
FeatureStream describeToExpressions(FeatureStream stream, const QgsCoordinateReferenceSystem& crs,
                                    const Settings& settings, QgsExpressionContext& context);

/// Why this is no count of new sites, or no limit; empty when it is one.
QString countProblem(double count, bool hasExisting);
QString limitProblem(double limit, const Settings& settings);

} // namespace facilitycover::plugin
