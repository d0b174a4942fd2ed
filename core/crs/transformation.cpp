#include <facilitycover/transformation.h>

#include "crs/crs_data.h"

#include <algorithm>
#include <cmath>

namespace facilitycover {
namespace {

/// Coordinates on a sphere are WGS 84's by custom, and a CRS that names only a modern ellipsoid is as good.
bool mayDifferWidely(const CrsData& a, const CrsData& b) {
    const auto isModern = [](const CrsData& crs) {
        return crs.flattening == 0 || std::abs(crs.semiMajorAxis - 6378137) < 1;
    };
    return !isModern(a) || !isModern(b);
}

} // namespace

Transformation Transformation::best(const Crs& source, const Crs& target, const std::vector<Point>& inSource,
                                    const std::vector<Point>& inTarget) {
    LonLat place;
    for (const Point point : inSource) {
        if (const std::optional<Point> degrees = source.data().toOwnDegrees->forward(point)) {
            place = {degrees->x, degrees->y};
            break;
        }
    }
    const Catalogue& catalogue = source.data().operationsTo(target.data().definition, target.fullTurn());
    const Catalogue::Entry* chosen = nullptr;
    std::ptrdiff_t mostTaken = -1;
    for (const Catalogue::Entry* entry : catalogue.rankedFor(place)) {
        const std::shared_ptr<const Operation> operation = catalogue.operationOf(*entry);
        if (!operation->isUsable())
            continue;
        const std::ptrdiff_t taken =
            std::count_if(inSource.begin(), inSource.end(), [&](Point p) { return operation->forward(p); }) +
            std::count_if(inTarget.begin(), inTarget.end(), [&](Point p) { return operation->backward(p); });
        // Points that lie off a grid are no reason to give up all shifts.
        if (taken > mostTaken && !(entry->description.isGuess && mostTaken > 0)) {
            chosen = entry;
            mostTaken = taken;
        }
        if (!entry->usesGrid)
            break;
    }
    if (chosen == nullptr)
        throw Error(Error::Cause::BadCrs, "PROJ knows no way from " + source.name() + " to " + target.name() +
                                              ". Reproject one of the layers.");
    Description description = chosen->description;
    if (description.isGuess) {
        description.missingGrids = catalogue.gridsMissingAt(place);
        description.isGuess =
            !description.missingGrids.empty() || mayDifferWidely(source.data(), target.data());
    }
    return {source, target, catalogue.operationOf(*chosen), description};
}

Transformation Transformation::given(const Crs& source, const Crs& target, const std::string& pipeline,
                                     bool reversed) {
    auto operation = std::make_shared<Operation>(std::vector{pipeline}, target.fullTurn(), reversed);
    if (!operation->isUsable())
        throw Error(
            Error::Cause::BadArgument,
            "The transformation between " + source.name() + " and " + target.name() +
                " cannot be used. Install the grid files that it names, or choose another: " + pipeline);
    const CrsData& from = (reversed ? target : source).data();
    const CrsData& to = (reversed ? source : target).data();
    const Catalogue::Entry* known = from.operationsTo(to.definition, to.fullTurn).find(pipeline);
    Description description = known != nullptr ? known->description : Description{pipeline, -1, false, {}};
    description.isGuess = false;
    Transformation way(source, target, std::move(operation), description);
    way.given_ = (reversed ? "<" : ">") + pipeline;
    return way;
}

bool Transformation::operator==(const Transformation& other) const {
    return (operation_ == other.operation_ || (!given_.empty() && given_ == other.given_)) &&
           source_.data().definition == other.source_.data().definition &&
           target_.data().definition == other.target_.data().definition;
}

std::optional<Point> Transformation::forward(Point source) const {
    const std::optional<Point> from = withinGlobe(source, source_.fullTurn());
    return from ? operation_->forward(*from) : from;
}

std::optional<Point> Transformation::backward(Point target) const {
    const std::optional<Point> from = withinGlobe(target, target_.fullTurn());
    return from ? operation_->backward(*from) : from;
}

} // namespace facilitycover
