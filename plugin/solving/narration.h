#pragma once

/// \file
/// Says in plain words what was found.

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
    /// Logs the warnings that count over all regions.
    void finish();

    const Totals& totals() const { return totals_; }

    /// Throws QgsProcessingException when not one region was covered.
    void requireCover(const Totals& totals) const;
    QString closingLine(const Totals& totals) const;

private:
    void addService(const Outcome& outcome, const Answer& answer);

    Question& question_;
    bool oneRegion_;
    RunLog& log_;
    Totals totals_;
    QString verdict_;
    Omissions omissions_;
    std::vector<bool> demandInRegions_; ///< not kept for a folder, which may be resumed
    int repaired_ = 0;
    int withoutArea_ = 0;
    int timedOut_ = 0;
    int remoteParts_ = 0;
    int unimproved_ = 0;
};

} // namespace facilitycover::plugin
