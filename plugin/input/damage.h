#pragma once

/// \file
/// GDAL ends a damaged file early and tells only its error handler, which would give a cover of part of the
/// region.

#include <qgsexception.h>
#include <qgsfeatureiterator.h>

namespace facilitycover::plugin {

/// Thrown when part of a file cannot be read, so that none of it may be covered.
class DamagedFile : public QgsProcessingException {
public:
    /// `parameter` names the input, where there are several.
    explicit DamagedFile(const QString& gdalMessage, const QString& parameter = {});
};

/// As QgsFeatureIterator::nextFeature(), but throws DamagedFile.
bool nextIntactFeature(QgsFeatureIterator& features, QgsFeature& feature, const QString& parameter);

} // namespace facilitycover::plugin
