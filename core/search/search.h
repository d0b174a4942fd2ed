#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

struct Searched {
    Layout layout;
    double work = 0;
};

/// The default method: many relaxed starts, then basin hopping on the best of them, with the most promising
/// layouts polished. The result is never worse than the given layouts, and the search stops early at a radius
/// of `goal`. See docs/method.md.
Searched searchCover(const Problem& problem, int count, double work, const std::vector<Layout>& given,
                     double goal, Random random, Run& run);

} // namespace facilitycover
