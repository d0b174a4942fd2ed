#include "search/budget.h"

#include <cmath>

namespace facilitycover {
namespace {

/// Normal effort. Few sites have few layouts to try, and with many sites each has less to add.
constexpr Budget searching{2e4, 1.4e5, 9e5, 6.2e6, 1.8e7, 1.1e8, 8e8};
constexpr Budget choosing{4e4, 3e5, 1.1e6, 7.4e6, 3e7, 2e8, 1.4e9};

double shareOf(Effort effort) {
    if (effort == Effort::Normal)
        return 1;
    return effort == Effort::Quick ? 0.1 : 9.5;
}

} // namespace

double workAt(const Budget& budget, int count) {
    std::size_t k = 1;
    while (k + 1 < budgetCounts.size() && budgetCounts[k] < count)
        ++k;
    const double along =
        std::log(count / budgetCounts[k - 1]) / std::log(budgetCounts[k] / budgetCounts[k - 1]);
    return budget[k - 1] * std::pow(budget[k] / budget[k - 1], along);
}

double searchWork(int count, Effort effort) {
    return workAt(searching, count) * shareOf(effort);
}

double choiceWork(int count, Effort effort) {
    return workAt(choosing, count) * shareOf(effort);
}

} // namespace facilitycover
