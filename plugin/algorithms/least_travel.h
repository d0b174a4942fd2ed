#pragma once

#include "algorithms/layer_algorithm.h"
#include "solving/goal_question.h"
#include "solving/wording.h"

namespace facilitycover::plugin {

class LeastTravelQuestion : public GoalQuestion {
    Q_DECLARE_TR_FUNCTIONS(LeastTravelQuestion)

public:
    LeastTravelQuestion() : GoalQuestion(Limit::None) {}

private:
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {
            leastTravel(ask.study, static_cast<int>(ask.input.count.value_or(0)), ask.rules, ask.options)};
    }

    double score(const Weights& weights, double /*newSites*/) const override {
        return weights.mean.value_or(0);
    }

    QString boundText(const Claim& claim) const override {
        return tr("No placement of %1 can have a mean below %2, a gap of %3.")
            .arg(claim.rivals(), costText(claim.bound, claim.unit, Rounding::Down), claim.gap());
    }

    QVariantMap results(const Totals& totals) const override {
        QVariantMap figures = GoalQuestion::results(totals);
        figures["LOWER_BOUND"] = totalBound(totals);
        return figures;
    }
};

class LeastTravel : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(LeastTravel)

public:
    QString name() const override { return QStringLiteral("leasttravel"); }
    QString displayName() const override { return tr("Least travel for the demand"); }
    QString shortDescription() const override {
        return tr("Places a number of facilities so that the average trip is as short as possible.");
    }

private:
    LeastTravel* createInstance() const override { return new LeastTravel; }
    QString ownTags() const override {
        return tr("least,mean,average,p-median,k-median,minisum,weber,minimize impedance,people,population,"
                  "warehouse");
    }
    QStringList ownHelp() const override {
        return {
            tr("Places a given number of facilities so that the mean distance or driving time between the "
               "demand and its nearest one is least. Facilities go where the people are, so a remote few "
               "may travel far. It needs demand: points with weights, or a raster of people."),
            tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
               "sites. The log also gives a proven lower bound on the mean, which no placement can beat.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addDemand(Parameters::Need::Required);
        parameters.addInput();
        parameters.addCount(Parameters::Need::Required);
        parameters.addExisting(Parameters::Need::Optional);
        parameters.addRoads();
        definePlacing(parameters, Parameters::Written::OnRequest);
        parameters.hide("METHOD");
    }

    QgsProcessingOutputNumber* boundOutput() const override {
        return new QgsProcessingOutputNumber("LOWER_BOUND", tr("Proven lower bound on the mean"));
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        values.requireDemand();
        return std::make_unique<LeastTravelQuestion>();
    }
};

} // namespace facilitycover::plugin
