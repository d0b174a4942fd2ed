#pragma once

#include "allocation/clientele.h"
#include "geometry/point_tree.h"

namespace facilitycover {

/// Moves sites to better places near them, which a table of merged customers and few places has missed. With
/// a limit, it prefers the shorter trips where as many are served.
class Polisher {
public:
    Polisher(const Clientele& clientele, const Spots& places);

    /// Each site stands for about `thinning` places.
    Assignment polished(Assignment now, double thinning, Random& random, Allowance& allowance) const;

private:
    using Neighbours = std::function<Spots(const Spot&)>;

    /// Returns whether it gained.
    bool shift(Assignment& now, const Neighbours& neighbours, Allowance& allowance) const;
    Assignment shifted(Assignment now, double thinning, Random& random, Allowance& allowance) const;
    double lossAt(double cost) const;
    double lossOf(const Assignment& assignment) const;

    const Clientele& all_;
    const Clientele fine_; ///< merged only where they are very many
    const Spots& places_;
    const PointTree tree_;
    const std::unique_ptr<Finder> finder_;
};

} // namespace facilitycover
