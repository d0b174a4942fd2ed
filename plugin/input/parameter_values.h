#pragma once

/// \file
/// Turns the values of the shared parameters into Settings.

#include "input/settings.h"

#include <qgsprocessingalgorithm.h>

namespace facilitycover::plugin {

/// The expression of a data-defined value, or nothing for a plain one or one that is switched off.
/// Understands "field:NAME" and "expression:TEXT", which only later versions of qgis_process do by
/// themselves.
QString expressionOf(const QVariant& value);

/// Reads whichever of the shared parameters the algorithm has, apart from the layers. Throws
/// QgsProcessingException for values that make no sense, alone or together.
Settings readSettings(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                      QgsProcessingContext& context);

} // namespace facilitycover::plugin
