#pragma once

#include "base/run.h"
#include "search/patch.h"
#include "search/term.h"

namespace facilitycover {

/// The corners of a patch's zones as terms, each once.
struct Survey {
    std::vector<Term> terms;
    std::vector<int> ends;     ///< of each zone's terms
    std::vector<double> peaks; ///< of each zone
    double peak = 0;           ///< the greatest distance of a corner, or 0 when all are below the floor
};

/// A surveyed patch from which another differs in a few sites.
struct Precedent {
    const Positions& sites;
    const PointTree& tree;
    const Survey& survey;
};

/// Makes surveys and counts the work of one task. Each thread needs its own.
class Surveyor {
public:
    Surveyor(const Problem& problem, Run& run) : problem_(problem), run_(run), finder_(problem.shape()) {}

    /// Surveys the first `zones` zones of the patch. A precedent must be of as many at least, in the same
    /// detail.
    void survey(const Patch& patch, int zones, const ZoneDetail& detail, Survey& result,
                const Precedent* precedent = nullptr);

    /// The radius that the zone of a site would need without it, roughly.
    double lossOf(const Patch& patch, const PointTree& tree, int site, double radius);

    const Problem& problem() const { return problem_; }
    Run& run() const { return run_; }

    double work() const;
    void charge(double work) { work_ += work; }
    /// Charges work that another surveyor has already reported.
    void chargeReported(double work);
    /// Passes new work on to the run's progress.
    void reportWork();

private:
    void surveyZones(const Patch& patch, const PointTree& tree, int first, int end, ZoneDetail detail,
                     Survey& result, const Survey* known = nullptr);
    bool markChanges(const Patch& patch, const Precedent& precedent);
    void thinCorners(const Vec3& site);
    void addTerms(const Patch& patch, const Corner& corner, double floor, std::vector<Term>& terms) const;

    const Problem& problem_;
    Run& run_;
    CornerFinder finder_;
    Cell cell_;
    std::vector<char> changed_; ///< for each site, whether its zone may differ from the precedent's
    PointTree tree_;
    std::vector<Corner> corners_;
    double work_ = 0;
    double reported_ = 0;
};

} // namespace facilitycover
