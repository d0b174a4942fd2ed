#include "candidates/witness_pool.h"

#include "geometry/geodesy.h"

#include <numeric>
#include <utility>

namespace facilitycover {

CandidateIndex::CandidateIndex(const Problem& problem, std::vector<Point> existingInLayer)
    : existing(problem.existing), existingPositions(std::move(existingInLayer)) {
    for (const Siting::Candidate& candidate : problem.siting.candidates())
        points.push_back(candidate.at);
    tree.build(points);
}

void WitnessPool::aimAt(double length, int most, Allowance& allowance) {
    length_ = length;
    stretch_ = problem_->region.stretchWithin(problem_->frame().toChord(1.01 * length));
    const std::vector<Witness> witnesses = std::exchange(witnesses_, {});
    const std::vector<int> urgency = std::exchange(urgency_, {});
    holders_ = Family(sizeOf(index_->points));

    // Of equally urgent ones, the latest stay.
    std::vector<int> order(witnesses.size());
    std::iota(order.rbegin(), order.rend(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return urgency[a] > urgency[b]; });
    order.resize(std::min(most, sizeOf(order)));
    std::sort(order.begin(), order.end());
    const std::vector<char> none(index_->points.size());
    for (const int k : order) {
        if (!allowance.isSpent() && addIfMissed(witnesses[k], none, allowance))
            urgency_.back() = 1 + urgency[k] / 2;
    }
}

bool WitnessPool::addIfMissed(const Witness& witness, const std::vector<char>& chosen, Allowance& allowance) {
    if (!reaching(index_->existing, witness, allowance).empty())
        return false;
    const std::vector<int> holders = reaching(index_->tree, witness, allowance);
    if (std::any_of(holders.begin(), holders.end(), [&](int candidate) { return chosen[candidate] != 0; }))
        return false;
    witnesses_.push_back(witness);
    urgency_.push_back(1);
    holders_.append(holders);
    return true;
}

/// The frame never understates a distance and overstates it by the stretch at most, so few need a geodesic.
std::vector<int> WitnessPool::reaching(const PointTree& sites, const Witness& witness,
                                       Allowance& allowance) const {
    const Frame& frame = problem_->frame();
    constexpr double rounding = 1e-9;
    const double length = length_ * (1 + rounding) + witness.slack;
    const double surely = square(frame.toChord(length));
    std::vector<int> found;
    sites.near(witness.at, square(frame.toChord(length * stretch_)),
               [&](int site, const Vec3& at, double squared) {
                   const bool doubtful = squared > surely && !frame.isPlane();
                   allowance.spend(doubtful ? 4 : 0.015);
                   if (!doubtful || geodesic(frame.toLonLat(witness.at), frame.toLonLat(at)).metres <= length)
                       found.push_back(site);
               });
    allowance.spend(0.5);
    return found;
}

} // namespace facilitycover
