#pragma once

/// \file
/// Many lines and dots on a map, in little markup.

#include "presentation/map_view.h"
#include "presentation/service_sketch.h"

namespace facilitycover {

/// On a world map, a line is broken where it leaves by one edge and comes back by the other.
LineGroups inPixels(const LineGroups& groups, const MapView& view);

/// Whole numbers, each from the last, take a third of the room of coordinates.
QString compactPath(const std::vector<QPolygonF>& lines);

/// WebKit draws no line of length 0.
QString dotAt(QPointF pixel);

Html stroked(const QString& data, const QString& colour = {});

/// Lines of `width` pixels, whose coordinates are in steps.
Html strokes(const QString& cssClass, double width, const Html& content, double step = 1);

} // namespace facilitycover
