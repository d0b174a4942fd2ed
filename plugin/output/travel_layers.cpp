#include "output/layer_kinds.h"

#include <cmath>

namespace facilitycover::plugin {
namespace {

struct TravelLayerText {
    Q_DECLARE_TR_FUNCTIONS(LayerKinds)
};

/// Null where there is no site.
QVariantMap valuesOfSite(int site, int firstSiteId, double cost) {
    return site < 0 ? QVariantMap() : QVariantMap{{"site_id", firstSiteId + site}, {"cost", cost}};
}

LayerKind withRowForEachTrip(LayerKind kind, std::vector<QgsGeometry> Answer::*shapes) {
    kind.rowName = TravelLayerText::tr("Demand of site");
    kind.idField = QStringLiteral("site_id");
    kind.columns = {{"cost"}, {"leg"}};
    kind.copies = LayerKind::Copies::Demand;
    kind.needs = LayerKind::Needs::Demand;
    kind.rows = [shapes](const Outcome&, const Answer& answer, int firstSiteId, const AddRow& add) {
        for (std::size_t k = 0; answer.service && k < (answer.*shapes).size(); ++k) {
            const Trip& trip = answer.service->trips[k];
            TableRow row{valuesOfSite(trip.site, firstSiteId, trip.cost), (answer.*shapes)[k]};
            if (row.geometry.isNull())
                continue; // An unreached point has no link.
            row.values["leg"] = std::isfinite(trip.leg) ? QVariant(trip.leg) : QVariant();
            row.demand = trip.demand;
            add(row);
        }
    };
    return kind;
}

} // namespace

LayerKind assignedLayer() {
    return withRowForEachTrip(
        {"assigned", "ASSIGNED", TravelLayerText::tr("Assigned demand"),
         TravelLayerText::tr("With demand: each point with its attributes, its nearest facility and the cost "
                             "of the way there."),
         LayerRole::Assigned, compat::WkbType::Point},
        &Answer::assigned);
}

LayerKind linksLayer() {
    return withRowForEachTrip(
        {"links", "LINKS", TravelLayerText::tr("Links"),
         TravelLayerText::tr("With demand: a straight line from each point to its facility."),
         LayerRole::Links, compat::WkbType::LineString},
        &Answer::links);
}

LayerKind servedLayer() {
    LayerKind kind{"served",
                   "SERVED",
                   TravelLayerText::tr("Served roads"),
                   TravelLayerText::tr("By road: the region's roads, each with its nearest facility."),
                   LayerRole::Served,
                   compat::WkbType::LineString};
    kind.rowName = TravelLayerText::tr("Road of site");
    kind.idField = QStringLiteral("site_id");
    kind.columns = {{"cost"}, {"length"}};
    kind.needs = LayerKind::Needs::Roads;
    kind.rows = [](const Outcome&, const Answer& answer, int firstSiteId, const AddRow& add) {
        for (std::size_t k = 0; answer.service && k < answer.served.size(); ++k) {
            const ServedRoad& road = answer.service->roads[k];
            TableRow row{valuesOfSite(road.site, firstSiteId, road.cost), answer.served[k]};
            row.values["length"] = road.length;
            add(row);
        }
    };
    return kind;
}

LayerKind straysLayer() {
    LayerKind kind{"strays",
                   "STRAYS",
                   TravelLayerText::tr("Stray roads"),
                   TravelLayerText::tr("By road: the roads that are left out, because they cannot be driven "
                                       "to and from the rest."),
                   LayerRole::Strays,
                   compat::WkbType::LineString};
    kind.rowName = TravelLayerText::tr("Stray road");
    kind.idField = QStringLiteral("stray_id");
    kind.columns = {{"kind", QMetaType::QString}, {"length"}};
    kind.needs = LayerKind::Needs::Roads;
    kind.regionRows = [](const Outcome& outcome, const AddRow& add) {
        int id = 0;
        for (const StrayRoad& stray : outcome.strays)
            add({{{"stray_id", ++id}, {"kind", stray.isLink ? "link" : "piece"}, {"length", stray.length}},
                 stray.line});
    };
    kind.caption = [](const Outcome& outcome) {
        return readableCost(outcome.strayLength, outcome.job.setting->lengthUnit());
    };
    return kind;
}

} // namespace facilitycover::plugin
