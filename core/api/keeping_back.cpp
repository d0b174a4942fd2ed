#include "api/keeping_back.h"

#include "api/request_checks.h"
#include "api/solver.h"
#include "problem/setback.h"

namespace facilitycover {
namespace {

/// Two bounds that differ by this share prove the same.
constexpr double sameBound = 1e-6;

/// The search under the strict rules and the proof under the lenient ones, with one clock and one progress.
class TwoStages {
public:
    TwoStages(const RegionData& region, bool hasEdge, const Rules& rules, const Options& options)
        : run_(checked(options, rules)),
          rules_(withoutSetback(region, hasEdge && rules.placement == Placement::Inside, rules, run_)) {}

    const std::optional<Rules>& lenient() const { return rules_.lenient; }

    /// Where a proof follows, the search takes a share of the progress and of the time, and may prove
    /// nothing.
    std::vector<Cover> search(const Ask& ask, double share, bool proves) {
        share_ = lenient() ? share : 1;
        Options options = stage(0, share_);
        options.proveBound = options.proveBound && (proves || !lenient());
        if (options.progress)
            options.progress = [this](const Progress& progress) {
                run_.advance(progress.fraction);
                if (progress.radius > 0)
                    run_.announce(progress.count, progress.radius);
            };
        try {
            std::vector<Cover> covers = ask(rules_.strict, options);
            for (Cover& cover : covers)
                cover.barredCandidates = rules_.barredCandidates;
            return covers;
        } catch (const Error& error) {
            if (error.cause() != Error::Cause::Impossible)
                throw;
            throw Error(Error::Cause::NoRoom,
                        std::string(error.what()) + " Ground within the setback counts as excluded.");
        }
    }

    Options proof() { return stage(share_, 1); }
    void finish() { run_.advance(1); }

private:
    Options stage(double from, double to) {
        run_.beginStage(from, to);
        Options options = run_.options();
        if (options.timeLimit > 0)
            options.timeLimit = std::max(1e-9, to * options.timeLimit - run_.seconds());
        if (options.progress)
            options.progress = [this](const Progress& progress) { run_.advance(progress.fraction); };
        return options;
    }

    Run run_;
    PlainRules rules_;
    double share_ = 1;
};

/// Leaves only what is proved under both rules. The other cover has at least as many sites, unless the goal
/// is their number.
void weaken(Cover& cover, const Cover& other) {
    const double before = cover.goalBound.value_or(cover.bound);
    cover.bound = std::min(cover.bound, other.bound);
    if (cover.goalBound && other.goalBound)
        cover.goalBound = cover.goal == Goal::Served ? std::max(*cover.goalBound, *other.goalBound)
                                                     : std::min(*cover.goalBound, *other.goalBound);
    else
        cover.goalBound.reset();
    const bool holds = std::abs(cover.goalBound.value_or(cover.bound) - before) <= sameBound * before;
    cover.provedOptimal = cover.provedOptimal && holds;
    cover.worstIsAtItsBest = cover.worstIsAtItsBest && other.worstIsAtItsBest;
    cover.timedOut = cover.timedOut || other.timedOut;
}

} // namespace

std::vector<Cover> keepingBack(const Region& region, const Rules& rules, const Options& options,
                               const Ask& ask, std::optional<double> limit) {
    TwoStages stages(region.data(), true, rules, options);
    std::vector<Cover> covers = stages.search(ask, 0.85, false);
    if (const std::optional<Rules>& lenient = stages.lenient()) {
        Solver prover(region, *lenient, stages.proof());
        double bound = 0;
        // What more sites cannot beat, fewer cannot.
        for (int done = 0; done < sizeOf(covers); ++done) {
            Cover& cover = covers[covers.size() - 1 - done];
            prover.run().beginStage(1.0 * done / sizeOf(covers), (done + 1.0) / sizeOf(covers));
            const bool timedOut = cover.timedOut;
            cover.provedOptimal = false;
            if (limit)
                prover.proveFewest(cover, *limit, 1);
            prover.prove(cover, covers.size() > 1 ? 0.5 : 1);
            cover.bound = bound = std::max(bound, cover.bound);
            cover.timedOut = cover.timedOut || timedOut;
        }
    }
    stages.finish();
    return covers;
}

std::vector<Cover> keepingBack(const Study& study, const Rules& rules, const Options& options,
                               const Ask& ask) {
    TwoStages stages(study.ground().data(), study.scope().region.has_value(), rules, options);
    // Here a bound comes from the search itself.
    std::vector<Cover> covers = stages.search(ask, 0.5, true);
    if (const std::optional<Rules>& lenient = stages.lenient()) {
        const std::vector<Cover> others = ask(*lenient, stages.proof());
        for (Cover& cover : covers) {
            const int count = cover.newSiteCount();
            const auto match = std::find_if(others.begin(), others.end(), [&](const Cover& other) {
                return other.newSiteCount() >= count || other.goal == Goal::Share;
            });
            const bool isMatched = match != others.end();
            cover.provedFewest =
                cover.provedFewest && isMatched && match->provedFewest && match->newSiteCount() == count;
            weaken(cover, isMatched ? *match : placeFacilities(study, count, *lenient, stages.proof()));
        }
    }
    stages.finish();
    return covers;
}

} // namespace facilitycover
