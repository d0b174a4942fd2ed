#pragma once

/// \file
/// Measures sites as they are written. It sees only the study and their coordinates, so the search may
/// approximate as it likes.

#include "roads/spread.h"
#include "travel/study_data.h"

namespace facilitycover {

/// A cost that is above a limit by no more than the rounding of its sum is within it.
inline double generous(double limit) {
    return limit * (1 + 1e-9) + 1e-12;
}

/// The links whose costs are needed.
std::vector<int> servedLinks(const StudyData& study, Detail detail);

/// Throws Error for a site that is unreached, unless it is on a stray road outside the region.
std::vector<Mooring> moorSites(const StudyData& study, const std::vector<Site>& sites);
/// Those that are reached, each labelled with its number.
std::vector<Source> sourcesOf(const StudyData& study, const std::vector<Mooring>& moorings);

struct Measurement {
    Cover cover; ///< with the radius, the worst point and the reaches
    Service service;
    bool servesEveryPiece = true;
};

Measurement measure(const StudyData& study, std::vector<Site> sites, std::optional<double> limit,
                    Detail detail, const std::function<bool()>& cancelled);

} // namespace facilitycover
