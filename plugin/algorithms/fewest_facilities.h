#pragma once

#include "algorithms/layer_algorithm.h"
#include "solving/goal_question.h"

namespace facilitycover::plugin {

class FewestQuestion : public Question {
    Q_DECLARE_TR_FUNCTIONS(FewestQuestion)

    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {fewestFacilities(ask.study, ask.input.maxDistance.value_or(0), ask.rules, ask.options)};
    }

    void complete(Answer& answer, const Inquiry& ask) const override {
        Question::complete(answer, ask);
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

class ShareQuestion : public GoalQuestion {
    Q_DECLARE_TR_FUNCTIONS(ShareQuestion)

public:
    explicit ShareQuestion(double percent) : GoalQuestion(Limit::Given), percent_(percent) {}

private:
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {fewestForShare(ask.study, ask.input.maxDistance.value_or(0), percent_ / 100, ask.rules,
                               ask.options)};
    }

    double score(const Weights& /*weights*/, double newSites) const override { return newSites; }

    QString boundText(const Claim& claim) const override {
        return (claim.inEachRegion
                    ? tr("The target of %L1% of each region's demand takes at least this many new sites: "
                         "%L2, a gap of %3.")
                    : tr("The target of %L1% takes at least this many new sites: %L2, a gap of %3."))
            .arg(percent_, 0, 'g', 15)
            .arg(claim.bound, 0, 'f', 0)
            .arg(claim.gap());
    }

    void complete(Answer& answer, const Inquiry& ask) const override {
        GoalQuestion::complete(answer, ask);
        answer.figures["target_pct"] = percent_;
        if (answer.cover.newSiteCount() == 0)
            answer.notes << tr("No new site is needed.");
        else if (answer.cover.provedFewest)
            answer.notes << tr("It is proved that fewer sites cannot reach the target.");
    }

    std::vector<Column> summaryColumns() const override {
        std::vector<Column> columns = GoalQuestion::summaryColumns();
        columns.push_back({"target_pct"});
        return columns;
    }

    QVariantMap results(const Totals& totals) const override {
        QVariantMap figures = GoalQuestion::results(totals);
        figures["LOWER_BOUND"] = QVariant(); // It is a radius.
        return figures;
    }

    double percent_;
};

inline std::unique_ptr<Question> askFewest(const Settings& settings) {
    if (settings.targetPercent)
        return std::make_unique<ShareQuestion>(*settings.targetPercent);
    return std::make_unique<FewestQuestion>();
}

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
        return tr("fewest,minimum,how many,set cover,range,reach,share,percent,partial "
                  "cover,sirens,sensors,towers");
    }
    QStringList ownHelp() const override {
        return {tr("Finds as few facilities as it can that bring every point of a region within a given "
                   "distance or driving time, and places them. The radius that is reached never exceeds that "
                   "limit, and is "
                   "often a little less."),
                tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
                   "sites. The log says so when it is proved that fewer cannot work."),
                tr("With demand, a target such as 95% lets the most remote points go, and the facilities are "
                   "placed to reach as much of it as they can.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addLimit(tr("Nothing that is served will be farther than this from a facility."));
        parameters.addSurroundings();
        parameters.addTarget();
        definePlacing(parameters);
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        values.requireLimit();
        return askFewest(values.settings());
    }
};

} // namespace facilitycover::plugin
