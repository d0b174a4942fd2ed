#pragma once

#include "search/relax.h"

namespace facilitycover {

/// Grafts parts of other layouts onto a whole one. Strain adds up over the region, so where another layout
/// does better on an island or a peninsula, that gain can be had without its losses elsewhere.
///
/// `state` and the mates have been relaxed at the level, and `state` is so again afterwards. A graft is
/// kept only when it beats both of its parents, so that layouts do not all become the best one.
void splice(Surveyor& surveyor, Strained& state, const std::vector<const Strained*>& mates, Level level,
            double work, Random& random);

} // namespace facilitycover
