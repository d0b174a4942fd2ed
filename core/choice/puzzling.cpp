#include "choice/puzzling.h"

#include "setcover/swapping.h"

#include <array>
#include <queue>

namespace facilitycover {
namespace {

/// Branching copies the sets at each level, and has no hope with more entries.
constexpr double mostEntriesToBranch = 1e6;
/// Swapping that is not told of the other's success wastes no more than this.
constexpr double longestSwapTurn = 1e5;

/// Drops the sets that are missed least.
void dropIdlest(Puzzle& puzzle, int count) {
    std::vector<int> holders(puzzle.holders.size());
    for (const int set : puzzle.chosen) {
        for (const int element : puzzle.sets[set])
            ++holders[element];
    }
    const auto gainOf = [&](int set) {
        const Family::Members members = puzzle.sets[set];
        return -std::count_if(members.begin(), members.end(),
                              [&](int element) { return holders[element] == 1; });
    };
    // A set's loss only grows as others go, so one that is still first after a fresh count is the idlest.
    std::priority_queue<std::pair<std::ptrdiff_t, int>> waiting;
    for (const int set : puzzle.chosen)
        waiting.emplace(gainOf(set), set);
    while (sizeOf(waiting) > count) {
        const auto [gain, set] = waiting.top();
        waiting.pop();
        if (gainOf(set) < gain) {
            waiting.emplace(gainOf(set), set);
            continue;
        }
        for (const int element : puzzle.sets[set])
            --holders[element];
    }
    for (puzzle.chosen.clear(); !waiting.empty(); waiting.pop())
        puzzle.chosen.push_back(waiting.top().second);
}

} // namespace

void Puzzler::resize(Puzzle& puzzle, int count) {
    if (sizeOf(puzzle.chosen) > count)
        dropIdlest(puzzle, count);
    std::vector<char> taken(puzzle.sets.size());
    for (const int set : puzzle.chosen)
        taken[set] = 1;
    while (sizeOf(puzzle.chosen) < std::min(count, puzzle.sets.size())) {
        int set = random_.below(puzzle.sets.size());
        while (taken[set] != 0)
            set = (set + 1) % puzzle.sets.size();
        taken[set] = 1;
        puzzle.chosen.push_back(set);
    }
}

Verdict Puzzler::solve(Puzzle& puzzle, int count, Hope hope, Allowance& allowance) {
    if (puzzle.isHopeless || (count == 0 && puzzle.holders.size() > 0))
        return Verdict::Impossible;
    resize(puzzle, count);
    if (puzzle.sets.size() <= count)
        return Verdict::Covered;

    struct Walk {
        std::vector<int> chosen;
        std::vector<int> urgency;
        Random random;
        bool covers = false;
    };
    std::array<Walk, 2> walks{Walk{puzzle.chosen, puzzle.urgency, Random(random_.next())},
                              Walk{puzzle.chosen, puzzle.urgency, Random(random_.next())}};
    const auto swap = [&](Walk& walk, Allowance& part) {
        return walk.covers =
                   coverBySwapping(puzzle.sets, puzzle.holders, walk.chosen, walk.urgency, walk.random, part);
    };
    const double entries = puzzle.sets.entries();
    double turn = hope == Hope::EasyCover ? infinity : 300 + 0.1 * entries;
    allowance.lend(turn, [&](Allowance& part) { return swap(walks[0], part); });

    // Each turn of branching starts afresh with twice the work. Between two, both walks may swap for a while.
    const double swapsPerBranch = entries > mostEntriesToBranch ? infinity
                                  : hope == Hope::Proof         ? 0
                                                                : count / 30.0;
    double swapsDue = entries > mostEntriesToBranch ? infinity : 0;
    Decision decision;
    while (!walks[0].covers && !walks[1].covers && decision.verdict == Verdict::Undecided &&
           !allowance.isSpent()) {
        const bool branches = swapsDue <= 0;
        turn *= branches ? 2 : 1;
        const double work = std::min(allowance.left(), branches ? turn : std::min(swapsDue, longestSwapTurn));
        swapsDue = branches ? swapsPerBranch * turn : swapsDue - work;
        std::array<Allowance, 2> parts{Allowance(work, allowance.run()), Allowance(work, allowance.run())};
        allowance.run().forEach(2, [&](int k) {
            // The simplex method should leave most of the work for branching.
            const Root root =
                work > 0.005 * puzzle.holders.size() * entries ? Root::Simplex : Root::Approximate;
            if (k == 1 && branches)
                decision = decideCover(puzzle.sets, count, root, parts[k]);
            else
                swap(walks[k], parts[k]);
        });
        allowance.spend(std::max(parts[0].spent(), parts[1].spent()));
    }
    Walk& walk = walks[walks[1].covers && !walks[0].covers ? 1 : 0];
    const bool branched = decision.verdict == Verdict::Covered && !walk.covers;
    puzzle.chosen = std::move(branched ? decision.chosen : walk.chosen);
    puzzle.urgency = std::move(walk.urgency);
    return walk.covers ? Verdict::Covered : decision.verdict;
}

} // namespace facilitycover
