#pragma once

#include "base/run.h"
#include "search/patch.h"
#include "search/term.h"

namespace facilitycover {

/// The corners of a patch's zones as terms, each once.
struct Survey {
    std::vector<Term> terms;
    double peak = 0; ///< the greatest distance of a corner, or 0 when all are below the floor
};

/// Makes surveys and counts the work of one task. Each thread needs its own.
class Surveyor {
public:
    Surveyor(const Problem& problem, Run& run) : problem_(problem), run_(run), finder_(problem.shape()) {}

    /// Surveys the first `zones` zones of the patch.
    void survey(const Patch& patch, int zones, const ZoneDetail& detail, Survey& result);

    const Problem& problem() const { return problem_; }
    Run& run() const { return run_; }
    CornerFinder& finder() { return finder_; }

    double work() const;
    void charge(double work) { work_ += work; }
    /// Charges work that another surveyor has already reported.
    void chargeReported(double work);
    /// Passes new work on to the run's progress.
    void reportWork();

private:
    void surveyZones(const Patch& patch, const PointTree& tree, int first, int end, const ZoneDetail& detail,
                     Survey& result);
    void thinCorners(const Vec3& site);
    void addTerms(const Patch& patch, const Corner& corner, double floor, std::vector<Term>& terms) const;

    const Problem& problem_;
    Run& run_;
    CornerFinder finder_;
    PointTree tree_;
    std::vector<Corner> corners_;
    double work_ = 0;
    double reported_ = 0;
};

} // namespace facilitycover
