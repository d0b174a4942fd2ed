#include "algorithms/parameters.h"

#include "input/road_settings.h"
#include "reading/raster_source.h"

namespace facilitycover::plugin {

void Parameters::addField(const QString& name, const QString& label, const QString& layer,
                          const QString& help, bool advanced) {
    // Any type, since numbers are often stored as text.
    auto* field = new QgsProcessingParameterField(name, label, {}, layer, compat::anyField, false, true);
    if (advanced)
        addAdvanced(field, help);
    else
        add(field, help);
}

void Parameters::addRoads() {
    add(sourceParameter("ROADS", tr("Roads, to measure along them"), Content::Lines, Need::Optional),
        tr("Measures along these lines instead of as the crow flies, and puts new facilities on them. "
           "Without "
           "demand, every point of every road in the region is served. An .osm.pbf file works as it is. "
           "Lines "
           "join only where they share a vertex."));
    add(new QgsProcessingParameterEnum("STRATEGY", tr("Way by road"),
                                       {tr("Shortest, in metres"), tr("Fastest, in minutes")}, false, 0),
        tr("With the fastest way, the limit and every cost are minutes."))
        ->metadata()
        .insert(goesWithLayer, "ROADS");
}

void Parameters::addRoadDetails() {
    const std::size_t first = definitions_.size();
    addRoadRules();
    addRoadFields();
    addRoadDistances();
    for (std::size_t k = first; k < definitions_.size(); ++k)
        definitions_[k]->metadata().insert(goesWithLayer, "ROADS");
}

void Parameters::addDemand(Need need) {
    add(sourceParameter("DEMAND", tr("Demand: customers or people"), Content::Spots, Need::Optional),
        tr("Customers or people to serve, instead of all the ground or all the roads: points, polygons such "
           "as buildings, or a table of coordinates. With a region, only those in it count."));
    addField("WEIGHT_FIELD", tr("Weight of each demand point"), "DEMAND",
             tr("People or orders, for the mean, the loads and the shares. A radius is to the farthest "
                "point, whatever it weighs. A weight of 0 or none leaves the point out."),
             false);
    auto* raster = add(
        new RasterParameter("DEMAND_RASTER", tr("Or demand as a raster"), {}, true),
        tr("In place of a layer of demand: the number of people in each cell, not their density. Each cell "
           "counts at its centre, and is never resampled. With a region, only the part around it is read."));
    if (need == Need::Optional)
        raster->setFlags(raster->flags() | compat::advancedFlag);
    auto* band =
        new QgsProcessingParameterBand("DEMAND_BAND", tr("Band of the raster"), 1, "DEMAND_RASTER", true);
    band->metadata().insert(goesWithLayer, "DEMAND_RASTER");
    addAdvanced(band, tr("The one that counts the people."));
}

void Parameters::addRoadRules() {
    addAdvanced(new QgsProcessingParameterEnum("TRAVEL", tr("Direction of travel"),
                                               {tr("From the facilities"), tr("To the facilities")}, false,
                                               0),
                tr("Deliveries and ambulances leave a facility, and visitors come to it. It matters where "
                   "roads are one-way."));
    addAdvanced(
        new QgsProcessingParameterEnum("ROAD_RULES", tr("Rules for OpenStreetMap's roads"),
                                       {tr("By car"), tr("On foot"), tr("By car, on tracks too")}, false, 0),
        tr("For roads with a field \"highway\" or \"fclass\". On foot, every way but a motorway is walked in "
           "both directions at 5 km/h. Tracks are driven at 15 km/h."));
}

void Parameters::addRoadFields() {
    addField("DIRECTION_FIELD", tr("Direction field of the roads"), "ROADS",
             tr("Tells which roads are one-way, by the three values below. It comes before any tags."), true);
    const auto addValue = [this](const char* name, const QString& label, const QString& help) {
        addAdvanced(new QgsProcessingParameterString(name, label, {}, false, true), help);
    };
    addValue("VALUE_FORWARD", tr("Value for forward direction"),
             tr("Marks a road that is driven only the way that it was drawn."));
    addValue("VALUE_BACKWARD", tr("Value for backward direction"),
             tr("Marks a road that is driven only against the way that it was drawn."));
    addValue("VALUE_BOTH", tr("Value for both directions"), tr("Marks a road that is driven both ways."));
    addAdvanced(new QgsProcessingParameterEnum(
                    "DEFAULT_DIRECTION", tr("Default direction"),
                    {tr("Forward direction"), tr("Backward direction"), tr("Both directions")}, false,
                    static_cast<int>(Direction::Both)),
                tr("For the roads of which neither the direction field nor a tag says anything."));
    addField(
        "SPEED_FIELD", tr("Speed field of the roads (km/h)"), "ROADS",
        tr("For the fastest way. Where it holds no positive number, the tags or the default speed count."),
        true);
    addAdvanced(new QgsProcessingParameterNumber("DEFAULT_SPEED", tr("Default speed (km/h)"),
                                                 compat::realNumber, RoadSettings::usualSpeed, false, 0),
                tr("For the roads that have no speed in a field, and no OpenStreetMap class."));
    addField("COST_FIELD", tr("Cost field of the roads"), "ROADS",
             tr("What a whole line costs, in place of its length or its time: minutes for the fastest way, "
                "and otherwise metres. Every road needs one."),
             true);
}

void Parameters::addRoadDistances() {
    const auto addLength = [this](const char* name, const QString& label, double usual, const QString& help) {
        addAdvanced(distanceParameter(name, label, usual, Need::Required), help);
    };
    addLength("TOLERANCE", tr("Join ends of roads within"), RoadOptions().tolerance,
              tr("Joins the end of a line to a road that it nearly touches, for networks that were not drawn "
                 "with snapping."));
    addLength("POINT_TOLERANCE", tr("Greatest distance from a point to a road"), RoadOptions().longestLeg,
              tr("A facility or a demand point goes straight to the nearest road, and that leg counts. "
                 "Demand that is farther from a road than this is unreached."));
    addLength("MARGIN", tr("Margin of buffers and gaps beside a road"), RoadSettings::usualMargin,
              tr("How far the polygons reach to each side of a road. It changes no figure."));
}

void Parameters::addTravelLayers(Written mainOnes) {
    addLayer(servedLayer(), mainOnes);
    addLayer(assignedLayer(), mainOnes);
    addLayer(linksLayer(), Written::OnRequest);
    addLayer(straysLayer(), Written::OnRequest);
}

} // namespace facilitycover::plugin
