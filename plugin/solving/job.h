#pragma once

/// \file
/// One region's way from its input to results that are ready to be written.

#include "solving/layer_setting.h"

#include <facilitycover/drawing.h>
#include <facilitycover/parts.h>
#include <facilitycover/study.h>

#include <memory>
#include <optional>
#include <vector>

namespace facilitycover::plugin {

class Question;

struct Job {
    std::shared_ptr<const LayerSetting> setting;
    RegionInput region;
};

/// The shapes that some output needs. The rest are not drawn, or not kept.
struct Wanted {
    QStringList layers;   ///< by their names in a GeoPackage
    bool outline = false; ///< and whatever else the report shows

    bool has(const char* layer) const { return layers.contains(QLatin1String(layer)); }
};

/// How the existing sites serve a region without the new ones.
struct Today {
    /// Its sites are all of Rules::existing, since one that the new sites leave idle may be busy today. It
    /// has loads and trips only for the report, and no trips when the sites reach nothing.
    Service service;
    std::optional<double> radius; ///< empty when they reach nothing
};

/// A cover with its geometries in the outputs' CRS. The vectors have an element for each site unless
/// stated; those that are not wanted are empty.
struct Answer {
    Cover cover;
    std::vector<double> zoneAreas;
    std::vector<std::optional<LonLat>> positions;
    std::optional<LonLat> worstPosition;

    std::vector<QgsGeometry> sites;
    std::vector<QgsGeometry> buffers;
    std::vector<QgsGeometry> zones;
    QgsGeometry worst;
    Specks specks;     ///< of several answers, only the last looks for them
    QStringList notes; ///< what is worth knowing beyond the figures

    /// With roads or demand, in the regions' CRS. It has Detail::Roads when the report is wanted.
    std::optional<Service> service;
    /// With a service, and both existing and new sites. Of several answers, only the last has it.
    std::optional<Today> today;
    std::vector<QgsGeometry> served;   ///< for each of the service's roads
    std::vector<QgsGeometry> assigned; ///< for each of its trips
    std::vector<QgsGeometry> links;    ///< likewise; null for a point that is unreached

    // What a question may add.
    QVariantMap figures;             ///< for the summary
    std::vector<QgsGeometry> shapes; ///< for a layer of its own
    std::optional<Gaps> gaps;        ///< for the report's map
    bool boundMovesAllSites = false; ///< the existing ones too

    double area() const;
};

/// In the outputs' CRS.
struct StrayRoad {
    QgsGeometry line;
    double length = 0;
    bool isLink = false;
};

struct Outcome {
    Job job;                     ///< without its shapes
    std::vector<Answer> answers; ///< one for each count; none when the region failed
    QString failure;
    Wkb outline;
    QString frameName;
    int repaired = 0;
    int withoutArea = 0;
    NarrowHoles narrowHoles; ///< that SETBACK keeps sites from
    SmallParts smallParts;   ///< that MIN_AREA left out
    /// What the answers' trips lead to, in the regions' CRS; null without demand.
    std::shared_ptr<const std::vector<DemandPoint>> demand;
    std::vector<int> demandInRegion; ///< indices into `demand`, whether the region failed or not
    /// Of the region's demand, or else the length of its roads; 0 when it failed before that was known.
    double weight = 0;
    int strayCount = 0;
    double strayLength = 0;
    std::vector<StrayRoad> strays;    ///< when they are wanted
    std::vector<Polyline> strayLines; ///< for the report, in the regions' CRS

    bool failed() const { return answers.empty(); }
    bool onGround() const { return job.setting->ground.has_value(); }
    Unit unit() const { return job.setting->unit(); }
    Subject subject() const { return job.setting->subject(); }
    /// Frees what only the report needs.
    void dropReportShapes();
    /// What was wrong with the input of this region, as sentences.
    QStringList warnings() const;
};

/// Whatever goes wrong becomes the outcome's failure; only Cancelled is thrown.
Outcome solve(Job job, const Question& question, const Settings& settings, const Wanted& wanted,
              const Options& options);

} // namespace facilitycover::plugin
