#pragma once

/// \file
/// One region's way from its input to results that are ready to be written.

#include "solving/layer_setting.h"

#include <facilitycover/drawing.h>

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
    QStringList layers; ///< by their names in a GeoPackage
    bool outline = false;
};

/// A cover with its geometries in the outputs' CRS. The vectors have an element for each site; those of
/// shapes that are not wanted are empty.
struct Answer {
    Cover cover;
    std::vector<double> zoneAreas;
    std::vector<std::optional<LonLat>> positions;
    std::optional<LonLat> worstPosition;

    std::vector<QgsGeometry> sites;
    std::vector<QgsGeometry> buffers;
    std::vector<QgsGeometry> zones;
    QgsGeometry worst;
    QStringList notes; ///< what is worth knowing beyond the figures

    // What a question may add.
    QVariantMap figures;             ///< for the summary
    std::vector<QgsGeometry> shapes; ///< for a layer of its own
    std::optional<Gaps> gaps;        ///< for the report's map

    double area() const;
};

struct Outcome {
    Job job;                     ///< without its shapes
    std::vector<Answer> answers; ///< one for each count; none when the region failed
    QString failure;
    Wkb outline;
    QString frameName;
    int repaired = 0;
    int withoutArea = 0;

    bool failed() const { return answers.empty(); }
    bool onGround() const { return job.setting->ground.has_value(); }
    /// What was wrong with the input of this region, as sentences.
    QStringList warnings() const;
};

/// Whatever goes wrong becomes the outcome's failure; only Cancelled is thrown.
Outcome solve(Job job, const Question& question, const Settings& settings, const Wanted& wanted,
              const Options& options);

} // namespace facilitycover::plugin
