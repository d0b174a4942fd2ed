#pragma once

#include "algorithms/layer_algorithm.h"
#include "presentation/readable.h"
#include "solving/answer_drawing.h"
#include "solving/wording.h"

namespace facilitycover::plugin {

class AssessQuestion : public Question {
    Q_DECLARE_TR_FUNCTIONS(AssessQuestion)

public:
    explicit AssessQuestion(bool hasDistance) : hasDistance_(hasDistance) {}

private:
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        // The bound must be for as many sites as serve this region, not for those of all regions.
        const std::vector<Point>& sites = ask.rules.existing;
        return {ask.isOneOfMany ? assessSitesThatServe(ask.study, sites, ask.options)
                                : assessSites(ask.study, sites, ask.options)};
    }

    void complete(Answer& answer, const Inquiry& ask) const override {
        Question::complete(answer, ask);
        answer.boundMovesAllSites = true;
        addGaps(answer, ask);
    }

    std::vector<Column> summaryColumns() const override {
        if (!hasDistance_)
            return {};
        return {{"max_dist"}, {"cover_pct"}};
    }

    QString reasonToSkip(const QString& layer) const override {
        return layer == QLatin1String("gaps") && !hasDistance_
                   ? tr("No gaps are written, because no distance (MAX_DISTANCE) or time (MAX_TIME) was "
                        "given.")
                   : QString();
    }

    QString verdict(const Outcome& outcome) const override {
        const std::optional<Gaps>& gaps = outcome.answers.back().gaps;
        const QString text = Question::verdict(outcome);
        if (!gaps)
            return text;
        const QString share = outcome.subject() == Subject::Demand ? tr("%1 of the demand is within %2.")
                              : outcome.subject() == Subject::Roads
                                  ? tr("%1 of the roads' length is within %2.")
                                  : tr("%1 of its area is within %2.");
        return text + ' ' + share.arg(readableShare(gaps->coveredShare), limitText(outcome));
    }

    void tally(const Outcome& outcome) override {
        if (const Answer& answer = outcome.answers.back(); answer.gaps && !answer.service) {
            area_ += answer.area();
            coveredArea_ += answer.area() * answer.gaps->coveredShare;
        }
    }

    QStringList conclusions(const Totals& totals) const override {
        QStringList sentences = reachSentences(totals);
        if (area_ > 0)
            sentences
                << tr("%1 of the area is within the distance.").arg(readableShare(coveredArea_ / area_));
        if (const Weights& weights = totals.weights; weights.served)
            sentences << (totals.subject == Subject::Demand
                              ? tr("%1 of the demand is within the limit.")
                              : tr("%1 of the roads' length is within the limit."))
                             .arg(readableShare(*weights.served / weights.all))
                      << lostSentences(totals);
        return sentences;
    }

    QVariantMap results(const Totals& totals) const override {
        QVariantMap figures = Question::results(totals);
        figures["COVERED_PCT"] =
            area_ > 0 ? QVariant(100 * (coveredArea_ / area_)) : figures.value("COVERED_PCT");
        return figures;
    }

    bool hasDistance_;
    double area_ = 0;
    double coveredArea_ = 0;
};

class AssessSites : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(AssessSites)

public:
    QString name() const override { return QStringLiteral("assesssites"); }
    QString displayName() const override { return tr("Assess existing facilities"); }
    QString shortDescription() const override {
        return tr("Measures how well today's facilities serve a region, and finds the gaps.");
    }

private:
    AssessSites* createInstance() const override { return new AssessSites; }
    QString ownTags() const override {
        return tr("assess,evaluate,audit,gaps,underserved,farthest,catchment,voronoi");
    }
    QStringList ownHelp() const override {
        return {tr("Measures how well the facilities that you have serve a region: the radius, the zone that "
                   "is nearest to each one, and the worst-served point. Nothing is moved or added."),
                tr("With a distance or a time, it also draws the gaps that lie beyond it and gives the share "
                   "of the "
                   "area, the roads or the demand that is covered.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addExisting(Parameters::Need::Required);
        parameters.addRoads();
        parameters.addLimit(tr("What lies farther than this from every facility is a gap."));
        parameters.addDemand(Parameters::Need::Optional);
        parameters.addFinePoints(Parameters::Sites::Given);
        parameters.addReport();
        parameters.addLayer(sitesLayer(), Parameters::Written::ByDefault);
        parameters.addLayer(buffersLayer(), Parameters::Written::OnRequest);
        for (const LayerKind& kind : {zonesLayer(), worstLayer(), gapsLayer()})
            parameters.addLayer(kind, Parameters::Written::ByDefault);
        parameters.addTravelLayers(Parameters::Written::ByDefault);
        parameters.addLayer(summaryLayer(), Parameters::Written::OnRequest);
    }

    std::unique_ptr<Question> ask(const ParameterValues& values) const override {
        return std::make_unique<AssessQuestion>(values.settings().maxDistance.has_value());
    }
};

} // namespace facilitycover::plugin
