#pragma once

#include "choice/costs.h"

namespace facilitycover {

/// What a Finder holds. It is asked from the other kind.
enum class Sought { Sites, Customers };

/// Finds the spots of a list by their cost. Threads may share it.
class Finder {
public:
    Finder() = default;
    virtual ~Finder() = default;
    Finder(const Finder&) = delete;
    Finder& operator=(const Finder&) = delete;

    /// Sets `found` to those within a limit, each once and by its place in the list, and returns the work.
    /// From several spots at once, a cost is at most that from the nearest of them.
    virtual double near(const Spots& from, double limit, std::vector<Reach>& found) const = 0;
};

} // namespace facilitycover
