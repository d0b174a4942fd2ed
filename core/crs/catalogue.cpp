#include "crs/catalogue.h"

#include "geometry/vec3.h"

#include <tuple>

namespace facilitycover {
namespace {

void appendTo(std::string& list, const char* separator, const std::string& item) {
    if (!item.empty())
        list += (list.empty() ? "" : separator) + item;
}

/// The names of the steps that change the datum.
std::string datumShiftsOf(PJ_CONTEXT* context, const PJ* operation) {
    const PJ_TYPE type = proj_get_type(operation);
    const std::string name = proj::textOf(proj_get_name(operation));
    if (type != PJ_TYPE_CONCATENATED_OPERATION)
        return type == PJ_TYPE_CONVERSION || name.rfind("Null ", 0) == 0 ? "" : name;
    std::string names;
    for (int k = 0; k < proj_concatoperation_get_step_count(context, operation); ++k) {
        if (const proj::Object step{proj_concatoperation_get_step(context, operation, k)})
            appendTo(names, " + ", datumShiftsOf(context, step.get()));
    }
    return names;
}

Catalogue::Entry entryOf(PJ_CONTEXT* context, const PJ* operation) {
    Catalogue::Entry entry;
    entry.description.name = datumShiftsOf(context, operation);
    entry.description.accuracy = proj_coordoperation_get_accuracy(context, operation);
    entry.description.isGuess = proj_coordoperation_has_ballpark_transformation(context, operation) != 0;
    if (const proj::Object eastingFirst{proj_normalize_for_visualization(context, operation)})
        entry.pipeline = proj::textOf(proj_as_proj_string(context, eastingFirst.get(), PJ_PROJ_5, nullptr));
    for (int k = 0; k < proj_coordoperation_get_grid_used_count(context, operation); ++k) {
        const char* file = nullptr;
        int available = 0;
        proj_coordoperation_get_grid_used(context, operation, k, &file, nullptr, nullptr, nullptr, nullptr,
                                          nullptr, &available);
        entry.usesGrid = true;
        if (available == 0)
            appendTo(entry.description.missingGrids, ", ", proj::textOf(file));
    }
    LonLat low, high;
    const char* area = nullptr;
    constexpr double unknown = -1000;
    if (proj_get_area_of_use(context, operation, &low.lon, &low.lat, &high.lon, &high.lat, &area) != 0 &&
        low.lon != unknown) {
        entry.southWest = low;
        entry.northEast = high;
        entry.offshore = proj::textOf(area).find("- offshore") != std::string::npos;
    }
    return entry;
}

} // namespace

bool Catalogue::Entry::isFor(LonLat place) const {
    const double lon = std::remainder(place.lon, 360);
    const bool pastWest = lon >= southWest.lon;
    const bool beforeEast = lon <= northEast.lon;
    return place.lat >= southWest.lat && place.lat <= northEast.lat &&
           (southWest.lon <= northEast.lon ? pastWest && beforeEast : pastWest || beforeEast);
}

Catalogue::Catalogue(std::string source, std::string target, double targetTurn)
    : source_(std::move(source)), target_(std::move(target)), targetTurn_(targetTurn), entries_(list(true)),
      operations_(entries_.size()) {}

std::vector<Catalogue::Entry> Catalogue::list(bool installed) const {
    const proj::Context own = proj::newContext();
    PJ_CONTEXT* context = own.get();
    const proj::Owned<PJ_OPERATION_FACTORY_CONTEXT> factory(
        proj_create_operation_factory_context(context, nullptr));
    proj_operation_factory_context_set_spatial_criterion(context, factory.get(),
                                                         PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_grid_availability_use(
        context, factory.get(),
        installed ? PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID
                  : PROJ_GRID_AVAILABILITY_IGNORED);

    std::vector<Entry> entries;
    const auto addBetween = [&](const proj::Object& from, const proj::Object& to) {
        const proj::Owned<PJ_OBJ_LIST> found(
            proj_create_operations(context, from.get(), to.get(), factory.get()));
        for (int k = 0; found && k < proj_list_get_count(found.get()); ++k) {
            Entry entry = entryOf(context, proj::Object(proj_list_get(context, found.get(), k)).get());
            if (!entry.pipeline.empty() && entry.description.missingGrids.empty() == installed)
                entries.push_back(std::move(entry));
        }
    };
    const proj::Object from = proj::readCrs(context, source_);
    const proj::Object to = proj::readCrs(context, target_);
    addBetween(from, to);
    // A grid that is part of a CRS's definition leaves PROJ no other way, even where it is missing or ends.
    if (installed && std::all_of(entries.begin(), entries.end(), [](const Entry& e) { return e.usesGrid; }))
        addBetween(proj::unbound(context, from.get()), proj::unbound(context, to.get()));
    return entries;
}

std::vector<const Catalogue::Entry*> Catalogue::rankedFor(LonLat place) const {
    std::vector<const Entry*> ranked;
    ranked.reserve(entries_.size());
    for (const Entry& entry : entries_)
        ranked.push_back(&entry);
    // Just outside its area of use, a known shift is still far better than none.
    const auto rankOf = [&](const Entry* entry) {
        const bool fits = entry->isFor(place);
        const double accuracy = entry->description.accuracy;
        return std::tuple(entry->description.isGuess, !fits, entry->offshore,
                          fits && accuracy >= 0 ? accuracy : infinity);
    };
    std::stable_sort(ranked.begin(), ranked.end(),
                     [&](const Entry* a, const Entry* b) { return rankOf(a) < rankOf(b); });
    return ranked;
}

const Catalogue::Entry* Catalogue::find(const std::string& pipeline) const {
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.pipeline == pipeline; });
    return found != entries_.end() ? &*found : nullptr;
}

std::string Catalogue::gridsMissingAt(LonLat place) const {
    const std::lock_guard lock(mutex_);
    if (!notInstalled_)
        notInstalled_ = list(false);
    for (const Entry& entry : *notInstalled_) {
        if (entry.isFor(place))
            return entry.description.missingGrids;
    }
    return {};
}

std::shared_ptr<const Operation> Catalogue::operationOf(const Entry& entry) const {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<const Operation>& operation = operations_[&entry - entries_.data()];
    if (!operation)
        operation = std::make_shared<Operation>(std::vector{entry.pipeline}, targetTurn_);
    return operation;
}

} // namespace facilitycover
