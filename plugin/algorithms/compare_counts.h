#pragma once

#include "algorithms/layer_algorithm.h"
#include "support/compat.h"

namespace facilitycover::plugin {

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
        parameters.addSearch();
        parameters.addGrouping();
        parameters.addMeasuring();
        for (const LayerRole role : {LayerRole::Summary, LayerRole::Sites})
            parameters.addLayer(role, Parameters::Written::ByDefault);
        for (const LayerRole role : {LayerRole::Buffers, LayerRole::Zones, LayerRole::Worst})
            parameters.addLayer(role, Parameters::Written::OnRequest);
        parameters.addReport();
    }

    Question question(const Settings& /*settings*/) const override { return Question::Compare; }
};

} // namespace facilitycover::plugin
