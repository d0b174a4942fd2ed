#pragma once

/// \file
/// Says in plain words what was found.

#include "solving/demand_ledger.h"
#include "solving/omissions.h"
#include "solving/question.h"
#include "support/run_log.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

/// Logs outcomes as they arrive, and sums them up.
class Narrator {
    Q_DECLARE_TR_FUNCTIONS(Narrator)

public:
    /// With `oneRegion` the log goes into detail.
    Narrator(Question& question, bool oneRegion, RunLog& log);

    void add(const Outcome& outcome);
    /// Logs the warnings that count over all regions. The totals are of more than were added when a run was
    /// resumed.
    void finish(const Totals& totals, const Settings& settings);

    const Totals& totals() const { return totals_; }

    /// Throws QgsProcessingException when not one region was covered.
    void requireCover(const Totals& totals) const;
    QString closingLine(const Totals& totals) const;

private:
    Question& question_;
    bool oneRegion_;
    RunLog& log_;
    Totals totals_;
    QString verdict_;
    Omissions omissions_;
    DemandLedger ledger_;
    int repaired_ = 0;
    int withoutArea_ = 0;
    SmallParts smallParts_; ///< without a share
    NarrowHoles narrowHoles_;
    bool onGround_ = true;
    int withSpecks_ = 0;
    Specks worstSpecks_;
    QString regionOfSpecks_;
    int timedOut_ = 0;
    int remoteParts_ = 0;
    int unimproved_ = 0;
};

} // namespace facilitycover::plugin
