#include "input/demand.h"

#include "support/shapes.h"

#include <qgsexception.h>

#include <cmath>
#include <numeric>

namespace facilitycover::plugin {
namespace {

struct DemandText {
    Q_DECLARE_TR_FUNCTIONS(Demand)
};

/// One for each feature; 0 where the field is empty.
std::vector<double> weightsOf(const std::vector<QgsFeature>& features, NumberColumn& column, RunLog& log) {
    std::vector<NumberColumn::Cell> cells;
    for (const QgsFeature& feature : features) {
        log.throwIfCancelled();
        cells.push_back(column.read(feature));
    }
    std::vector<double> weights;
    QString doubt;
    for (const NumberColumn::Cell& cell : cells) {
        if (cell.number.value_or(0) < 0)
            column.refuse(cell,
                          DemandText::tr("A weight cannot be negative. Correct it, or filter the row out."));
        weights.push_back(cell.isEmpty ? 0 : column.valueOf(cell));
        if (doubt.isEmpty())
            doubt = column.doubtAbout(cell);
    }
    if (!doubt.isEmpty())
        log.warn(doubt);
    return weights;
}

std::vector<Point> spotsOf(const QgsGeometry& shape) {
    std::vector<Point> spots;
    const auto add = [&](const QgsGeometry& point) {
        spots.push_back({point.asPoint().x(), point.asPoint().y()});
    };
    QVector<QgsGeometry> polygons;
    for (const QgsGeometry& part : straightParts(shape, ArcSide::Inside, sizeOf(shape.boundingBox()))) {
        if (part.type() == compat::pointGeometry)
            add(part);
        else if (part.type() == compat::polygonGeometry)
            polygons << part;
    }
    if (polygons.isEmpty())
        return spots;
    const QgsGeometry inside = QgsGeometry::collectGeometry(polygons).pointOnSurface();
    // GEOS refuses a ring of too few vertices.
    add(inside.isEmpty() ? QgsGeometry(polygons.front().vertexAt(0).clone()) : inside);
    return spots;
}

} // namespace

void weighDemand(RuleLayer& layer, std::optional<NumberColumn> column, RunLog& log) {
    std::vector<QgsFeature> given = std::exchange(layer.features, {});
    const std::vector<double> weights =
        column ? weightsOf(given, *column, log) : std::vector<double>(given.size(), 1);
    layer.points.clear();
    Box box;
    int weightless = 0;
    int split = 0;
    for (std::size_t k = 0; k < given.size(); ++k) {
        log.throwIfCancelled();
        if (weights[k] == 0) {
            ++weightless;
            continue;
        }
        const std::vector<Point> spots = spotsOf(given[k].geometry());
        split += spots.size() > 1 ? 1 : 0;
        for (const Point spot : spots) {
            if (!std::isfinite(spot.x) || !std::isfinite(spot.y))
                throw QgsProcessingException(
                    DemandText::tr("Feature %1 of DEMAND has a coordinate that is infinite or not a number. "
                                   "Correct it, or delete the feature.")
                        .arg(given[k].id()));
            given[k].setGeometry(QgsGeometry::fromPointXY({spot.x, spot.y}));
            layer.features.push_back(given[k]);
            layer.points.push_back(spot);
            layer.weights.push_back(column ? weights[k] / static_cast<double>(spots.size()) : 1);
            box.add(spot);
        }
    }
    if (layer.features.empty())
        throw QgsProcessingException(
            weightless > 0
                ? DemandText::tr("WEIGHT_FIELD is 0 or empty in every row of DEMAND, so there is "
                                 "nothing to serve. Choose another field.")
                : DemandText::tr("DEMAND holds no points or polygons, so there is nothing to serve. "
                                 "Check its filter and its selection, or choose another layer."));
    layer.extent = toRectangle(box);
    if (weightless > 0)
        log.warn(
            DemandText::tr("Features of DEMAND left out for a weight of 0 or none: %L1.").arg(weightless));
    if (split > 0)
        log.info(DemandText::tr("Features of DEMAND with several points: %L1. Each point is served, with an "
                                "equal share of any weight.")
                     .arg(split));
    log.info(DemandText::tr("Demand points read: %L1, with a weight of %L2.")
                 .arg(layer.points.size())
                 .arg(std::accumulate(layer.weights.begin(), layer.weights.end(), 0.0), 0, 'g', 12));
}

} // namespace facilitycover::plugin
