#pragma once

/// \file
/// The operations that PROJ's database has between two CRSs.

#include "crs/operation.h"

#include <facilitycover/transformation.h>

namespace facilitycover {

class Catalogue {
public:
    struct Entry {
        Transformation::Description description;
        std::string pipeline;
        bool usesGrid = false;
        bool offshore = false;
        LonLat southWest{-180, -90}; ///< of its area of use
        LonLat northEast{180, 90};

        bool isFor(LonLat place) const;
    };

    /// Takes the CRSs' definitions. Slow, so each Crs keeps those that it was asked for.
    Catalogue(std::string source, std::string target, double targetTurn);

    /// Those that are installed. The most accurate for the place come first, then those for other places.
    std::vector<const Entry*> rankedFor(LonLat place) const;
    /// Null when there is none with this PROJ string.
    const Entry* find(const std::string& pipeline) const;
    /// The files that the first operation for the place lacks, of those that are not installed.
    std::string gridsMissingAt(LonLat place) const;
    std::shared_ptr<const Operation> operationOf(const Entry& entry) const;

    /// What `use` makes of the best operation for the place that gives a result.
    template <class Use>
    std::optional<Point> firstResult(LonLat place, const Use& use) const {
        for (const Entry* entry : rankedFor(place)) {
            if (const std::optional<Point> result = use(*operationOf(*entry)); result || !entry->usesGrid)
                return result;
        }
        return std::nullopt;
    }

private:
    std::vector<Entry> list(bool installed) const;

    std::string source_;
    std::string target_;
    double targetTurn_;
    std::vector<Entry> entries_;
    mutable std::mutex mutex_;
    mutable std::vector<std::shared_ptr<const Operation>> operations_; ///< made on demand
    mutable std::optional<std::vector<Entry>> notInstalled_;           ///< likewise
};

} // namespace facilitycover
