#include "output/layer_kinds.h"

#include "presentation/readable.h"
#include "solving/omissions.h"
#include "solving/wording.h"

namespace facilitycover::plugin {
namespace {

struct KindText {
    Q_DECLARE_TR_FUNCTIONS(LayerKinds)
};

QVariantMap positionValues(const std::optional<LonLat>& position) {
    return position
               ? QVariantMap{{QStringLiteral("lon"), position->lon}, {QStringLiteral("lat"), position->lat}}
               : QVariantMap();
}

QVariantMap serviceValues(const Outcome& outcome, const Service& service) {
    const Weights weights = Weights::of(service, outcome.job.region.maxDistance.has_value());
    return {{"unit", unitName(outcome.unit())},
            {"mean", weights.mean ? *weights.mean : QVariant()},
            {"weight", weights.all},
            {"served", weights.served ? *weights.served : QVariant()},
            {"unreached", weights.unreached}};
}

LayerKind withRowForEachSite(LayerKind kind, std::vector<QgsGeometry> Answer::*shapes) {
    kind.rowName = KindText::tr("Site");
    kind.idField = QStringLiteral("site_id");
    kind.columns = {{"radius"}, {"reach"}, {"area"}, {"existing", QMetaType::Int}, {"lon"}, {"lat"}};
    kind.serviceColumns = {{"load"}};
    kind.copies = LayerKind::Copies::Sites;
    kind.rows = [shapes](const Outcome&, const Answer& answer, int firstSiteId, const AddRow& add) {
        for (std::size_t k = 0; k < (answer.*shapes).size(); ++k) {
            const Site& site = answer.cover.sites[k];
            TableRow row{positionValues(answer.positions[k]), (answer.*shapes)[k], &site};
            if (row.geometry.isEmpty())
                continue; // A site that is nearest to no part of the region has no zone.
            row.values[QStringLiteral("site_id")] = firstSiteId + static_cast<int>(k);
            row.values[QStringLiteral("reach")] = site.reach;
            if (!answer.zoneAreas.empty())
                row.values[QStringLiteral("area")] = answer.zoneAreas[k];
            if (answer.service)
                row.values[QStringLiteral("load")] = answer.service->loads[k].weight;
            row.values[QStringLiteral("existing")] = site.existing ? 1 : 0;
            add(row);
        }
    };
    return kind;
}

} // namespace

LayerKind sitesLayer() {
    return withRowForEachSite({"sites", "OUTPUT", KindText::tr("Sites"),
                               KindText::tr("A point for every facility, new and existing."),
                               LayerRole::Sites, compat::WkbType::Point},
                              &Answer::sites);
}

LayerKind buffersLayer() {
    return withRowForEachSite(
        {"buffers", "BUFFERS", KindText::tr("Buffers"),
         KindText::tr("A disc around each facility. Together they contain what is served. By "
                      "road: the ground beside the roads that the facility serves."),
         LayerRole::Buffers, compat::WkbType::MultiPolygon},
        &Answer::buffers);
}

LayerKind zonesLayer() {
    return withRowForEachSite(
        {"zones", "ZONES", KindText::tr("Zones"),
         KindText::tr("The part of the region that is nearest to each facility, or by road to its roads."),
         LayerRole::Zones, compat::WkbType::MultiPolygon},
        &Answer::zones);
}

LayerKind worstLayer() {
    LayerKind kind{"worst",
                   "WORST",
                   KindText::tr("Worst-served point"),
                   KindText::tr("The point of each region that is farthest from a facility."),
                   LayerRole::Worst,
                   compat::WkbType::Point};
    kind.rowName = kind.label;
    kind.columns = {{"radius"}, {"lon"}, {"lat"}};
    kind.rows = [](const Outcome&, const Answer& answer, int, const AddRow& add) {
        add({positionValues(answer.worstPosition), answer.worst});
    };
    kind.caption = radiusCaption;
    return kind;
}

LayerKind gapsLayer() {
    LayerKind kind{
        "gaps",
        "GAPS",
        KindText::tr("Gaps"),
        KindText::tr("The parts of the region that lie beyond the greatest distance or time. By road: "
                     "the ground beside the roads that do."),
        LayerRole::Gaps,
        compat::WkbType::MultiPolygon};
    kind.rowName = KindText::tr("Gap");
    kind.idField = QStringLiteral("gap_id");
    kind.columns = {{"max_dist"}, {"area"}};
    kind.rows = [](const Outcome&, const Answer& answer, int, const AddRow& add) {
        for (std::size_t k = 0; answer.gaps && k < answer.shapes.size(); ++k)
            add(TableRow{{{"gap_id", static_cast<int>(k) + 1},
                          {"max_dist", answer.figures["max_dist"]},
                          {"area", answer.gaps->pieces[k].area}},
                         answer.shapes[k]});
    };
    kind.caption = [](const Outcome& outcome) { return KindText::tr("beyond %1").arg(limitText(outcome)); };
    return kind;
}

LayerKind summaryLayer() {
    LayerKind kind{"summary", "SUMMARY", KindText::tr("Summary"),
                   KindText::tr("A row for each region and count, with the figures and a proven bound, "
                                "or the cause of a failure.")};
    kind.columns = {{"radius"},
                    {"bound"},
                    {"gap_pct"},
                    {"status", QMetaType::QString},
                    {"message", QMetaType::QString},
                    {"existing", QMetaType::Int},
                    {"area"},
                    {"worst_x"},
                    {"worst_y"}};
    kind.serviceColumns = {{"unit", QMetaType::QString}, {"mean"}, {"weight"}, {"served"}, {"unreached"}};
    kind.rows = [](const Outcome& outcome, const Answer& answer, int, const AddRow& add) {
        const Cover& cover = answer.cover;
        QVariantMap values{
            {"bound", cover.bound},
            {"gap_pct", gapPercent(cover.radius, cover.bound)},
            {"status", "ok"},
            {"message",
             (outcome.warnings() + Omissions(outcome, answer).warnings() + answer.notes).join(' ')},
            {"existing", static_cast<int>(cover.sites.size()) - cover.newSiteCount()},
            {"area", answer.zoneAreas.empty() ? QVariant() : answer.area()},
            {"worst_x", answer.worst.asPoint().x()},
            {"worst_y", answer.worst.asPoint().y()}};
        if (answer.service)
            values.insert(serviceValues(outcome, *answer.service));
        values.insert(answer.figures);
        add({values, {}});
    };
    return kind;
}

} // namespace facilitycover::plugin
