#pragma once

#include "allocation/clientele.h"
#include "median/pricing.h"

namespace facilitycover {

/// A table, with what its rows and columns are.
struct Sample {
    Family groups; ///< of customers, one for each row
    Clientele rows;
    Spots columns;
    std::vector<int> sites; ///< the columns of the sites that it was made for
    Table table;
    bool hasAllPlaces = false;

    bool isWhole() const { return hasAllPlaces && groups.size() == groups.elementCount(); }
    /// Whether a row ends before its price. That keeps the bound down, and hides good selections.
    bool isTooShallowFor(const Pricing& pricing) const;
};

/// Makes tables of a given size, from as many of the customers and places as fit, and learns what belongs in
/// them.
class Sampler {
public:
    Sampler(const Clientele& clientele, Places places);

    const Places& places() const { return places_; }
    const Finder& finder() const { return *finder_; }

    /// With about so many entries, whose rows take about so much work to find. Empty if the time runs out.
    std::optional<Sample> sample(const Assignment& now, double entries, double work,
                                 Allowance& allowance) const;

    /// Later tables list at least the places within this cost of the customer.
    void deepen(int customer, double depth) { depths_[customer] = std::max(depths_[customer], depth); }
    /// They favour the places that earn most,
    void favour(std::vector<double> earnings) { merits_ = std::move(earnings); }
    /// and hold these sites too.
    void include(const Spots& sites) { finds_.insert(finds_.end(), sites.begin(), sites.end()); }

private:
    Spots columnsFor(const Spots& sites, double most) const;

    const Clientele& all_;
    const Places places_;
    const std::unique_ptr<Finder> finder_;
    std::vector<double> depths_;
    std::vector<double> merits_;
    Spots finds_;
};

} // namespace facilitycover
