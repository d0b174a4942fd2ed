#pragma once

#include "crs/proj.h"

#include <facilitycover/types.h>

#include <functional>
#include <mutex>
#include <optional>
#include <vector>

namespace facilitycover {

/// A coordinate operation whose way back is the exact inverse of the way there. Safe to share between
/// threads.
class Operation {
public:
    /// Makes the steps, in order. A null one makes the operation unusable.
    using Recipe = std::function<std::vector<proj::Object>(PJ_CONTEXT*)>;

    /// `targetTurn` is the Crs::fullTurn() of the coordinates that come out.
    Operation(Recipe recipe, double targetTurn);
    /// From PROJ strings.
    Operation(const std::vector<std::string>& steps, double targetTurn, bool reversed = false);

    bool isUsable() const { return usable_; }
    /// Both are empty outside the operation's domain.
    std::optional<Point> forward(Point source) const;
    std::optional<Point> backward(Point target) const;

private:
    /// PROJ objects are not thread-safe, so each concurrent caller borrows one of these.
    struct Instance {
        proj::Context context = proj::newContext();
        std::vector<proj::Object> steps;
    };

    std::unique_ptr<Instance> borrow() const;
    void giveBack(std::unique_ptr<Instance> instance) const;
    std::optional<Point> apply(const Instance& instance, bool forwards, Point from) const;

    Recipe recipe_;
    double targetTurn_;
    bool reversed_ = false;
    bool usable_ = false;
    bool isIdentity_ = false; ///< as for a layer in WGS 84, which then needs neither PROJ nor the lock
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Instance>> idle_;
};

} // namespace facilitycover
