#pragma once

#include <QString>
#include <QVariantHash>

#include <memory>

class QgsFeatureRenderer;
class QgsVectorLayer;

namespace facilitycover {

/// A renderer for the features that pass `filter`, or for all. It gives the first symbol of the layer's
/// present renderer the colour of each feature's site, and a second one to the features without a site.
///
/// `colours` holds those that other layers have given to sites, and gains the new ones.
std::unique_ptr<QgsFeatureRenderer> colouredBySite(QgsVectorLayer& layer, const QString& filter,
                                                   QVariantHash& colours);

} // namespace facilitycover
