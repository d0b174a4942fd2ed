#pragma once

#include "reading/feature_stream.h"
#include "support/location.h"
#include "support/run_log.h"

#include <qgsexpressioncontext.h>
#include <qgsprocessingalgorithm.h>

#include <map>
#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// All that a run needs of an input: a file, or a layer as QGIS shows it. It is made on the thread that owns
/// the project and used on any other, so a layer may be edited or removed meanwhile.
class Source {
public:
    Source(QString parameter, QString name, std::vector<Location> origins)
        : parameter_(std::move(parameter)), name_(std::move(name)), origins_(std::move(origins)) {}
    virtual ~Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    const QString& parameter() const { return parameter_; }
    const QString& name() const { return name_; }
    /// Its own location comes first.
    const std::vector<Location>& origins() const { return origins_; }
    /// For expressions. A file has none.
    virtual QgsExpressionContextScope scope() const { return {}; }

    /// Its failures begin with the parameter's name. The stream must not outlive this.
    FeatureStream features(Content content, const ReadOptions& options, const RunLog& log);

    /// How to name again the features that were read.
    struct Citation {
        QString source; ///< as qgis_process takes it, without a password
        QString caveat; ///< what that leaves out; empty when it is exact
    };
    virtual Citation citation() const = 0;

private:
    virtual FeatureStream open(Content content, const ReadOptions& options, const RunLog& log) = 0;

    QString parameter_;
    QString name_;
    std::vector<Location> origins_;
};

/// Accepts any file that exists. QGIS would open it to decide, and refuse many that can be read.
class SourceParameter : public QgsProcessingParameterFeatureSource {
public:
    using QgsProcessingParameterFeatureSource::QgsProcessingParameterFeatureSource;

    QgsProcessingParameterDefinition* clone() const override { return new SourceParameter(*this); }
    bool checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const override;
};

/// Whether the parameter takes a layer of features or a raster.
bool isSource(const QgsProcessingParameterDefinition& definition);

/// The inputs that were given, by parameter.
using Sources = std::map<QString, std::unique_ptr<Source>>;
/// Throws QgsProcessingException when one is neither a file nor a layer.
Sources takeSources(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                    QgsProcessingContext& context);
std::vector<Location> originsOf(const Sources& sources);

} // namespace facilitycover::plugin
