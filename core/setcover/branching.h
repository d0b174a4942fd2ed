#pragma once

#include "setcover/family.h"

namespace facilitycover {

enum class Verdict { Covered, Impossible, Undecided };

struct Decision {
    Verdict verdict = Verdict::Undecided;
    std::vector<int> chosen; ///< for Covered: distinct sets, perhaps fewer than were allowed
};

/// How the first relaxation is solved. The simplex method is exact but slow. It suits a question that is
/// asked at the very optimum, where approximate weights fall just short.
enum class Root { Approximate, Simplex };

/// Decides by branch and bound whether `count` of the sets can cover all elements. Elements must be in rising
/// order. Undecided means that the allowance ran out.
Decision decideCover(const Family& sets, int count, Root root, Allowance& allowance);

} // namespace facilitycover
