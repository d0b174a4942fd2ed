#pragma once

#include "algorithms/layer_algorithm.h"

#include <qgsexception.h>

namespace facilitycover::plugin {

class FewestQuestion : public Question {
    Q_DECLARE_TR_FUNCTIONS(FewestQuestion)

    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {fewestFacilities(ask.study, ask.input.maxDistance.value_or(0), ask.rules, ask.options)};
    }

    void complete(Answer& answer, const Inquiry& ask) const override {
        answer.figures["max_dist"] = ask.input.maxDistance.value_or(0);
        if (answer.cover.provedFewest)
            answer.notes.insert(answer.cover.provedOptimal ? 1 : 0,
                                answer.service
                                    ? tr("It is proved that fewer sites cannot keep to the limit.")
                                    : tr("It is proved that fewer sites cannot reach the distance."));
    }

    std::vector<Column> summaryColumns() const override { return {{"max_dist"}}; }

    QString verdict(const Outcome& outcome) const override {
        const QString text = Question::verdict(outcome);
        return outcome.answers.back().cover.newSiteCount() > 0 ? text
                                                               : text + ' ' + tr("No new site is needed.");
    }
};

class FewestFacilities : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(FewestFacilities)

public:
    QString name() const override { return QStringLiteral("fewestfacilities"); }
    QString displayName() const override { return tr("Fewest facilities for a distance"); }
    QString shortDescription() const override {
        return tr("Finds how few facilities bring every point of a region within a distance.");
    }

private:
    FewestFacilities* createInstance() const override { return new FewestFacilities; }
    QString ownTags() const override {
        return tr("fewest,minimum,how many,set cover,range,reach,sirens,sensors,towers");
    }
    QStringList ownHelp() const override {
        return {tr("Finds as few facilities as it can that bring every point of a region within a given "
                   "distance or driving time, and places them. The radius that is reached never exceeds that "
                   "limit, and is "
                   "often a little less."),
                tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
                   "sites. The log says so when it is proved that fewer cannot work.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addLimit(tr("Nothing that is served will be farther than this from a facility."));
        parameters.addTravel();
        definePlacing(parameters);
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        const Settings settings = values.settings();
        if (!settings.maxDistance)
            throw QgsProcessingException(
                tr("%1 has no value. Give one, or switch its data-defined override on.")
                    .arg(settings.limitName()));
        return std::make_unique<FewestQuestion>();
    }
};

} // namespace facilitycover::plugin
