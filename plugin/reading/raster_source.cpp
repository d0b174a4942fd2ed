#include "reading/raster_source.h"

#include "reading/origins.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>

#include <QFileInfo>

namespace facilitycover::plugin {
namespace {

std::vector<Location> originsOfRaster(const QString& parameter, const QString& source) {
    std::vector<Location> origins;
    for (const QString& file : Raster::filesOf(source)) {
        for (Location& origin : originsOf(parameter, file, {}))
            origins.push_back(std::move(origin));
    }
    return origins;
}

/// Not for a layer of the project, even one that is given by its path: it may have another CRS or nodata.
bool isRasterPath(const QVariant& value, QgsProcessingContext& context) {
    if (value.userType() != QMetaType::QString || !QFileInfo::exists(value.toString()))
        return false;
    const QgsMapLayer* known = QgsProcessingUtils::mapLayerFromString(value.toString(), context, false,
                                                                      QgsProcessingUtils::LayerHint::Raster);
    return qobject_cast<const QgsRasterLayer*>(known) == nullptr;
}

} // namespace

std::unique_ptr<Source> RasterSource::of(const QgsProcessingParameterDefinition& definition,
                                         const QVariant& value, QgsProcessingContext& context) {
    const QString parameter = definition.name();
    if (isRasterPath(value, context))
        return std::make_unique<RasterSource>(parameter, QFileInfo(value.toString()).baseName(),
                                              value.toString(), Raster::Overrides());
    const QgsRasterLayer* layer =
        QgsProcessingParameters::parameterAsRasterLayer(&definition, value, context);
    if (layer == nullptr || !layer->isValid())
        throw QgsProcessingException(
            tr("Could not load source layer for %1: %2 not found.")
                .arg(parameter, layer != nullptr ? layer->name() : value.toString()));
    if (layer->providerType() != QLatin1String("gdal"))
        throw QgsProcessingException(tr("%1 is a layer of the provider \"%2\", which may resample its cells. "
                                        "Save it as a GeoTIFF at its "
                                        "own resolution, and give that.")
                                         .arg(parameter, layer->providerType()));
    Raster::Overrides overrides;
    if (layer->crs() != layer->dataProvider()->crs())
        overrides.crs = layer->crs();
    for (int band = 1; band <= layer->bandCount(); ++band) {
        if (const QgsRasterRangeList values = layer->dataProvider()->userNoDataValues(band);
            !values.isEmpty())
            overrides.noData.insert(band, values);
    }
    return std::make_unique<RasterSource>(parameter, layer->name(), layer->source(), std::move(overrides));
}

RasterSource::RasterSource(const QString& parameter, const QString& name, const QString& source,
                           Raster::Overrides overrides)
    : Source(parameter, name, originsOfRaster(parameter, source)), source_(source),
      overrides_(std::move(overrides)) {}

std::shared_ptr<const Raster> RasterSource::band(int number) const {
    return std::make_shared<const Raster>(parameter(), source_, number, overrides_);
}

Source::Citation RasterSource::citation() const {
    return {QgsDataSourceUri::removePassword(source_),
            overrides_.crs || !overrides_.noData.isEmpty()
                ? tr("with a CRS or nodata that the project gives it: export it to repeat the run")
                : QString()};
}

FeatureStream RasterSource::open(Content /*content*/, const ReadOptions& /*options*/, const RunLog& /*log*/) {
    throw QgsProcessingException(tr("A raster has no features."));
}

bool RasterParameter::checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const {
    return (context != nullptr && isRasterPath(value, *context)) ||
           QgsProcessingParameterRasterLayer::checkValueIsAcceptable(value, context);
}

} // namespace facilitycover::plugin
