#include "solving/degrees.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

namespace facilitycover::plugin {

void moveToDegrees(QgsFeatureList& features, const QgsCoordinateReferenceSystem& crs, bool hasLonLat,
                   const Settings& settings, const RunLog& log) {
    if (features.isEmpty() || crs == wgs84())
        return;
    Bounds bounds;
    for (const QgsFeature& feature : std::as_const(features))
        bounds.add(feature.geometry());
    std::optional<OutputFrame> made;
    const auto frame = [&]() -> const OutputFrame& {
        if (made)
            return *made;
        Crossings crossings(crs, bounds.rectangle(), settings.transformContext);
        return made.emplace(crs, wgs84(), crossings);
    };
    for (QgsFeature& feature : features) {
        log.throwIfCancelled();
        const QgsGeometry shape = feature.geometry();
        // The layer's own fields went by the shift that was chosen for the regions.
        if (hasLonLat && !compat::isNull(feature.attribute("lon")))
            feature.setGeometry(QgsGeometry::fromPointXY(
                {feature.attribute("lon").toDouble(), feature.attribute("lat").toDouble()}));
        else
            feature.setGeometry(shape.type() == compat::pointGeometry
                                    ? frame().point({shape.asPoint().x(), shape.asPoint().y()})
                                    : frame().shape(toWkb(shape)));
    }
}

} // namespace facilitycover::plugin
