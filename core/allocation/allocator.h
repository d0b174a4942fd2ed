#pragma once

#include "allocation/certifying.h"
#include "allocation/polishing.h"
#include "allocation/sampler.h"

namespace facilitycover {

struct Allocation {
    Spots sites;
    double loss = infinity;
    Certificate certificate;
};

/// Chooses sites for the least loss of a clientele, whatever the costs are. No table of all customers and all
/// places fits a city, so each round solves one of merged customers and of the places that promise most,
/// polishes its sites on all customers, and has its prices audited on all places. See docs/method.md.
///
/// Work is counted as the time of two cores together. What it learns carries over from one call to the next.
class Allocator {
public:
    /// No site is one of `taken`. There will be about `count` of them.
    Allocator(const Clientele& clientele, int count, Spots taken, Random random, Run& run);

    /// Starts from the given sites, and spends a share of one search's work.
    Allocation allocate(int count, Spots start, double share);

private:
    double size() const;
    double workFor(int count) const;
    double mostSearchWork() const;
    double stake() const { return all_.stakeAt(best_.loss); }
    double gap() const { return best_.loss - certificate_.loss; }
    bool isSettled() const;
    void search(Allowance& allowance);
    /// Finds good sites quickly, and which places promise most.
    void sketch(Allowance& allowance);
    /// Returns whether another round could do better.
    bool refine(bool mayDeepen, Allowance& allowance);
    Pricing priced(const Sample& sample, const Selection& known, double steps, Allowance& allowance);
    void adopt(const Sample& sample, const Selection& selection, double polishWork, Allowance& allowance);
    void audit(const Sample& sample, const Pricing& pricing, double work, Allowance& allowance);

    const Clientele& all_;
    const Spots taken_;
    Random random_;
    Run& run_;
    Sampler sampler_;
    const Polisher polisher_;

    Assignment best_;
    Certificate certificate_;
    std::vector<double> prices_; ///< for a unit of each customer, once a table has been priced
};

} // namespace facilitycover
