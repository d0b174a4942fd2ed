#pragma once

#include "input/road_settings.h"
#include "reading/feature_stream.h"

#include <facilitycover/cover.h>

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsfeature.h>
#include <qgsfields.h>

#include <memory>
#include <optional>
#include <vector>

namespace facilitycover::plugin {

class Raster;
class Roads;

/// The results of a run on a layer wait in memory until they are written.
constexpr int maxSitesInRun = 1'000'000;

/// A number that is the same everywhere, or that an expression gives for each region.
struct RegionalNumber {
    double value = 0;
    QString expression; ///< replaces `value` when not empty
};

/// EXISTING, ALLOWED, EXCLUDED or the demand as it was read: in its own CRS, and without features that have
/// no geometry.
struct RuleLayer {
    QString parameter;
    QgsCoordinateReferenceSystem crs;
    QgsFields fields;
    std::vector<QgsFeature> features;
    QgsRectangle extent;
    bool hasPoints = false;
    bool fromTable = false;
    bool fromColumns = false;         ///< of a table
    QString source = {};              ///< as qgis_process takes it
    std::vector<Point> points = {};   ///< of the features that hold nothing else
    std::vector<double> weights = {}; ///< of DEMAND's features, each of which is one point
    /// DEMAND_RASTER has this instead of features.
    std::shared_ptr<const Raster> raster = {};
};

/// The parameters that algorithms share, apart from where the regions come from and where the results go.
struct Settings {
    std::optional<RegionalNumber> count;
    std::optional<RegionalNumber> maxDistance; ///< or MAX_TIME
    std::optional<double> targetPercent;       ///< empty for 100

    bool eachFeature = false;
    QString groupField;
    double minArea = 0;

    Placement placement = Placement::Inside;
    double setback = 0;
    std::optional<RuleLayer> existing;
    std::optional<RuleLayer> allowed;
    std::optional<RuleLayer> excluded;

    std::shared_ptr<Roads> roads; ///< null as the crow flies
    RoadSettings travel;
    std::optional<RuleLayer> demand;
    QString weightField;
    int demandBand = 1;

    ReadOptions reading;
    bool inPlane = false;
    Options search; ///< with `threads` resolved to a number, and no callbacks
    QgsCoordinateReferenceSystem assumedCrs;
    QgsCoordinateReferenceSystem outputCrs;
    QgsCoordinateTransformContext transformContext;
    QString ellipsoid; ///< the project's, on which expressions measure

    bool splitsLayer() const { return eachFeature || !groupField.isEmpty(); }
    /// Whether roads or demand are served, rather than ground.
    bool hasService() const { return roads || demand; }
    /// The parameter that gives `maxDistance`.
    QString limitName() const { return QLatin1String(travel.isFastest() ? "MAX_TIME" : "MAX_DISTANCE"); }
};

} // namespace facilitycover::plugin
