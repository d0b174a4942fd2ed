#pragma once

#include "algorithms/layer_algorithm.h"

namespace facilitycover::plugin {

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
                tr("With a distance, it also draws the gaps that lie beyond it and gives the share of the "
                   "area that is covered.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addExisting(Parameters::Need::Required);
        parameters.addMaxDistance(Parameters::Need::Optional,
                                  tr("What lies farther than this from every facility is a gap."));
        parameters.addGrouping();
        parameters.addMeasuring();
        parameters.addLayer(LayerRole::Sites, Parameters::Written::ByDefault);
        parameters.addLayer(LayerRole::Buffers, Parameters::Written::OnRequest);
        for (const LayerRole role : {LayerRole::Zones, LayerRole::Worst, LayerRole::Gaps})
            parameters.addLayer(role, Parameters::Written::ByDefault);
        parameters.addLayer(LayerRole::Summary, Parameters::Written::OnRequest);
        parameters.addReport();
    }

    void defineOutputs() override {
        LayerAlgorithm::defineOutputs();
        addOutput(
            new QgsProcessingOutputNumber("COVERED_PCT", tr("Percentage of the area within the distance")));
    }

    Question question(const Settings& /*settings*/) const override { return Question::Assess; }
};

} // namespace facilitycover::plugin
