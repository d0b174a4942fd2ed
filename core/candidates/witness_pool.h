#pragma once

#include "geometry/point_tree.h"
#include "problem/problem.h"
#include "setcover/family.h"

namespace facilitycover {

/// The candidates and the existing sites of a problem, indexed.
struct CandidateIndex {
    CandidateIndex(const Problem& problem, std::vector<Point> existingInLayer);

    Positions points;
    PointTree tree;
    PointTree existing;
    std::vector<Point> existingPositions; ///< in the layer's coordinates
};

/// Witnesses of the region, and the candidates that reach each within a true length. It errs towards
/// reaching, so what cannot cover the witnesses cannot cover the region as drawn.
class WitnessPool {
public:
    struct Witness {
        Vec3 at;
        double slack = 0; ///< how far it may lie from the region, in the caller's units
    };

    WitnessPool(const Problem& problem, const CandidateIndex& index) : problem_(&problem), index_(&index) {}

    /// Starts on a new length, with the `most` witnesses that have been hardest to cover.
    void aimAt(double length, int most, Allowance& allowance);
    /// Adds a witness unless an existing site or a chosen candidate reaches it. `chosen` flags the
    /// candidates.
    bool addIfMissed(const Witness& witness, const std::vector<char>& chosen, Allowance& allowance);

    /// For each witness, the candidates that reach it.
    const Family& holders() const { return holders_; }
    /// For each witness, how hard it has been to cover.
    std::vector<int>& urgency() { return urgency_; }

private:
    std::vector<int> reaching(const PointTree& sites, const Witness& witness, Allowance& allowance) const;

    const Problem* problem_;
    const CandidateIndex* index_;
    double length_ = 0;
    double stretch_ = 1;
    std::vector<Witness> witnesses_;
    std::vector<int> urgency_;
    Family holders_;
};

} // namespace facilitycover
