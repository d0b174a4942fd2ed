#include "input/crossings.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// Two published shifts for one place differ by less than this many metres.
constexpr double visibleOffset = 30;

/// How far QGIS's own choice of a transformation lies from ours, in metres.
double offsetOnCanvas(const Transformation& way, const QgsCoordinateTransform& canvas, Point at) {
    try {
        const QgsPointXY drawn = canvas.transform(at.x, at.y);
        const std::optional<Point> ours = way.forward(at);
        if (!ours || !canvas.isValid())
            return 0;
        const Crs& target = way.target();
        return offsetBetween(*ours, {drawn.x(), drawn.y()}, target.fullTurn()) / target.unitsPerMetre();
    } catch (const QgsCsException&) {
        return 0;
    }
}

} // namespace

Crossings::Crossings(const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent,
                     const QgsCoordinateTransformContext& context)
    : crs_(crs), context_(context), extents_{{crs, extent}} {}

void Crossings::include(const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent) {
    extents_.emplace_back(crs, extent);
}

std::vector<Point> Crossings::placesIn(const QgsCoordinateReferenceSystem& crs) const {
    std::vector<Point> places;
    for (const auto& [own, extent] : extents_) {
        for (const Point sample : own == crs ? toBox(extent).samples() : std::vector<Point>())
            places.push_back(sample);
    }
    return places;
}

Transformation Crossings::to(const QgsCoordinateReferenceSystem& other, Use use) {
    for (const auto& [crs, way] : chosen_) {
        if (crs == other)
            return way;
    }
    const Transformation best =
        Transformation::best(toCoreCrs(crs_), toCoreCrs(other), placesIn(crs_), placesIn(other));
    const std::optional<Transformation> projects = projectsWayTo(other, best);
    chosen_.emplace_back(other, projects.value_or(best));
    describe(chosen_.back().second, other, use, projects.has_value());
    return chosen_.back().second;
}

std::optional<Transformation> Crossings::projectsWayTo(const QgsCoordinateReferenceSystem& other,
                                                       const Transformation& best) {
    const QString pipeline = context_.calculateCoordinateOperation(crs_, other);
    if (pipeline.isEmpty())
        return std::nullopt;
    QString problem;
    try {
        Transformation way = Transformation::given(toCoreCrs(crs_), toCoreCrs(other), pipeline.toStdString(),
                                                   context_.mustReverseCoordinateOperation(crs_, other));
        const std::vector<Point> here = placesIn(crs_), there = placesIn(other);
        if (std::none_of(here.begin(), here.end(),
                         [&](Point at) { return !way.forward(at) && best.forward(at); }) &&
            std::none_of(there.begin(), there.end(),
                         [&](Point at) { return !way.backward(at) && best.backward(at); }))
            return way;
        problem = tr("The project's transformation between %1 and %2 does not reach all of the layers. Clip "
                     "them to "
                     "its grid, or choose another: %3")
                      .arg(crsName(crs_), crsName(other), pipeline);
    } catch (const Error& error) {
        problem = QString::fromUtf8(error.what());
    }
    if (!context_.allowFallbackTransform(crs_, other))
        throw QgsProcessingException(problem);
    warnings_
        << tr("%1. The project allows a fallback, so the one that the log names is used for all points.")
               .arg(problem);
    return std::nullopt;
}

void Crossings::describe(const Transformation& way, const QgsCoordinateReferenceSystem& other, Use use,
                         bool projects) {
    const Transformation::Description& description = way.description();
    if (description.name.empty())
        return;
    const QString pair = tr("%1 and %2").arg(crsName(crs_), crsName(other));
    const QString harm = use == Use::Layers ? tr("Layers may lie hundreds of metres from where they should.")
                                            : tr("The fields lon and lat may be hundreds of metres off; "
                                                 "distances do not depend on it.");
    if (!description.missingGrids.empty()) {
        warnings_
            << tr("The datum shift between %1 needs the grid file %2, which is not installed, so none is "
                  "made. %3 Install it, or choose another transformation in the project's properties.")
                   .arg(pair, QString::fromStdString(description.missingGrids), harm);
        return;
    }
    if (description.isGuess) {
        const QString text = tr("No datum shift is known between %1, so none is made. %2").arg(pair, harm);
        (use == Use::Layers ? warnings_ : notes_) << text;
        return;
    }
    QString name = QString::fromStdString(description.name);
    if (description.accuracy > 0)
        name = tr("%1, good to %L2 m").arg(name).arg(description.accuracy);
    notes_ << (projects ? tr("Transformation between %1, as the project sets it: %2.")
                        : tr("Transformation between %1: %2."))
                  .arg(pair, name);
    if (context_.hasTransform(crs_, other) || use == Use::Fields)
        return;
    const double offset =
        offsetOnCanvas(way, QgsCoordinateTransform(crs_, other, context_), placesIn(crs_).front());
    if (offset > visibleOffset)
        warnings_
            << tr("QGIS draws layers in %1 with another transformation than this run's, so the map shows "
                  "them %L2 m from where they are taken to be. Set the one that you trust in the "
                  "project's properties, and both will use it.")
                   .arg(pair)
                   .arg(offset, 0, 'f', 0);
}

} // namespace facilitycover::plugin
