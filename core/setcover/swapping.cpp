#include "setcover/swapping.h"

#include <cstdint>

namespace facilitycover {
namespace {

using Score = std::int64_t;

class Swapper {
public:
    Swapper(const Family& sets, const Family& holders, std::vector<int>& chosen, std::vector<int>& urgency,
            Random& random)
        : sets_(sets), holders_(holders), chosen_(chosen), urgency_(urgency), random_(random),
          nobody_(sizeOf(chosen)), several_(nobody_ + 1), elements_(holders.size()),
          owners_(holders.size(), nobody_), losses_(chosen.size()), regained_(several_ + 1),
          touched_(several_ + 1), heldUntil_(chosen.size()), barredUntil_(sets.size()) {
        for (int element = 0; element < holders.size(); ++element)
            markUncovered(element);
        for (int slot = 0; slot < sizeOf(chosen); ++slot)
            enter(slot);
    }

    bool isCover() const { return uncovered_.empty(); }

    /// Returns the entries that it looked at.
    double step() {
        ++time_;
        const int target = uncovered_[random_.below(sizeOf(uncovered_))];
        const int idlest = idlestSlot();
        Swap best;
        double entries = 100;
        const Family::Members holders = holders_[target];
        constexpr int mostLooks = 1000;
        const int stride = 1 + holders.size() / mostLooks;
        for (int k = random_.below(stride); k < holders.size(); k += stride) {
            const int set = holders.first[k];
            if (barredUntil_[set] <= time_)
                consider(set, idlest, best);
            entries += sets_[set].size() + 10;
        }
        if (best.set >= 0) {
            leave(best.slot);
            barredUntil_[chosen_[best.slot]] = time_ + 2 + random_.below(2);
            chosen_[best.slot] = best.set;
            heldUntil_[best.slot] = sizeOf(chosen_) > 2 ? time_ + 2 : 0;
            enter(best.slot);
        }
        if (best.gain <= 0 && !uncovered_.empty())
            ++urgency_[uncovered_[random_.below(sizeOf(uncovered_))]];
        return entries;
    }

private:
    struct Element {
        int holders = 0; ///< among the chosen sets
        int slots = 0;   ///< the exclusive or of their slots, which names a lone holder
        int place = 0;   ///< in uncovered_
    };
    struct Swap {
        Score gain = std::numeric_limits<Score>::min();
        int set = -1;
        int slot = 0;
        int ties = 0;
    };

    int ownerOf(const Element& element) const {
        return element.holders == 1 ? element.slots : element.holders == 0 ? nobody_ : several_;
    }

    void markUncovered(int element) {
        elements_[element].place = sizeOf(uncovered_);
        uncovered_.push_back(element);
    }

    void enter(int slot) {
        for (const int index : sets_[chosen_[slot]]) {
            Element& element = elements_[index];
            if (element.holders == 0) {
                elements_[uncovered_.back()].place = element.place;
                uncovered_[element.place] = uncovered_.back();
                uncovered_.pop_back();
                losses_[slot] += urgency_[index];
            } else if (element.holders == 1) {
                losses_[element.slots] -= urgency_[index];
            }
            ++element.holders;
            element.slots ^= slot;
            owners_[index] = ownerOf(element);
        }
    }

    void leave(int slot) {
        for (const int index : sets_[chosen_[slot]]) {
            Element& element = elements_[index];
            element.slots ^= slot;
            if (--element.holders == 0)
                markUncovered(index);
            else if (element.holders == 1)
                losses_[element.slots] += urgency_[index];
            owners_[index] = ownerOf(element);
        }
        losses_[slot] = 0;
    }

    /// Of very many slots only a run is looked at.
    int idlestSlot() {
        constexpr int mostLooks = 256;
        const int count = sizeOf(chosen_);
        int best = -1;
        for (int k = 0, slot = random_.below(count); k < std::min(count, mostLooks); ++k) {
            if (heldUntil_[slot] <= time_ && (best < 0 || losses_[slot] < losses_[best]))
                best = slot;
            slot = slot + 1 == count ? 0 : slot + 1;
        }
        return best;
    }

    void consider(int set, int idlest, Swap& best) {
        // Owners cannot be foreseen, so they are listed without a branch. A head start keeps these off the
        // list.
        regained_[nobody_] = regained_[several_] = regained_[idlest] = 1;
        touched_[0] = idlest;
        int count = 1;
        for (const int index : sets_[set]) {
            const int owner = owners_[index];
            const Score before = regained_[owner];
            touched_[count] = owner;
            count += static_cast<int>(before == 0);
            regained_[owner] = before + urgency_[index];
        }
        --regained_[idlest];
        const Score gained = regained_[nobody_] - 1;
        for (int k = 0; k < count; ++k) {
            const int slot = touched_[k];
            const Score gain = gained - losses_[slot] + regained_[slot];
            regained_[slot] = 0;
            if (gain < best.gain || heldUntil_[slot] > time_)
                continue;
            const int ties = gain > best.gain ? 1 : best.ties + 1;
            if (ties == 1 || random_.below(ties) == 0)
                best = {gain, set, slot};
            best.ties = ties;
        }
    }

    const Family& sets_;
    const Family& holders_;
    std::vector<int>& chosen_;
    std::vector<int>& urgency_;
    Random& random_;
    const int nobody_; ///< two owners that are no slot
    const int several_;
    std::vector<Element> elements_;
    std::vector<int> owners_; ///< for each element, the slot that alone covers it
    std::vector<int> uncovered_;
    std::vector<Score> losses_; ///< the urgency that only each slot's set covers
    std::vector<Score> regained_;
    std::vector<int> touched_;
    std::vector<int> heldUntil_;
    std::vector<int> barredUntil_;
    int time_ = 0;
};

} // namespace

bool coverBySwapping(const Family& sets, const Family& holders, std::vector<int>& chosen,
                     std::vector<int>& urgency, Random& random, Allowance& allowance) {
    Swapper swapper(sets, holders, chosen, urgency, random);
    allowance.spend(0.5 + 0.02 * holders.size() + 0.0005 * sets.size());
    while (!swapper.isCover() && !allowance.isSpent())
        allowance.spend(0.003 * swapper.step());
    return swapper.isCover();
}

} // namespace facilitycover
