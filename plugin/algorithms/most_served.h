#pragma once

#include "algorithms/layer_algorithm.h"
#include "presentation/readable.h"
#include "solving/goal_question.h"

namespace facilitycover::plugin {

class MostServedQuestion : public GoalQuestion {
    Q_DECLARE_TR_FUNCTIONS(MostServedQuestion)

public:
    MostServedQuestion() : GoalQuestion(Limit::Given) {}

private:
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {mostServed(ask.study, static_cast<int>(ask.input.count.value_or(0)),
                           ask.input.maxDistance.value_or(0), ask.rules, ask.options)};
    }

    double score(const Weights& weights, double /*newSites*/) const override {
        return weights.served.value_or(0);
    }

    QString boundText(const Claim& claim) const override {
        return tr("No placement of %1 can serve more than %2, a gap of %3.")
            .arg(claim.rivals(), readableWeight(claim.bound, Rounding::Up), claim.gap());
    }

    QVariantMap results(const Totals& totals) const override {
        QVariantMap figures = GoalQuestion::results(totals);
        figures["UPPER_BOUND"] = totalBound(totals);
        return figures;
    }
};

class MostServed : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(MostServed)

public:
    QString name() const override { return QStringLiteral("mostserved"); }
    QString displayName() const override { return tr("Serve the most demand"); }
    QString shortDescription() const override {
        return tr("Places a number of facilities so that the most people are within a distance or a time.");
    }

private:
    MostServed* createInstance() const override { return new MostServed; }
    QString ownTags() const override {
        return tr(
            "most,maximal covering,maximum coverage,maximize,maximise,mclp,people,population,budget,reach");
    }
    QStringList ownHelp() const override {
        return {
            tr("Places a given number of facilities so that as much of the demand as possible is within a "
               "distance or driving time of one. Use it when the budget cannot reach everyone. It needs "
               "demand: points with weights, or a raster of people."),
            tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
               "sites. The buffers show what is within the limit. The log also gives a proven upper "
               "bound, which no placement can beat.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addDemand(Parameters::Need::Required);
        parameters.addInput();
        parameters.addCount(Parameters::Need::Required);
        parameters.addLimit(tr("Demand counts as served when it is no farther than this from a facility."));
        parameters.addExisting(Parameters::Need::Optional);
        parameters.addRoads();
        definePlacing(parameters, Parameters::Written::ByDefault, {gapsLayer()});
        parameters.hide("METHOD");
    }

    QgsProcessingOutputNumber* boundOutput() const override {
        return new QgsProcessingOutputNumber("UPPER_BOUND", tr("Proven upper bound on the weight served"));
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        values.requireDemand();
        values.requireLimit();
        return std::make_unique<MostServedQuestion>();
    }
};

} // namespace facilitycover::plugin
