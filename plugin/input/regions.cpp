#include "input/regions.h"

#include "input/regional_numbers.h"
#include "input/roads.h"
#include "input/rule_places.h"
#include "reading/decoder.h"
#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>
#include <qgsvectorlayerutils.h>

#include <QCoreApplication>
#include <QHash>

#include <cmath>

namespace facilitycover::plugin {
namespace {

struct RegionText {
    Q_DECLARE_TR_FUNCTIONS(Regions)
};

/// Finds or starts the region that a feature belongs to.
class Grouping {
public:
    Grouping(const FeatureStream& stream, const Settings& settings, RegionSet& set)
        : set_(set), eachFeature_(settings.eachFeature), layerName_(stream.name) {
        if (eachFeature_) {
            set.copiedFields = stream.fields;
            bool found = false;
            const QString field = QgsVectorLayerUtils::guessFriendlyIdentifierField(stream.fields, &found);
            nameField_ = found ? stream.fields.lookupField(field) : -1;
        } else if (!settings.groupField.isEmpty()) {
            groupField_ = stream.fields.lookupField(settings.groupField);
            if (groupField_ < 0)
                throw QgsProcessingException(
                    RegionText::tr("The layer has no field \"%1\" to group by. Its fields are: %2.")
                        .arg(settings.groupField, stream.fields.names().join(", ")));
            set.copiedFields.append(stream.fields.at(groupField_));
        }
    }

    std::size_t regionOf(const QgsFeature& feature) {
        if (eachFeature_) {
            // GeoJSON lets features share an id.
            const int twins = ++ids_[feature.id()];
            const QString id =
                QString::number(feature.id()) + (twins > 1 ? QStringLiteral("_%1").arg(twins) : QString());
            const QString name = nameField_ < 0 ? QString() : feature.attribute(nameField_).toString();
            return start(id, name.isEmpty() ? id : QStringLiteral("%1 (%2)").arg(name, id),
                         feature.attributes());
        }
        if (groupField_ < 0)
            return set_.regions.empty() ? start(layerName_, layerName_, {}) : 0;
        const QVariant value = feature.attribute(groupField_);
        const bool missing = compat::isNull(value);
        const QString name = missing ? QStringLiteral("NULL") : value.toString();
        const QPair<bool, QString> key(missing, name);
        if (!groups_.contains(key))
            groups_.insert(key, start(name, name, QgsAttributes() << value));
        return groups_.value(key);
    }

private:
    std::size_t start(const QString& name, const QString& label, const QgsAttributes& attributes) {
        set_.regions.push_back({name, label, attributes, {}, {}, {}, {}});
        return set_.regions.size() - 1;
    }

    RegionSet& set_;
    bool eachFeature_;
    QString layerName_;
    QHash<QgsFeatureId, int> ids_;
    int nameField_ = -1;
    int groupField_ = -1;
    QHash<QPair<bool, QString>, std::size_t> groups_;
};

/// `vertices` counts those of the feature's whole region so far.
QString shapeProblem(const QgsFeature& feature, std::size_t vertices) {
    if (vertices > maxVertices)
        return RegionText::tr(
                   "The region has more than the limit of %L1 vertices. Simplify it, or split it with "
                   "GROUP_FIELD.")
            .arg(maxVertices);
    if (!std::isfinite(feature.geometry().constGet()->perimeter()))
        return RegionText::tr("Feature %1 has a coordinate that is infinite or not a number. Correct it, or "
                              "delete the feature.")
            .arg(feature.id());
    return {};
}

QString noPolygons(bool hasPoints, bool hasLines) {
    if (hasLines)
        return RegionText::tr(
            "The layer has no polygons, only lines, and most of them do not end where they begin. "
            "Close them, or make a region of them with \"Polygonize\" or \"Buffer\".");
    if (hasPoints)
        return RegionText::tr("The layer has no polygons, only points. Make a region of them with \"Buffer\" "
                              "or \"Minimum bounding geometry\".");
    return RegionText::tr(
        "The layer has no polygons. Check its filter and its selection, or choose another.");
}

void keepFirst(QString& problem, const QString& another) {
    if (problem.isEmpty())
        problem = another;
}

void checkNumbers(RegionInput& region, const Settings& settings) {
    if (region.count)
        keepFirst(region.problem, countProblem(*region.count, settings.existing.has_value()));
    if (region.maxDistance)
        keepFirst(region.problem, limitProblem(*region.maxDistance, settings));
}

/// ASSUME_CRS replaces the layer's own, as it does INPUT's, unless it is plainly meant for the roads.
QgsCoordinateReferenceSystem crsOfDemand(const RuleLayer& demand, const Settings& settings,
                                         QStringList& warnings) {
    const QgsCoordinateReferenceSystem& assumed = settings.assumedCrs;
    const bool keepsOwn = !assumed.isValid() || (demand.fromColumns && demand.crs.isValid());
    if (!settings.roads)
        return keepsOwn ? demand.crs : assumed;
    const RuleLayer& roads = settings.roads->layer;
    const RegionPlace place{crsOrAssumed(roads.crs, roads.extent, assumed), roads.extent};
    QgsCoordinateReferenceSystem crs =
        keepsOwn || place.crs != roads.crs ? crsOfRules(demand, place, assumed, warnings) : assumed;
    crs = crs.isValid() ? crs : place.crs;
    requireNear(demand.parameter, {crs, demand.extent}, place, roads.parameter,
                settings.travel.options.longestLeg);
    warnings << doubtfulPoints(demand, crs, place);
    return crs;
}

} // namespace

RegionSet wholeRegion(const QString& name, Settings& settings,
                      const QgsExpressionContext& expressionContext) {
    for (const auto* number : {&settings.count, &settings.maxDistance}) {
        if (*number && !QgsExpression((*number)->expression).referencedColumns().isEmpty())
            throw QgsProcessingException(
                RegionText::tr("%1 takes its fields from the regions of INPUT, and none is given. Give "
                               "INPUT, or a plain number.")
                    .arg(number == &settings.count ? QStringLiteral("COUNT") : settings.limitName()));
    }
    RegionSet set;
    RuleLayer& lead = settings.demand ? *settings.demand : settings.roads->layer;
    if (settings.demand)
        lead.crs = crsOfDemand(lead, settings, set.warnings);
    else if (settings.assumedCrs.isValid())
        lead.crs = settings.assumedCrs;
    set.crs = lead.crs;
    set.extent = lead.extent;
    RegionInput& region = set.regions.emplace_back();
    region.name = region.label = name;
    keepFirst(
        region.problem,
        NumberReader("COUNT", settings.count, {}, expressionContext).read(expressionContext, region.count));
    keepFirst(region.problem, NumberReader(settings.limitName(), settings.maxDistance, {}, expressionContext)
                                  .read(expressionContext, region.maxDistance));
    checkNumbers(region, settings);
    return set;
}

RegionSet readRegions(FeatureStream stream, const QgsCoordinateReferenceSystem& crs, const Settings& settings,
                      QgsExpressionContext expressionContext, RunLog& log) {
    RegionSet set;
    set.crs = crs;
    Grouping grouping(stream, settings, set);
    stream = describeToExpressions(std::move(stream), crs, settings, expressionContext);
    NumberReader count(QStringLiteral("COUNT"), settings.count, stream.fields, expressionContext);
    NumberReader distance(settings.limitName(), settings.maxDistance, stream.fields, expressionContext);

    Bounds bounds;
    std::vector<std::size_t> vertices;
    int usable = 0;
    int empty = 0;
    int points = 0;
    int lines = 0;
    for (QgsFeature feature; stream.next(feature);) {
        log.throwIfCancelled();
        const std::size_t index = grouping.regionOf(feature);
        RegionInput& region = set.regions[index];
        const QgsGeometry shape = feature.geometry();
        if (!hasPart(shape, compat::polygonGeometry)) {
            ++(shape.isEmpty() ? empty : hasPart(shape, compat::lineGeometry) ? lines : points);
            continue;
        }
        ++usable;
        vertices.resize(set.regions.size());
        vertices[index] += static_cast<std::size_t>(shape.constGet()->nCoordinates());
        if (const QString problem = shapeProblem(feature, vertices[index]); !problem.isEmpty()) {
            if (!settings.splitsLayer())
                throw QgsProcessingException(problem);
            region.shapes.clear();
            region.problem = problem;
            continue;
        }
        bounds.add(shape);
        region.shapes.push_back(shape);
        expressionContext.setFeature(feature);
        keepFirst(region.problem, count.read(expressionContext, region.count));
        keepFirst(region.problem, distance.read(expressionContext, region.maxDistance));
    }
    if (usable == 0)
        throw QgsProcessingException(
            (QStringList(noPolygons(points > 0, lines > 0)) + stream.remarks->warnings).join(' '));
    set.warnings << stream.remarks->warnings;
    for (const QString& note : std::as_const(stream.remarks->notes))
        log.infoOnce(note);

    for (RegionInput& region : set.regions) {
        if (region.shapes.empty())
            keepFirst(region.problem, RegionText::tr("The region has no polygon: its geometry is null, empty "
                                                     "or of another kind."));
        checkNumbers(region, settings);
        (set.warnings << damagedTextWarning(region.attributes)).removeDuplicates();
    }
    if (empty > 0)
        set.warnings << RegionText::tr("Features skipped for a null or empty geometry: %1.").arg(empty);
    if (points + lines > 0)
        set.warnings << RegionText::tr("Features skipped as points or lines: %1.").arg(points + lines);
    set.extent = bounds.rectangle();
    return set;
}

} // namespace facilitycover::plugin
