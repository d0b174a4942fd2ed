#pragma once

#include "algorithms/layer_algorithm.h"

namespace facilitycover::plugin {

class PlaceQuestion : public Question {
    std::vector<Cover> findCovers(const Inquiry& ask) const override {
        return {placeFacilities(ask.study, static_cast<int>(ask.input.count.value_or(0)), ask.rules,
                                ask.options)};
    }
};

class PlaceFacilities : public LayerAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(PlaceFacilities)

public:
    QString name() const override { return QStringLiteral("placefacilities"); }
    QString displayName() const override { return tr("Place facilities"); }
    QString shortDescription() const override {
        return tr(
            "Places a number of facilities so that the worst-served point is as near to one as possible.");
    }

private:
    PlaceFacilities* createInstance() const override { return new PlaceFacilities; }
    QString ownTags() const override {
        return tr("place,optimal,optimise,optimize,spread,evenly,distribute,points in polygon");
    }
    QStringList ownHelp() const override {
        return {tr("Places a given number of facilities in a region so that its worst-served point is as "
                   "near to one as possible. That distance is the radius: discs of this size around the "
                   "facilities cover the whole region."),
                tr("Existing facilities can be kept, and new ones confined to parcels, roads or candidate "
                   "sites. The log also gives a proven lower bound, which no placement can beat.")};
    }

    void defineParameters(Parameters& parameters) const override {
        parameters.addInput();
        parameters.addCount(Parameters::Need::Required);
        parameters.addSurroundings();
        definePlacing(parameters);
    }

    std::unique_ptr<Question> ask(const ParameterValues& /*values*/) const override {
        return std::make_unique<PlaceQuestion>();
    }
};

} // namespace facilitycover::plugin
