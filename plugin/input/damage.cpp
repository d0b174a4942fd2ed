#include "input/damage.h"

#include "gdal_support.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

DamagedFile::DamagedFile(const QString& gdalMessage, const QString& parameter)
    : QgsProcessingException(
          (parameter.isEmpty() ? parameter : parameter + QStringLiteral(": ")) +
          QCoreApplication::translate(
              "Damage", "The file is truncated or damaged, or is not what its name says. Copy or export it "
                        "again. GDAL reports: %1")
              .arg(gdalMessage)) {}

bool nextIntactFeature(QgsFeatureIterator& features, QgsFeature& feature, const QString& parameter) {
    const GdalErrors errors;
    const bool found = features.nextFeature(feature);
    if (!errors.first().isEmpty())
        throw DamagedFile(errors.first(), parameter);
    return found;
}

} // namespace facilitycover::plugin
