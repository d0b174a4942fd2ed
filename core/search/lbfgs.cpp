#include "search/lbfgs.h"

#define FACILITYCOVER_KERNEL "search/lbfgs_kernel.h"
#include "base/lanes_dispatch.h"

namespace facilitycover {

void Lbfgs::begin(std::size_t size) {
    constexpr float firstScale = 0.1F;
    for (Vector* vector : {&nextGradient_, &direction_, &next_})
        vector->resize(size);
    history_.stored = 0;
    history_.scale = firstScale;
}

double Lbfgs::chooseDirection(const Vector& gradient) {
    return FACILITYCOVER_ON_LANES(directionOf)(history_, gradient, direction_);
}

void Lbfgs::advance(const Vector& x, double length) {
    FACILITYCOVER_ON_LANES(addScaled)(x, static_cast<float>(length), direction_, next_);
}

void Lbfgs::remember(const Vector& x, const Vector& gradient) {
    const auto product = FACILITYCOVER_ON_LANES(innerProduct);
    spare_.step.resize(x.size());
    spare_.change.resize(x.size());
    FACILITYCOVER_ON_LANES(addScaled)(next_, -1, x, spare_.step);
    FACILITYCOVER_ON_LANES(addScaled)(nextGradient_, -1, gradient, spare_.change);
    const float curvature = product(spare_.step, spare_.change);
    const float changed = product(spare_.change, spare_.change);
    // Smaller products are lost in rounding, and their inverses may overflow.
    constexpr float least = 1e-25F;
    if (std::min(curvature, changed) <= least || curvature <= 1e-7F * product(spare_.step, spare_.step))
        return;
    spare_.perCurvature = 1 / curvature;
    history_.scale = curvature / changed;
    std::swap(spare_, history_.pairs[history_.stored++ % memory]);
}

} // namespace facilitycover
