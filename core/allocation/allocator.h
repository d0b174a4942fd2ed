#pragma once

#include "allocation/certifying.h"
#include "allocation/polishing.h"
#include "median/pricing.h"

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

    /// Starts from the given sites, spends a share of one search's work, and stops at a loss of `enough`.
    Allocation allocate(int count, Spots start, double share, double enough = 0);

private:
    /// A table, with what its rows and columns are.
    struct Sample {
        Family groups;
        Clientele rows;
        Spots columns;
        std::vector<int> sites; ///< the columns of the best sites so far
        Table table;
        bool hasAllPlaces = false;
    };

    double workFor(int count) const;
    bool isSettled() const;
    std::optional<Sample> sampled(double entries, double work, Allowance& allowance);
    Spots columnsFor(double most) const;
    Pricing priced(const Sample& sample, const Selection& known, double steps, Allowance& allowance);
    static bool isShallow(const Sample& sample, const Pricing& pricing);
    void adopt(const Sample& sample, const Selection& selection, double work, Allowance& allowance);
    /// Finds good sites quickly, and which places promise most.
    void sketch(Allowance& allowance);
    /// Returns whether another round could do better.
    bool refine(Allowance& allowance);
    void audit(const Sample& sample, const Pricing& pricing, double work, Allowance& allowance);

    const Clientele& all_;
    const Spots taken_;
    Random random_;
    Run& run_;
    Places places_;
    std::unique_ptr<Finder> finder_; ///< of the places
    std::unique_ptr<Polisher> polisher_;

    Assignment best_;
    Certificate certificate_;
    double enough_ = 0;
    std::vector<double> prices_; ///< for a unit of each customer, once a table has been priced
    std::vector<double> depths_; ///< for each customer, what its row has been found to need
    std::vector<double> merits_; ///< for each place, its earnings at those prices
    Spots finds_;
};

} // namespace facilitycover
