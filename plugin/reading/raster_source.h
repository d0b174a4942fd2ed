#pragma once

#include "reading/raster.h"
#include "reading/source.h"

namespace facilitycover::plugin {

/// A raster's file, with what the project says of its layer.
class RasterSource : public Source {
    Q_DECLARE_TR_FUNCTIONS(RasterSource)

public:
    /// Throws QgsProcessingException when the value is neither a file nor a layer that GDAL reads.
    static std::unique_ptr<Source> of(const QgsProcessingParameterDefinition& definition,
                                      const QVariant& value, QgsProcessingContext& context);
    RasterSource(const QString& parameter, const QString& name, const QString& source,
                 Raster::Overrides overrides);

    std::shared_ptr<const Raster> band(int number) const;
    Citation citation() const override;

private:
    FeatureStream open(Content content, const ReadOptions& options, const RunLog& log) override;

    QString source_;
    Raster::Overrides overrides_;
};

/// Accepts any file that exists. QGIS would open it to decide, and save statistics beside it.
class RasterParameter : public QgsProcessingParameterRasterLayer {
public:
    using QgsProcessingParameterRasterLayer::QgsProcessingParameterRasterLayer;

    QgsProcessingParameterDefinition* clone() const override { return new RasterParameter(*this); }
    bool checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const override;
};

} // namespace facilitycover::plugin
