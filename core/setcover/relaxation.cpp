#include "setcover/relaxation.h"

#include "base/numbers.h"

#include <utility>

namespace facilitycover {

void improve(const Family& sets, Relaxation& relaxation, int steps, double pace, Allowance& allowance) {
    // Most sets are far from full, and need a look only now and then.
    constexpr int stepsPerFullSweep = 3;
    constexpr double nearlyFull = 0.95;
    std::vector<double>& weights = relaxation.weights;
    std::vector<double>& shares = relaxation.shares;
    std::vector<int> near;
    double entries = 0;
    // Within a step the weights may be negative, which stands for 0.
    const auto adjust = [&](int set) {
        double load = 0;
        int carriers = 0;
        for (const int element : sets[set]) {
            load += std::max(0.0, weights[element]);
            carriers += static_cast<int>(weights[element] > 0);
        }
        entries += sets[set].size() + 8;
        if (load <= 1 && shares[set] == 0)
            return load;
        const int spread = load > 1 ? carriers : (carriers + sets[set].size() + 1) / 2;
        const double change = std::max(-shares[set], (load - 1) / (pace * std::max(1, spread)));
        shares[set] += change;
        for (const int element : sets[set])
            weights[element] -= pace * change;
        entries += sets[set].size() + 8;
        return load;
    };

    std::vector<double> before;
    std::vector<double> lack(weights.size(), 1);
    for (int set = 0; set < sets.size(); ++set) {
        for (int k = 0; shares[set] > 0 && k < sets[set].size(); ++k)
            lack[sets[set].first[k]] -= shares[set];
    }
    for (int step = 0; step < steps && !allowance.isSpent(); ++step) {
        before = weights;
        for (int element = 0; element < sizeOf(weights); ++element)
            weights[element] += pace * lack[element];
        if (step % stepsPerFullSweep == 0) {
            near.clear();
            for (int set = 0; set < sets.size(); ++set) {
                if (adjust(set) > nearlyFull || shares[set] > 0)
                    near.push_back(set);
            }
        } else {
            std::for_each(near.begin(), near.end(), adjust);
        }
        for (int element = 0; element < sizeOf(weights); ++element) {
            lack[element] = (weights[element] - before[element]) / pace;
            weights[element] = std::max(0.0, weights[element]);
        }
        allowance.spend(0.0017 * (std::exchange(entries, 0) + 2.0 * sizeOf(weights)));
    }
}

std::vector<double> loadsOf(const Family& sets, const std::vector<double>& weights) {
    std::vector<double> loads(sets.size());
    for (int set = 0; set < sets.size(); ++set) {
        for (const int element : sets[set])
            loads[set] += weights[element];
    }
    return loads;
}

} // namespace facilitycover
