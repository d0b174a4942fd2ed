#pragma once

#include "base/run.h"
#include "problem/problem.h"

namespace facilitycover {

/// P. D. Lebedev's method (Chelyab. Fiz.-Mat. Zh. 4(1), 2019): from jittered hexagonal starts, and later from
/// the perturbed best cover, move every site to the Chebyshev centre of its Dirichlet zone until none moves.
/// Given layouts with `count` new sites are iterated as well.
Layout lebedevCover(const Problem& problem, int count, const std::vector<Layout>& given, Random random,
                    Run& run);

} // namespace facilitycover
