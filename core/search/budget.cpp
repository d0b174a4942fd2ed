#include "search/budget.h"

#include <array>
#include <cmath>

namespace facilitycover {
namespace {

/// Normal effort at some counts. Few sites have few layouts to try, and with many sites each has less to add.
constexpr std::array<double, 7> counts{1, 5, 20, 100, 1e3, 1e4, 1e5};
using Budget = std::array<double, counts.size()>;
constexpr Budget searching{2e4, 1.4e5, 7e5, 4.6e6, 1.7e7, 1.1e8, 8e8};
constexpr Budget choosing{4e4, 3e5, 1.1e6, 7.4e6, 3e7, 2e8, 1.4e9};

/// Interpolates on logarithmic scales.
double workAt(const Budget& budget, int count, Effort effort) {
    std::size_t k = 1;
    while (k + 1 < counts.size() && counts[k] < count)
        ++k;
    const double power = std::log(budget[k] / budget[k - 1]) / std::log(counts[k] / counts[k - 1]);
    const double normal = budget[k - 1] * std::pow(count / counts[k - 1], power);
    if (effort == Effort::Normal)
        return normal;
    return effort == Effort::Quick ? normal / 10 : normal * 9.5;
}

} // namespace

double searchWork(int count, Effort effort) {
    return workAt(searching, count, effort);
}

double choiceWork(int count, Effort effort) {
    return workAt(choosing, count, effort);
}

} // namespace facilitycover
