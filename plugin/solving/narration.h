#pragma once

/// \file
/// Says in plain words what was found.

#include "solving/job.h"
#include "support/run_log.h"

#include <QCoreApplication>
#include <QVariantMap>

namespace facilitycover::plugin {

/// What is worth knowing about an answer beyond its figures, as sentences.
QStringList notesOn(const Outcome& outcome, const Answer& answer, Question question);

/// What was wrong with the input of this region, as sentences.
QStringList warningsOn(const Outcome& outcome);

/// The figures of a whole run. Of several counts for one region, the last stands for it.
struct Totals {
    int covered = 0;
    int failed = 0;
    qlonglong newSites = 0;
    double radius = 0;
    double bound = 0;
    bool onGround = true;
    QString firstFailure;

    /// Counts a region that was covered.
    void add(int regionSites, double regionRadius, double regionBound);
    /// RADIUS, SITE_COUNT, LOWER_BOUND and FAILED.
    QVariantMap results() const;
};

/// Logs outcomes as they arrive, and sums them up.
class Narrator {
    Q_DECLARE_TR_FUNCTIONS(Narrator)

public:
    /// With `oneRegion` the log goes into detail.
    Narrator(const Settings& settings, bool oneRegion, RunLog& log);

    void add(const Outcome& outcome);
    /// Logs the warnings that count over all regions.
    void finish();

    const Totals& totals() const { return totals_; }
    /// Of the area of all regions; empty unless gaps were measured.
    std::optional<double> coveredPercent() const;

    /// Throws QgsProcessingException when not one region was covered.
    void requireCover(const Totals& totals) const;
    QString closingLine(const Totals& totals) const;

private:
    void describe(const Outcome& outcome);
    QString verdict(const Outcome& outcome) const;

    Question question_;
    bool oneRegion_;
    RunLog& log_;
    Totals totals_;
    QString verdict_;
    int repaired_ = 0;
    int withoutArea_ = 0;
    int timedOut_ = 0;
    int remoteParts_ = 0;
    int unimproved_ = 0;
    double assessedArea_ = 0;
    double coveredArea_ = 0;
};

} // namespace facilitycover::plugin
