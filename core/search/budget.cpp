#include "search/budget.h"

#include <array>
#include <cmath>

namespace facilitycover {

double searchWork(int count, Effort effort) {
    struct Knot {
        double count;
        double work;
    };
    // Normal effort, interpolated on logarithmic scales. Few sites have few layouts to try, and with many
    // sites each has less to add.
    constexpr std::array<Knot, 7> knots{
        {{1, 5e4}, {5, 4e5}, {20, 2e6}, {100, 1.1e7}, {1e3, 4.8e7}, {1e4, 3e8}, {1e5, 2e9}}};
    std::size_t k = 1;
    while (k + 1 < knots.size() && knots[k].count < count)
        ++k;
    const Knot& low = knots[k - 1];
    const Knot& high = knots[k];
    const double normal = low.work * std::pow(count / low.count, std::log(high.work / low.work) /
                                                                     std::log(high.count / low.count));
    if (effort == Effort::Normal)
        return normal;
    return effort == Effort::Quick ? normal / 16 : normal * 8;
}

} // namespace facilitycover
