#pragma once

/// \file
/// Turns a layer's features into the regions to be covered. Every algorithm reads its input through here.

#include "input/settings.h"
#include "reading/feature_stream.h"
#include "support/run_log.h"

#include <qgsexpressioncontext.h>
#include <qgsgeometry.h>

#include <optional>
#include <vector>

namespace facilitycover::plugin {

struct RegionInput {
    QString name;                    ///< for the `region` field
    QString label;                   ///< for people: with the feature's own name, when it has one
    QgsAttributes attributes;        ///< the values of RegionSet::copiedFields
    std::vector<QgsGeometry> shapes; ///< none when there is no INPUT
    std::optional<double> count;
    std::optional<double> maxDistance; ///< or MAX_TIME
    QString problem;                   ///< why the region cannot be covered, when that is plain already
};

struct RegionSet {
    std::vector<RegionInput> regions;
    QgsFields copiedFields;
    QgsCoordinateReferenceSystem crs; ///< that the coordinates are taken to be in; may be invalid
    QgsRectangle extent;
    QStringList warnings;
};

/// `crs` is the one that the coordinates are taken to be in. Throws QgsProcessingException when the layer as
/// a whole is of no use.
RegionSet readRegions(FeatureStream stream, const QgsCoordinateReferenceSystem& crs, const Settings& settings,
                      QgsExpressionContext expressionContext, RunLog& log);

/// The one region of a run without INPUT, which spans the demand, or else the roads. Settles that layer's
/// CRS, which is then the region's.
RegionSet wholeRegion(const QString& name, Settings& settings, const QgsExpressionContext& expressionContext);

} // namespace facilitycover::plugin
