#pragma once

#include "solving/job.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

/// The roads, demand and sites that answers had to leave out, for one region or for many.
class Omissions {
    Q_DECLARE_TR_FUNCTIONS(Omissions)

public:
    Omissions() = default;
    Omissions(const Outcome& outcome, const Answer& answer) { add(outcome, answer); }

    void add(const Outcome& outcome, const Answer& answer);
    /// As sentences.
    QStringList warnings() const;

private:
    Unit lengthUnit_ = Unit::Metres;
    bool isOfRadius_ = true; ///< the sites were chosen for it
    qint64 strays_ = 0;
    double strayLength_ = 0;
    qint64 unreachedPoints_ = 0;
    double unreached_ = 0; ///< their weight, or without demand a length of road
    int skippedCandidates_ = 0;
    int barredCandidates_ = 0;
    int strandedSites_ = 0;
    qint64 longLegs_ = 0;
};

} // namespace facilitycover::plugin
