#pragma once

#include <qgsfeature.h>
#include <qgsfields.h>

#include <functional>

namespace facilitycover::plugin {

/// A layer of QGIS or of a file.
struct FeatureStream {
    QString name;
    QgsFields fields;
    std::function<bool(QgsFeature&)> next;
};

} // namespace facilitycover::plugin
