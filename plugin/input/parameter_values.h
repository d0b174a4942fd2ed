#pragma once

/// \file
/// Turns the values of the shared parameters into Settings.

#include "run_log.h"
#include "settings.h"

#include <qgsprocessingalgorithm.h>

namespace facilitycover::plugin {

/// The expression of a data-defined value, or nothing for a plain one. Understands "field:NAME" and
/// "expression:TEXT", which only later versions of qgis_process do by themselves.
QString expressionOf(const QVariant& value);

/// The layer behind a feature source parameter, if any.
QgsVectorLayer* layerOf(const QgsProcessingParameterDefinition* definition, const QVariant& value,
                        QgsProcessingContext& context);

/// The CRS that a feature source parameter declares; invalid when it has none that belongs to the Earth.
QgsCoordinateReferenceSystem declaredCrs(const QgsProcessingParameterDefinition* definition,
                                         const QVariant& value, QgsProcessingContext& context);

/// Reads whichever of the shared parameters the algorithm has, apart from the layers. Throws
/// QgsProcessingException for values that make no sense, alone or together.
Settings readSettings(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                      QgsProcessingContext& context);

/// Adds EXISTING, ALLOWED and EXCLUDED.
void readRuleLayers(Settings& settings, const QgsProcessingAlgorithm& algorithm,
                    const QVariantMap& parameters, QgsProcessingContext& context, RunLog& log);

} // namespace facilitycover::plugin
