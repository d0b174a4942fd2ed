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
        {{1, 4e4}, {5, 3e5}, {20, 1.1e6}, {100, 7.4e6}, {1e3, 3e7}, {1e4, 2e8}, {1e5, 1.4e9}}};
    std::size_t k = 1;
    while (k + 1 < knots.size() && knots[k].count < count)
        ++k;
    const Knot& low = knots[k - 1];
    const Knot& high = knots[k];
    const double normal = low.work * std::pow(count / low.count, std::log(high.work / low.work) /
                                                                     std::log(high.count / low.count));
    if (effort == Effort::Normal)
        return normal;
    return effort == Effort::Quick ? normal / 10 : normal * 9.5;
}

} // namespace facilitycover
