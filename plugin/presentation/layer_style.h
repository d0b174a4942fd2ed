#pragma once

#include <QIcon>
#include <QString>

class QgsProcessingContext;

namespace facilitycover {

/// What an output layer holds, in the order of the legend from top to bottom.
enum class LayerRole { Worst, Sites, Assigned, Links, Strays, Gaps, Served, Buffers, Zones, Summary };

/// Whether a layer holds one cover of each region, or one for each value of its field "count".
enum class Covers { One, PerCount };

/// Arranges for the layer to be styled, named and stacked by its role when QGIS loads it after the run, and
/// does nothing when it is not going to be loaded. Call it at the end of processAlgorithm().
///
/// `destination` is the id that parameterAsSink() gave, or the key given to addLayerToLoadOnCompletion().
/// `caption` joins the role's name, as in "Sites (Poland, 183.1 km)", unless the user has named the layer.
void presentLayer(QgsProcessingContext& context, const QString& destination, LayerRole role,
                  const QString& caption, Covers covers = Covers::One);

/// For the icon() and svgIconPath() of the provider and the algorithms.
QIcon pluginIcon();
QString pluginIconPath();

} // namespace facilitycover
