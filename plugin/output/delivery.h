#pragma once

#include "output/staging.h"
#include "output/target.h"

#include <vector>

namespace facilitycover::plugin {

/// Stores all of a run's outputs or none: until commit() succeeds, the earlier ones stay as they were.
class Delivery {
public:
    Delivery(QgsProcessingContext& context, RunLog& log) : context_(context), log_(log) {}

    /// Returns the layer's source as it will be.
    QString add(const OutputLayer& layer);
    /// Returns where to write a file that is no layer.
    QString draftOf(const QString& path);
    void commit();

private:
    Target& targetOf(const Location& location, bool appending);

    QgsProcessingContext& context_;
    RunLog& log_;
    std::vector<std::pair<Location, std::unique_ptr<Target>>> targets_;
    std::vector<std::unique_ptr<StagedFile>> files_;
};

} // namespace facilitycover::plugin
