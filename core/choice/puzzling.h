#pragma once

#include "choice/watch.h"
#include "setcover/branching.h"

namespace facilitycover {

/// Solves one puzzle after another. Swapping finds covers and branching shows that there is none; they run
/// side by side, in turns of ever more work.
class Puzzler {
public:
    explicit Puzzler(Random random) : random_(random) {}

    /// Whether a cover is expected, which decides how much of the work goes to branching: none, some or half.
    enum class Hope { EasyCover, Cover, Proof };

    /// Leaves at most `count` sets in Puzzle::chosen: a cover, or where the search for one ended.
    Verdict solve(Puzzle& puzzle, int count, Hope hope, Allowance& allowance);

private:
    void resize(Puzzle& puzzle, int count);

    Random random_;
};

} // namespace facilitycover
