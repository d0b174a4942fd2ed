#include "median/pricing.h"

#include "median/swapper.h"

#include <numeric>

namespace facilitycover {
namespace {

constexpr double entryWork = 0.0006;
constexpr double lineWork = 0.008;

double earningsOf(Lines::Line column, const std::vector<float>& prices) {
    // Two sums, so that one addition need not wait for the last.
    double even = 0, odd = 0;
    const auto earning = [&](const Entry& entry) {
        return static_cast<double>(std::max(prices[entry.index], entry.loss)) - entry.loss;
    };
    const Entry* entry = column.begin();
    for (; column.end() - entry > 1; entry += 2) {
        even += earning(entry[0]);
        odd += earning(entry[1]);
    }
    return even + odd + (entry != column.end() ? earning(*entry) : 0);
}

/// A subgradient method with momentum. Each price moves on its own scale, and the steps shrink on a fixed
/// schedule, so far parts of a large table do not wait for each other.
class Ascent {
public:
    Ascent(const Table& table, int count, Allowance& allowance)
        : table_(table), count_(count), allowance_(allowance), earnings_(table.columns.size()),
          all_(table.columns.size()), pulls_(table.rows.size()), takers_(table.rows.size()) {
        std::iota(all_.begin(), all_.end(), 0);
        best_.bound = -infinity;
    }

    void start(const Selection& known, std::vector<float> prices) {
        const Swapper swapper(table_, known.columns);
        std::vector<double> worths(count_);
        for (int slot = 0; slot < count_; ++slot)
            worths[slot] = swapper.worthOf(slot);
        // A site's worth has no limit where it is the only one in reach.
        const double usual = worths[greatest(worths, count_ / 2 + 1).back()];
        const double rent = std::max(0.6 * usual, 0.02 * known.loss / count_);
        const bool isWarm = !prices.empty();
        prices.resize(table_.rows.size());
        for (int row = 0; row < table_.rows.size(); ++row) {
            const auto [first, second, slot, secondSlot] = swapper.standingOf(row);
            const double worth = slot < count_ ? worths[slot] : 0, span = second - first;
            const double dearest = std::min({known.loss, first + rent, 1.0 * table_.ceilings[row]});
            if (!isWarm)
                prices[row] = static_cast<float>(first + (worth > rent ? rent / worth : 1) * span);
            prices[row] = std::min(prices[row], roundedDown(dearest));
            scales_.push_back(static_cast<float>(
                std::min(dearest, first + span * (worth > 2 * rent ? 2 * rent / worth : 1))));
        }
        prices_ = std::move(prices);
        pace_ = isWarm ? 0.03 : 0.1;
    }

    Pricing run(double enough) {
        constexpr int fullEvery = 8;
        constexpr double lastPace = 0.0003;
        const double start = allowance_.spent(), work = allowance_.left();
        std::vector<double> shares(table_.columns.size()), sums(table_.rows.size());
        double samples = 0, sumCount = 0;
        std::vector<int> active;
        for (int step = 0; step == 0 || (best_.bound < enough && !allowance_.isSpent()); ++step) {
            const double done = work > 0 ? (allowance_.spent() - start) / work : 1;
            const bool isFull = step % fullEvery == 0 || step < 2 * fullEvery;
            evaluate(isFull ? all_ : active);
            if (isFull)
                active = contenders();
            if (done > 0.4) {
                for (const int column : richest_)
                    ++shares[column];
                ++samples;
            }
            if (done > 0.93) {
                std::transform(sums.begin(), sums.end(), prices_.begin(), sums.begin(), std::plus<>());
                ++sumCount;
            }
            move(pace_ * std::pow(lastPace / pace_, done));
        }
        // The mean of the last prices is free of their jitter.
        if (sumCount > 0) {
            for (int row = 0; row < table_.rows.size(); ++row)
                prices_[row] = std::min(table_.ceilings[row], static_cast<float>(sums[row] / sumCount));
            evaluate(all_);
        }
        for (const int column : best_.richest)
            ++shares[column];
        for (double& share : shares)
            share /= samples + 1;
        best_.shares = std::move(shares);
        return std::move(best_);
    }

private:
    /// Only a pass over all columns proves anything.
    void evaluate(const std::vector<int>& columns) {
        constexpr double leastTask = 1.5e5;
        double entries = 0;
        for (const int column : columns)
            entries += table_.columns[column].size();
        const int tasks = static_cast<int>(std::clamp(entries / leastTask, 1.0, 32.0));
        std::vector<double> earnings(columns.size());
        allowance_.run().forEach(tasks, [&](int task) {
            for (std::size_t k = columns.size() * task / tasks; k < columns.size() * (task + 1) / tasks; ++k)
                earnings[k] = earningsOf(table_.columns[columns[k]], prices_);
        });
        allowance_.spend(1 + entryWork * entries * (tasks > 1 ? 1 : 1.7) +
                         lineWork * (2 * sizeOf(columns) + table_.rows.size()));
        richest_ = greatest(earnings, count_);
        double bound = std::accumulate(prices_.begin(), prices_.end(), 0.0);
        for (int& column : richest_) {
            bound -= earnings[column];
            column = columns[column];
        }
        if (columns.size() < all_.size())
            return;
        earnings_ = std::move(earnings);
        if (bound > best_.bound)
            best_ = {prices_, earnings_, {}, earnings_[richest_.back()], bound, richest_};
    }

    /// The columns that may come to earn most within the next few steps.
    std::vector<int> contenders() const {
        const int count = std::max(4 * count_ + 50, sizeOf(all_) / 5);
        std::vector<int> columns = greatest(earnings_, std::min(count, sizeOf(all_)));
        std::sort(columns.begin(), columns.end());
        return columns;
    }

    /// A row that no rich column serves offers more, and one that several serve offers less.
    void move(double pace) {
        constexpr float momentum = 0.7F;
        for (const int column : richest_) {
            for (const auto& [row, loss] : table_.columns[column])
                takers_[row] += static_cast<int>(loss < prices_[row]);
            allowance_.spend(3 * entryWork * table_.columns[column].size());
        }
        const auto length = static_cast<float>(pace);
        for (int row = 0; row < table_.rows.size(); ++row) {
            const auto lack = static_cast<float>(1 - std::exchange(takers_[row], 0));
            // The constant keeps a pull that dies away from the slow numbers near 0.
            pulls_[row] = momentum * pulls_[row] + (1 - momentum) * lack + 1e-12F;
            prices_[row] = std::min(std::max(prices_[row] + length * scales_[row] * pulls_[row], 0.0F),
                                    table_.ceilings[row]);
        }
    }

    const Table& table_;
    const int count_;
    Allowance& allowance_;
    std::vector<double> earnings_; ///< at the last full pass
    std::vector<int> all_;
    std::vector<int> richest_;
    double pace_ = 0;
    Pricing best_;
    // For each row.
    std::vector<float> prices_;
    std::vector<float> scales_;
    std::vector<float> pulls_;
    std::vector<int> takers_;
};

} // namespace

Pricing findPrices(const Table& table, const Selection& known, std::vector<float> prices, double enough,
                   Allowance& allowance) {
    Ascent ascent(table, sizeOf(known.columns), allowance);
    ascent.start(known, std::move(prices));
    return ascent.run(enough);
}

std::vector<int> greatest(const std::vector<double>& values, int count) {
    std::vector<int> indices(values.size());
    std::iota(indices.begin(), indices.end(), 0);
    const auto isBefore = [&](int a, int b) {
        return values[a] != values[b] ? values[a] > values[b] : a < b;
    };
    std::nth_element(indices.begin(), indices.begin() + count - 1, indices.end(), isBefore);
    indices.resize(count);
    // The order that the selection leaves differs between standard libraries.
    std::sort(indices.begin(), indices.end() - 1);
    return indices;
}

} // namespace facilitycover
