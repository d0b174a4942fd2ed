#include "crs/operation.h"

#include "geometry/geodesy.h"
#include "geometry/vec3.h"

#include <facilitycover/crs.h>

namespace facilitycover {
namespace {

/// In metres, or the target's like units. A miss below the first is the rounding of the coordinates, and a
/// point that leads back farther off than the second is one that a projection has folded onto its map.
constexpr double exactEnough = 5e-8;
constexpr double outsideDomain = 1000;
/// Each gains about four digits.
constexpr int maxCorrections = 4;

std::optional<Point> ifFinite(Point point) {
    return std::isfinite(point.x) && std::isfinite(point.y) ? std::optional(point) : std::nullopt;
}

} // namespace

Operation::Operation(Recipe recipe, double targetTurn) : recipe_(std::move(recipe)), targetTurn_(targetTurn) {
    std::unique_ptr<Instance> first = borrow();
    usable_ = std::find(first->steps.begin(), first->steps.end(), nullptr) == first->steps.end();
    giveBack(std::move(first));
}

Operation::Operation(const std::vector<std::string>& steps, double targetTurn, bool reversed)
    : Operation(
          [steps](PJ_CONTEXT* context) {
              std::vector<proj::Object> made;
              made.reserve(steps.size());
              for (const std::string& step : steps)
                  made.emplace_back(proj_create(context, step.c_str()));
              return made;
          },
          targetTurn) {
    reversed_ = reversed;
    isIdentity_ = steps == std::vector<std::string>{"+proj=noop"};
}

std::unique_ptr<Operation::Instance> Operation::borrow() const {
    std::unique_lock lock(mutex_);
    if (!idle_.empty()) {
        std::unique_ptr<Instance> instance = std::move(idle_.back());
        idle_.pop_back();
        return instance;
    }
    lock.unlock();
    auto instance = std::make_unique<Instance>();
    instance->steps = recipe_(instance->context.get());
    return instance;
}

void Operation::giveBack(std::unique_ptr<Instance> instance) const {
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(instance));
}

std::optional<Point> Operation::apply(const Instance& instance, bool forwards, Point from) const {
    forwards = forwards != reversed_;
    const int count = sizeOf(instance.steps);
    for (int k = 0; k < count && ifFinite(from); ++k) {
        PJ* step = instance.steps[forwards ? k : count - 1 - k].get();
        if (step == nullptr)
            return std::nullopt;
        proj_errno_reset(step);
        const PJ_XY to =
            proj_trans(step, forwards ? PJ_FWD : PJ_INV, proj_coord(from.x, from.y, 0, HUGE_VAL)).xy;
        from = {to.x, to.y};
    }
    return ifFinite(from);
}

std::optional<Point> Operation::forward(Point source) const {
    if (isIdentity_)
        return ifFinite(source);
    std::unique_ptr<Instance> instance = borrow();
    const std::optional<Point> target = apply(*instance, true, source);
    giveBack(std::move(instance));
    return target;
}

/// PROJ's inverse is off by millimetres where it drops a height or cuts a series short, so the aim is
/// corrected by what it misses.
std::optional<Point> Operation::backward(Point target) const {
    if (isIdentity_)
        return ifFinite(target);
    std::unique_ptr<Instance> instance = borrow();
    std::optional<Point> best;
    double leastMiss = outsideDomain;
    Point aim = target;
    for (int k = 0; k <= maxCorrections && leastMiss > exactEnough; ++k) {
        const std::optional<Point> source = apply(*instance, false, aim);
        const std::optional<Point> reached = source ? apply(*instance, true, *source) : std::nullopt;
        if (!reached)
            break;
        Point off{target.x - reached->x, target.y - reached->y};
        double miss = offsetBetween(target, *reached, targetTurn_);
        if (targetTurn_ > 0) {
            off.x = std::remainder(off.x, targetTurn_);
            miss *= 2 * pi * wgs84Radius / targetTurn_;
        }
        // A map may be drawn past its edge, from where the way back leads to another turn.
        if (k == 0 && targetTurn_ == 0 && miss >= outsideDomain && std::abs(off.y) < outsideDomain)
            best = source;
        if (!(miss < leastMiss))
            break;
        best = source;
        leastMiss = miss;
        aim = {aim.x + off.x, aim.y + off.y};
    }
    giveBack(std::move(instance));
    return best;
}

} // namespace facilitycover
