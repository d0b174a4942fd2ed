#pragma once

#include "algorithms/layer_algorithm.h"
#include "presentation/readable.h"
#include "solving/wording.h"

#include <qgsexception.h>

namespace facilitycover::plugin {

class CompareQuestion : public Question {
    Q_DECLARE_TR_FUNCTIONS(CompareQuestion)

public:
    CompareQuestion(int least, int most) : least_(least), most_(most) {
        if (least > most)
            throw QgsProcessingException(
                tr("The smallest count (MIN_COUNT, %1) is above the largest (MAX_COUNT, %2).")
                    .arg(least)
                    .arg(most));
    }

private:
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return compareCounts(ask.study, least_, most_, ask.rules, ask.options);
    }

    double sitesAskedFor(const RegionInput& /*region*/) const override {
        return (most_ - least_ + 1.0) * (least_ + most_) / 2;
    }
    int coversInRegion() const override { return most_ - least_ + 1; }
    Covers covers() const override { return Covers::PerCount; }

    QStringList details(const Outcome& outcome) const override {
        QStringList lines;
        if (const int first = outcome.answers.front().cover.newSiteCount(); first > least_)
            lines << tr("Fewer than %L1 new sites cannot serve every piece of the network, so those counts "
                        "are passed over.")
                         .arg(first);
        for (const Answer& answer : outcome.answers)
            lines << tr("%1: radius %2, lower bound %3.")
                         .arg(fleetText(answer.cover),
                              readableCost(answer.cover.radius, outcome.unit(), Rounding::Up),
                              readableCost(answer.cover.bound, outcome.unit(), Rounding::Down));
        return lines;
    }

    QString verdict(const Outcome& outcome) const override {
        if (outcome.answers.size() == 1)
            return Question::verdict(outcome);
        const Cover &first = outcome.answers.front().cover, &last = outcome.answers.back().cover;
        return tr("The radius goes from %1 with %2 to %3 with %4.")
            .arg(radiusText(first.radius, outcome.unit()), fleetText(first),
                 radiusText(last.radius, outcome.unit()), fleetText(last));
    }

    int least_;
    int most_;
};

class CompareCounts : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(CompareCounts)

public:
    QString name() const override { return QStringLiteral("comparecounts"); }
    QString displayName() const override { return tr("Compare numbers of facilities"); }
    QString shortDescription() const override { return tr("Shows what each further facility buys."); }

private:
    CompareCounts* createInstance() const override { return new CompareCounts; }
    QString ownTags() const override { return tr("compare,trade-off,curve,elbow,budget,scenario,how many"); }
    QStringList ownHelp() const override {
        return {
            tr("Places each number of facilities from the smallest to the largest, to show what each further "
               "one buys. The summary has a row for each number, and the report draws the curve."),
            tr("The layers hold all the layouts together, told apart by the field \"count\". The legend has "
               "a check box for each.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.add(
            new QgsProcessingParameterNumber("MIN_COUNT", tr("Smallest number of new facilities"),
                                             compat::integerNumber, 1, false, 0, maxSites),
            tr("The first number to try. With existing facilities, 0 shows how things stand today."));
        parameters.add(new QgsProcessingParameterNumber("MAX_COUNT", tr("Largest number of new facilities"),
                                                        compat::integerNumber, 10, false, 0, maxSites),
                       tr("The last number to try."));
        parameters.addSurroundings();
        parameters.addFinePoints(Parameters::Sites::Placed);
        parameters.addReport();
        for (const LayerKind& kind : {summaryLayer(), sitesLayer()})
            parameters.addLayer(kind, Parameters::Written::ByDefault);
        for (const LayerKind& kind : {buffersLayer(), zonesLayer(), worstLayer()})
            parameters.addLayer(kind, Parameters::Written::OnRequest);
        parameters.addTravelLayers(Parameters::Written::OnRequest);
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        return std::make_unique<CompareQuestion>(values.count("MIN_COUNT"), values.count("MAX_COUNT"));
    }
};

} // namespace facilitycover::plugin
