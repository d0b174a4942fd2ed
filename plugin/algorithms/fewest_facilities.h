#pragma once

#include "algorithms/layer_algorithm.h"

namespace facilitycover::plugin {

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
                   "distance, and places them. The radius that is reached never exceeds the distance, and is "
                   "often a little less."),
                tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
                   "sites. The log says so when it is proved that fewer cannot work.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addMaxDistance(Parameters::Need::Required,
                                  tr("No point of the region will be farther than this from a facility."));
        definePlacing(parameters);
    }

    Question question(const Settings& /*settings*/) const override { return Question::Fewest; }
};

} // namespace facilitycover::plugin
