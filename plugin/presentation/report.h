#pragma once

#include "presentation/cover_figures.h"
#include "presentation/headway.h"
#include "presentation/service_sketch.h"
#include "presentation/trip_profile.h"

#include <facilitycover/drawing.h>

#include <QCoreApplication>
#include <QString>
#include <QStringList>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace facilitycover {

/// What an existing site serves, without the new sites and with them.
struct LoadChange {
    std::optional<int> number; ///< empty when they leave it idle, and it is not among the region's sites
    QString name;
    double today = 0;
    double after = 0;
};

/// One row of the summary: a region with one cover, or with the reason why it has none.
struct ReportEntry {
    QString region;
    QString file;        ///< empty unless a folder is covered
    bool failed = false; ///< when set, only `region`, `file`, `message` and `lostWeight` are read
    QString message;
    double lostWeight = 0;  ///< of a region that failed, which counts as unserved
    bool continues = false; ///< the region of the entry before, with the next count

    Wkb shape;              ///< the region's polygons, valid or not; no bytes for no outline on the map
    std::optional<Crs> crs; ///< of `shape`, `cover` and `gaps`; empty in the plane
    Cover cover;            ///< its sites are numbered from 1
    bool boundMovesAllSites = false; ///< the existing ones too
    std::vector<double> zoneAreas;   ///< one for each site
    std::vector<std::optional<LonLat>>
        positions; ///< likewise, as in the layers; none to take them from `crs`
    std::optional<double> maxDistance;
    std::optional<double> targetShare; ///< of Goal::Share
    std::optional<Gaps> gaps;
    QStringList names;                    ///< one for each site, or none
    std::optional<PreparedGround> ground; ///< what is allowed and excluded, in `crs`

    std::optional<ServiceFigures> service; ///< with roads or demand
    std::vector<double> loads;             ///< one for each site, or none

    // Of several counts, only the last one's are shown. All may be left empty.
    ServiceSketch serviceSketch;
    std::vector<std::optional<double>> means; ///< of each site's trips
    TripProfile trips;
    std::optional<TodayFigures> today;
    TripProfile tripsToday;
    std::vector<LoadChange> loadChanges;
};

/// The run as a whole. All text is plain, and is escaped on the way out.
struct ReportRun {
    QString title;       ///< the algorithm's display name
    QString source;      ///< the name of the input layer or folder
    QString closingLine; ///< the outcome in plain words
    QStringList warnings;
    std::vector<std::pair<QString, QString>> settings; ///< each parameter's label and readable value
    QString command;                                   ///< the qgis_process command that repeats the run
};

/// A self-contained HTML page. Entries are reduced to what the page shows as they arrive, so thousands of
/// regions take little memory. Use it from one thread at a time.
class Report {
    Q_DECLARE_TR_FUNCTIONS(Report)

public:
    Report();
    ~Report();

    /// Consecutive entries for the same file and region, each with one more new site, make a curve of radius
    /// against count.
    void add(const ReportEntry& entry);

    /// Throws QgsProcessingException when the file cannot be written in full.
    void write(const QString& path, const ReportRun& run, const Headway& headway = unwatched) const;

private:
    struct Data;
    std::unique_ptr<Data> data_;
};

} // namespace facilitycover
