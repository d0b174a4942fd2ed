#include "algorithms/parameters.h"

#include "reading/source.h"
#include "support/compat.h"

#include <facilitycover/types.h>

namespace facilitycover::plugin {
namespace {

constexpr int defaultCount = 5;

void showDecimals(QgsProcessingParameterDefinition& number, int decimals) {
    number.setMetadata({{"widget_wrapper", QVariantMap{{"decimals", decimals}}}});
}

} // namespace

QgsProcessingParameterDefinition* Parameters::sourceParameter(const QString& name, const QString& label,
                                                              Content content, Need need) {
    // QGIS offers tables only where it offers every layer.
    QList<int> types{static_cast<int>(compat::tableLayer)};
    if (content == Content::Areas)
        types = {static_cast<int>(compat::polygonLayer), static_cast<int>(compat::lineLayer)};
    else if (content == Content::Lines)
        types = {static_cast<int>(compat::lineLayer)};
    return new SourceParameter(name, label, types, {}, need == Need::Optional);
}

QgsProcessingParameterNumber* Parameters::distanceParameter(const QString& name, const QString& label,
                                                            const QVariant& usual, Need need) {
    auto* distance = new QgsProcessingParameterDistance(name, label, usual, {}, need == Need::Optional, 0);
    distance->setDefaultUnit(compat::metres);
    showDecimals(*distance, 3);
    return distance;
}

QgsProcessingParameterDefinition* Parameters::add(QgsProcessingParameterDefinition* definition,
                                                  const QString& help) {
    definitions_.emplace_back(definition);
    definition->setHelp(help);
    return definition;
}

void Parameters::addAdvanced(QgsProcessingParameterDefinition* definition, const QString& help) {
    add(definition, help)->setFlags(definition->flags() | compat::advancedFlag);
}

void Parameters::addDataDefined(QgsProcessingParameterNumber* definition, const QString& help) {
    const bool whole = definition->dataType() == compat::integerNumber;
    definition->setIsDynamic(true);
    definition->setDynamicPropertyDefinition(
        {definition->name(), definition->description(),
         whole ? QgsPropertyDefinition::IntegerPositive : QgsPropertyDefinition::DoublePositive});
    if (hasInput_)
        definition->setDynamicLayerParameterName(QStringLiteral("INPUT"));
    add(definition, help + ' ' + tr("A field or an expression can give each region its own value."));
}

void Parameters::addInput() {
    hasInput_ = true;
    add(sourceParameter("INPUT", tr("Region"), Content::Areas, Need::Optional),
        tr("The ground to be covered: all of the layer's polygons together, with their holes and islands. "
           "Any CRS will do, and invalid polygons are repaired. Closed lines serve where there are no "
           "polygons. With roads or demand it is optional: it selects what is served, and holds the new "
           "facilities."));
}

void Parameters::addCount(Need need) {
    const bool optional = need == Need::Optional;
    addDataDefined(
        new QgsProcessingParameterNumber("COUNT", tr("Number of new facilities"), compat::integerNumber,
                                         optional ? QVariant() : defaultCount, optional, 0, maxSites),
        tr("How many facilities to place in each region. It may be 0 when there are existing ones."));
}

void Parameters::addLimit(const QString& help) {
    addDataDefined(
        distanceParameter("MAX_DISTANCE", tr("Greatest distance to a facility"), {}, Need::Optional),
        help + ' ' +
            tr("It is in metres on the ground whatever the layer's CRS, and in the layer's "
               "own units only when measuring in the plane."));
    auto* time = new QgsProcessingParameterNumber("MAX_TIME", tr("Or greatest time, in minutes"),
                                                  compat::realNumber, {}, true, 0);
    showDecimals(*time, 3);
    addDataDefined(time, tr("Takes the place of the distance when the way by road is the fastest."));
}

void Parameters::addTarget() {
    auto* target = new QgsProcessingParameterNumber("TARGET_PCT", tr("Percentage of the demand to reach"),
                                                    compat::realNumber, 100, false, 0, 100);
    showDecimals(*target, 2);
    add(target,
        tr("Under 100, only this share of the demand's weight has to be within the limit, which needs "
           "demand. The last few percent often take the most facilities. Demand that the roads do not reach "
           "counts against such a target; at 100 it is left out, with a warning."));
}

void Parameters::addExisting(Need need) {
    add(sourceParameter("EXISTING", tr("Existing facilities"), Content::Points, need),
        tr("Facilities that stay where they are, inside the region or not: points, or a table or spreadsheet "
           "with their coordinates. They keep their attributes in the outputs."));
}

void Parameters::addSurroundings() {
    addExisting(Need::Optional);
    addRoads();
    addDemand(Need::Optional);
}

void Parameters::addFinePoints(Sites sites) {
    if (sites == Sites::Placed)
        addSiting();
    addGrouping();
    if (sites == Sites::Placed)
        addSearch();
    addRoadDetails();
    addMeasuring();
}

void Parameters::addSiting() {
    addAdvanced(
        sourceParameter("ALLOWED", tr("Build only on"), Content::Any, Need::Optional),
        tr("Polygons (parcels), lines (roads) or points (candidate sites, also as a table) on which new "
           "facilities must stand, inside the region or not. A candidate is used once, and keeps its "
           "attributes."));
    addAdvanced(
        sourceParameter("EXCLUDED", tr("Never build on"), Content::Areas, Need::Optional),
        tr("Polygons, such as lakes or reserves, in which no new facility stands. They are still covered."));
    addAdvanced(
        distanceParameter("SETBACK", tr("Setback from edges and excluded ground"), 0, Need::Required),
        tr("New facilities stand at least this far inside the region's edge, and this far from excluded "
           "ground, as the crow flies. It holds on allowed ground too. If they may stand anywhere, only "
           "excluded ground counts."));
    addAdvanced(
        new QgsProcessingParameterEnum("PLACEMENT", tr("Where facilities may stand"),
                                       {tr("Inside the region"), tr("Anywhere")}, false, 0),
        tr("Anywhere can give a better result, but may put a facility in the sea or across the border."));
}

void Parameters::addGrouping() {
    auto* area = new QgsProcessingParameterNumber("MIN_AREA", tr("Smallest part to cover, in square metres"),
                                                  compat::realNumber, 0, false, 0);
    showDecimals(*area, 3);
    addAdvanced(area,
                tr("Islets and exclaves that are smaller are not covered, and are counted in a warning. "
                   "A region's largest part always stays. A square kilometre is 1000000."));
    addAdvanced(new QgsProcessingParameterBoolean("EACH_FEATURE", tr("Cover each feature on its own"), false),
                tr("Makes each feature a region with facilities of its own, and copies its attributes to the "
                   "outputs."));
    const QString label = tr("Cover each value of this field");
    const QString help = tr("Features with the same value make one region, with facilities of its own.");
    if (hasInput_)
        addField("GROUP_FIELD", label, "INPUT", help, true);
    else
        addAdvanced(new QgsProcessingParameterString("GROUP_FIELD", label, {}, false, true), help);
}

void Parameters::addSearch() {
    addAdvanced(
        new QgsProcessingParameterEnum("EFFORT", tr("Effort"), {tr("Quick"), tr("Normal"), tr("Thorough")},
                                       false, 1),
        tr("More effort finds a better layout and proves a closer bound. It is an amount of work, not of "
           "time, so results repeat on any machine."));
    addAdvanced(new QgsProcessingParameterEnum("METHOD", tr("Method"),
                                               {tr("Best"), tr("Lebedev's iteration")}, false, 0),
                tr("Lebedev's iteration is the published method, kept for comparison."));
    addAdvanced(new QgsProcessingParameterNumber("TIME_LIMIT", tr("Time limit, in seconds (0 for none)"),
                                                 compat::realNumber, 0, false, 0),
                tr("Stops the search in each region and returns the best layout so far. Its figures are "
                   "still exact, but "
                   "another run may find another layout."));
    addAdvanced(
        new QgsProcessingParameterNumber("SEED", tr("Random seed"), compat::integerNumber, 1, false, 0),
        tr("The same input and seed give the same answer. Another seed gives another layout that is "
           "about as good."));
}

void Parameters::addMeasuring() {
    addAdvanced(new QgsProcessingParameterEnum("MEASURE", tr("Measure distances"),
                                               {tr("On the ground"), tr("In the plane")}, false, 0),
                tr("On the ground: metres along the WGS 84 ellipsoid. In the plane: straight lines in the "
                   "layer's own units, whatever its CRS says."));
    addAdvanced(new QgsProcessingParameterNumber("THREADS", tr("Threads (0 for all)"), compat::integerNumber,
                                                 0, false, 0),
                tr("How many processor cores to use; 0 takes all that QGIS allows. It does not change the "
                   "answer."));
    addAdvanced(new QgsProcessingParameterCrs("ASSUME_CRS", tr("True CRS of the input"), {}, true),
                hasInput_
                    ? tr("Replaces the layer's CRS where that is missing or wrong. The coordinates are "
                         "not changed.")
                    : tr("For the files that have no CRS, or whose coordinates do not fit it. The others "
                         "keep their own."));
    addAdvanced(
        new QgsProcessingParameterCrs("OUTPUT_CRS", tr("CRS of the outputs"), {}, true),
        hasInput_
            ? tr("By default, that of the region; without one, that of the demand, or else of the roads.")
            : tr("By default, that of the files when they all have the same, and otherwise WGS 84."));
    const auto addName = [this](const char* name, const QString& label, const QString& help) {
        addAdvanced(new QgsProcessingParameterString(name, label, {}, false, true), help);
    };
    addName("ENCODING", tr("Encoding of undeclared text"),
            tr("Such as CP1251 or SHIFT_JIS, for the files that do not declare their own."));
    addName("X_FIELD", tr("Column of x or longitude in tables"),
            tr("Needed only when the header does not make it evident, as lon, longitude, x or easting do."));
    addName("Y_FIELD", tr("Column of y or latitude in tables"),
            tr("Goes with the column of x. For one column of WKT, give its name as both."));
    addAdvanced(
        new QgsProcessingParameterCrs("TABLE_CRS", tr("CRS of tables"), {}, true),
        tr("For coordinates in a table. Without it, longitudes and latitudes are in WGS 84, and others in "
           "the region's CRS if that puts them near the region."));
}

void Parameters::addLayer(const LayerKind& kind, Written written) {
    const compat::GeometryType shapes = QgsWkbTypes::geometryType(kind.geometryType);
    const compat::SourceType type = shapes == compat::pointGeometry     ? compat::pointLayer
                                    : shapes == compat::lineGeometry    ? compat::lineLayer
                                    : shapes == compat::polygonGeometry ? compat::polygonLayer
                                                                        : compat::tableLayer;
    add(new QgsProcessingParameterFeatureSink(kind.parameter, kind.label, type, {},
                                              written != Written::Always, written != Written::OnRequest),
        kind.help);
    // A GeoPackage that is opened without a layer's name shows the first.
    layers_.insert(std::find_if(layers_.begin(), layers_.end(), std::mem_fn(&LayerKind::isSummary)), kind);
}

void Parameters::addReport() {
    add(new QgsProcessingParameterFileDestination("REPORT", tr("Report"), tr("HTML files (*.html)"), {}, true,
                                                  true),
        tr("One self-contained page with a map, the figures, the sites and the settings."));
}

void Parameters::hide(const QString& name) {
    for (const auto& definition : definitions_) {
        if (definition->name() == name)
            definition->setFlags(definition->flags() | compat::hiddenFlag);
    }
}

} // namespace facilitycover::plugin
