#include "output/reporting.h"

#include "solving/question.h"

#include <qgsvectorlayerutils.h>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

QString textAt(const QgsFeature& feature, int column) {
    const QVariant value = feature.attribute(column);
    return value.isNull() ? QString() : value.toString();
}

bool tellsApart(const RuleLayer& layer, int column) {
    constexpr std::size_t mostLookedAt = 100;
    QSet<QString> seen;
    for (std::size_t k = 0; k < std::min(layer.features.size(), mostLookedAt); ++k) {
        const QString text = textAt(layer.features[k], column);
        if (text.isEmpty())
            continue;
        if (seen.contains(text) ||
            std::none_of(text.begin(), text.end(), [](QChar c) { return c.isLetter(); }))
            return false;
        seen << text;
    }
    return !seen.isEmpty() && static_cast<int>(layer.fields.at(column).type()) == QMetaType::QString;
}

class SiteNames {
public:
    SiteNames(const std::optional<RuleLayer>& layer, SiteRules::Features features)
        : layer_(layer), features_(std::move(features)), column_(features_ ? nameColumnOf(layer) : -1) {}

    QString of(int source) const {
        return column_ < 0 || source < 0 || !layer_
                   ? QString()
                   : textAt(layer_->features[features_->at(static_cast<std::size_t>(source))], column_);
    }

private:
    const std::optional<RuleLayer>& layer_;
    SiteRules::Features features_;
    int column_;
};

ServiceFigures figuresOf(const Service& service, const Outcome& outcome) {
    const Weights weights = Weights::of(service, outcome.job.region.maxDistance.has_value());
    return {outcome.job.setting->roads.has_value(),
            outcome.subject() == Subject::Demand,
            outcome.unit() == Unit::Minutes,
            weights.all,
            weights.unreached,
            weights.served,
            weights.mean};
}

double weightOf(const Trip& trip, const Outcome& outcome) {
    return outcome.demand->at(static_cast<std::size_t>(trip.demand)).weight;
}

TripProfile profileOf(const Service& service, const Outcome& outcome) {
    TripProfile profile;
    for (const Trip& trip : service.trips)
        if (trip.site >= 0)
            profile.add(trip.cost, weightOf(trip, outcome));
    return profile;
}

std::vector<std::optional<double>> meansOfSites(const Service& service, const Outcome& outcome) {
    std::vector<double> weights(service.loads.size()), totals(service.loads.size());
    for (const Trip& trip : service.trips) {
        if (trip.site < 0)
            continue;
        weights.at(static_cast<std::size_t>(trip.site)) += weightOf(trip, outcome);
        totals.at(static_cast<std::size_t>(trip.site)) += weightOf(trip, outcome) * trip.cost;
    }
    std::vector<std::optional<double>> means;
    for (std::size_t k = 0; k < weights.size(); ++k)
        means.push_back(weights[k] > 0 ? std::optional(totals[k] / weights[k]) : std::nullopt);
    return means;
}

void describeToday(ReportEntry& entry, const Outcome& outcome, const Service& service, const Today& today,
                   const SiteNames& names) {
    TodayFigures& figures =
        entry.today.emplace(TodayFigures{figuresOf(today.service, outcome), today.radius});
    entry.tripsToday = profileOf(today.service, outcome);
    const std::vector<Site>& sites = entry.cover.sites;
    // The existing sites come first and so win ties: a trip to a new one is shorter than today's.
    for (const Trip& trip : service.trips)
        if (trip.site >= 0 && !sites.at(static_cast<std::size_t>(trip.site)).existing)
            figures.nearer += weightOf(trip, outcome);

    std::size_t site = 0;
    for (std::size_t source = 0; source < today.service.loads.size(); ++source) {
        const Service::Load& load = today.service.loads[source];
        const bool isKept =
            site < sites.size() && sites[site].existing && sites[site].source == static_cast<int>(source);
        if (!isKept && !load.serves)
            continue;
        LoadChange& change =
            entry.loadChanges.emplace_back(LoadChange{{}, names.of(static_cast<int>(source)), load.weight});
        if (isKept) {
            change.number = static_cast<int>(site) + 1;
            change.after = service.loads.at(site++).weight;
        }
    }
}

/// What only the last of a region's answers shows.
void describeInFull(ReportEntry& entry, const Outcome& outcome, const Answer& answer,
                    const Settings& settings) {
    const SiteRules& rules = outcome.job.setting->siteRules;
    const SiteNames existing(settings.existing, rules.existingFeatures),
        allowed(settings.allowed, rules.allowedFeatures);
    for (const Site& site : answer.cover.sites)
        entry.names << (site.existing ? existing : allowed).of(site.source);
    entry.ground = rules.rules.prepared;
    if (!answer.service)
        return;
    const Service& service = *answer.service;
    entry.serviceSketch = sketchService(service, outcome.demand.get(), entry.maxDistance, entry.crs,
                                        entry.shape, outcome.strayLines);
    if (outcome.demand) {
        entry.means = meansOfSites(service, outcome);
        entry.trips = profileOf(service, outcome);
    }
    if (answer.today)
        describeToday(entry, outcome, service, *answer.today, existing);
}

} // namespace

int nameColumnOf(const std::optional<RuleLayer>& layer) {
    if (!layer)
        return -1;
    bool isFriendly = false;
    const QString friendly = QgsVectorLayerUtils::guessFriendlyIdentifierField(layer->fields, &isFriendly);
    int found = isFriendly ? layer->fields.indexOf(friendly) : -1;
    for (int column = 0; found < 0 && column < layer->fields.count(); ++column)
        found = tellsApart(*layer, column) ? column : -1;
    return found;
}

void addToReport(Report& report, const Outcome& outcome, const Settings& settings) {
    ReportEntry entry;
    entry.region = outcome.job.region.label;
    entry.file = outcome.job.setting->file;
    entry.failed = outcome.failed();
    entry.message = outcome.failure;
    entry.lostWeight = entry.failed ? outcome.weight : 0;
    entry.shape = outcome.outline;
    entry.crs = outcome.job.setting->ground;
    entry.maxDistance = outcome.job.region.maxDistance;
    if (entry.failed)
        report.add(entry);
    for (const Answer& answer : outcome.answers) {
        entry.message = answer.notes.join(' ');
        entry.cover = answer.cover;
        entry.boundMovesAllSites = answer.boundMovesAllSites;
        entry.positions = answer.positions;
        entry.zoneAreas = answer.zoneAreas;
        entry.gaps = answer.gaps;
        if (const QVariant target = answer.figures.value("target_pct"); target.isValid())
            entry.targetShare = target.toDouble() / 100;
        if (answer.service) {
            entry.service = figuresOf(*answer.service, outcome);
            entry.loads.clear();
            for (const Service::Load& load : answer.service->loads)
                entry.loads.push_back(load.weight);
        }
        if (&answer == &outcome.answers.back())
            describeInFull(entry, outcome, answer, settings);
        report.add(entry);
        entry.continues = true;
    }
}

} // namespace facilitycover::plugin
