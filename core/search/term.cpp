#include "search/term.h"

namespace facilitycover {

double Term::wide(const Frame& frame, const Positions& at, TermValue& result) const {
    const Vec3& a = at[sites[0]];
    const Vec3& b = at[sites[1]];
    if (kind == Kind::FarPair) {
        result.pivot = frame.antipode(frame.toSurface((a + b) * 0.5));
        result.weights = {0.5, 0.5, 0};
        return squaredDistance(a, result.pivot);
    }
    const Vec3& c = at[sites[2]];
    flatTriple(a, b, c, result);
    const Vec3 up = unit(cross(b - a, c - a));
    const auto* const heaviest = std::max_element(result.weights.begin(), result.weights.end());
    const bool acute = *std::min_element(result.weights.begin(), result.weights.end()) > 0;
    if (acute) {
        result.pivot = frame.fromNormal(up);
    } else {
        const Vec3 middle = frame.toSurface(result.pivot);
        result.pivot = dot(up, frame.normal(a)) >= 0 ? middle : frame.antipode(middle);
    }
    return squaredDistance(at[sites[heaviest - result.weights.begin()]], result.pivot);
}

} // namespace facilitycover
