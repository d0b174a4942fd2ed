#include "reading/layer_source.h"

#include "reading/damage.h"
#include "reading/file_kinds.h"
#include "reading/input_file.h"
#include "reading/origins.h"
#include "reading/provider_losses.h"
#include "support/crs_choice.h"

#include <qgsdatasourceuri.h>
#include <qgsexpressioncontextutils.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// A longer filter is of no use in a command.
constexpr int mostKeyRanges = 200;

/// These count deleted rows, or answer from statistics. They report their failures instead.
bool countsExactly(const QString& provider, const QString& source) {
    return !QStringList{"ogr", "spatialite", "postgres"}.contains(provider) &&
           !QgsDataSourceUri(source).useEstimatedMetadata();
}

} // namespace

LayerSource::LayerSource(const QString& parameter, QgsVectorLayer& layer,
                         const QgsProcessingFeatureSourceDefinition& options, const QgsProject* project)
    : Source(parameter, layer.name(), originsOf(parameter, layer, project)), source_(layer.source()) {
    const QgsVectorDataProvider& data = *layer.dataProvider();
    provider_ = layer.providerType();
    publicSource_ = layer.publicSource();
    fields_ = layer.fields();
    // QGIS gives no CRS to a layer of collections, which it cannot draw.
    crs_ = earthlyCrs(layer.isSpatial() || layer.crs().isValid() ? layer.crs() : data.crs());
    hasGeometry_ = layer.wkbType() != compat::WkbType::NoGeometry;
    edited_ = layer.isModified();
    adjusted_ = (layer.isSpatial() && layer.crs() != data.crs()) || fields_.count() != data.fields().count();
    scope_.reset(QgsExpressionContextUtils::layerScope(&layer));
    snapshot_ = std::make_unique<QgsVectorLayerFeatureSource>(&layer);
    for (const QgsField& field : fields_)
        defaultClauses_ << (edited_ ? data.defaultValueClause(data.fieldNameIndex(field.name())) : QString());
    if (const QgsAttributeList key = layer.primaryKeyAttributes(); key.size() == 1) {
        const QMetaType::Type type = compat::typeOf(fields_.at(key.first()));
        keyField_ = type == QMetaType::Int || type == QMetaType::LongLong ? key.first() : -1;
    }

    QStringList narrowings;
    QString filter = compat::filterOf(options);
    if (!filter.isEmpty())
        narrowings << tr("only where %1").arg(filter);
    if (options.selectedFeaturesOnly) {
        narrowings << tr("selected features only");
        request_.setFilterFids(layer.selectedFeatureIds());
    }
    if (!filter.isEmpty()) {
        // A request has one filter.
        QStringList ids{"NULL"};
        for (const QgsFeatureId id : request_.filterFids())
            ids << QString::number(id);
        if (options.selectedFeaturesOnly)
            filter = QStringLiteral("(%1\n) AND $id IN (%2)").arg(filter, ids.join(','));
        request_.setFilterExpression(filter);
        request_.setExpressionContext(layer.createExpressionContext());
    }
    if (narrowings.isEmpty() && countsExactly(provider_, layer.source()))
        expected_ = layer.featureCount();
    if (options.selectedFeaturesOnly)
        estimated_ = layer.selectedFeatureCount();
    else if (filter.isEmpty() && options.featureLimit < 0)
        estimated_ = provider_ == QLatin1String("ogr") && !isOsmFile(origins().front().path)
                         ? layer.featureCount()
                         : expected_;
    if (options.featureLimit >= 0) {
        narrowings << tr("at most %L1 features").arg(options.featureLimit);
        request_.setLimit(static_cast<long>(options.featureLimit));
        expected_ = std::min<qint64>(expected_, options.featureLimit);
    }
    narrowing_ = narrowings.join(QLatin1String(", "));
}

FeatureStream LayerSource::open(Content content, const ReadOptions& options, const RunLog& log) {
    checkFiles(origins(), log);
    read_ = 0;
    keys_.clear();
    const auto watch = std::make_shared<ProviderFailures>();
    const auto losses =
        std::make_shared<ProviderLosses>(provider_, source_, narrowing_.isEmpty() && !edited_);
    const auto iterator = std::make_shared<QgsFeatureIterator>();
    // Should QGIS open an OpenStreetMap file anew, it must take nodes in any order.
    const GdalOption anyOrder("OSM_USE_CUSTOM_INDEXING", "NO");
    watch->during([&] { *iterator = snapshot_->getFeatures(request_); });
    FeatureStream stream;
    stream.fields = fields_;
    stream.crs = crs_;
    stream.hasGeometry = hasGeometry_;
    stream.delimiter = losses->hasCommas() ? QChar(',') : QChar();
    if (!edited_)
        stream.storedTexts = [losses, &log](const QString& field) { return losses->storedTexts(field, log); };
    stream.count = [this] { return estimated_; };
    stream.next = [this, watch, losses, iterator, remarks = stream.remarks, &log](QgsFeature& feature) {
        bool found = false;
        watch->during([&] { found = next(*iterator, feature); });
        if (found) {
            losses->mend(feature);
            return true;
        }
        if (read_ < expected_)
            throw QgsProcessingException(tr("The layer ended after %L1 of its %L2 features. Its source is "
                                            "damaged, out of reach or has "
                                            "changed: check it, and load the layer again.")
                                             .arg(read_)
                                             .arg(expected_));
        remarks->warnings << losses->warnings(log);
        return false;
    };
    return fitted(std::move(stream), content, options, log);
}

bool LayerSource::next(QgsFeatureIterator& iterator, QgsFeature& feature) {
    if (!iterator.nextFeature(feature))
        return false;
    ++read_;
    if (edited_)
        dropPlaceholders(feature);
    if (!narrowing_.isEmpty())
        keys_.push_back(keyField_ >= 0 ? feature.attribute(keyField_).toLongLong() : feature.id());
    return true;
}

/// Until a feature is saved, a field that the database fills in holds a word such as "Autogenerate".
void LayerSource::dropPlaceholders(QgsFeature& feature) const {
    for (int k = 0; k < fields_.count(); ++k) {
        QVariant value = feature.attribute(k);
        if (compat::isNull(value))
            continue;
        const bool isClause = !defaultClauses_[k].isEmpty() && value.toString() == defaultClauses_[k];
        const bool isText = value.userType() == QMetaType::QString;
        if (isClause || value.userType() >= QMetaType::User ||
            (isText && fields_.at(k).isNumeric() && !compat::convert(value, QMetaType::Double)))
            feature.setAttribute(k, QVariant());
    }
}

/// A filter in the provider's SQL for the features that were read; empty when there is none.
QString LayerSource::keyFilter() const {
    if (edited_ || keys_.empty() || (keyField_ < 0 && provider_ != QLatin1String("ogr")))
        return {};
    const QString key =
        keyField_ < 0 ? QStringLiteral("FID") : QgsExpression::quotedColumnRef(fields_.at(keyField_).name());
    std::vector<qint64> keys = keys_;
    std::sort(keys.begin(), keys.end());
    QStringList ranges;
    for (std::size_t first = 0, end = 0; first < keys.size(); first = end) {
        for (end = first + 1; end < keys.size() && keys[end] == keys[end - 1] + 1;)
            ++end;
        ranges << QStringLiteral("%1 BETWEEN %2 AND %3")
                      .arg(key, QString::number(keys[first]), QString::number(keys[end - 1]));
    }
    return ranges.size() <= mostKeyRanges ? ranges.join(QLatin1String(" OR ")) : QString();
}

LayerSource::Citation LayerSource::citation() const {
    if (provider_ == QLatin1String("memory"))
        return {name(), tr("a temporary layer: save it to repeat the run")};
    QString source = publicSource_;
    QString caveat;
    if (edited_)
        caveat = tr("with edits that are not saved: save them to repeat the run");
    else if (adjusted_)
        caveat = tr("with a CRS or fields that the project gives it: export it to repeat the run");
    const bool isFile = provider_ == QLatin1String("ogr");
    if (!narrowing_.isEmpty()) {
        // qgis_process takes no selection and no limit, but it takes a filter.
        const QString filter = keyFilter();
        const Location& own = origins().front();
        if (!filter.isEmpty() && isFile && !own.query.trimmed().startsWith("select", Qt::CaseInsensitive)) {
            QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider_, source);
            parts["subset"] = filter;
            source = QgsProviderRegistry::instance()->encodeUri(provider_, parts);
        } else if (!filter.isEmpty() && !own.provider.isEmpty()) {
            QgsDataSourceUri uri(source);
            uri.setSql(filter);
            source = uri.uri(false);
        } else {
            caveat = tr("%1: save them to repeat the run").arg(narrowing_);
        }
    }
    return {isFile ? source : QgsProcessingUtils::encodeProviderKeyAndUri(provider_, source), caveat};
}

} // namespace facilitycover::plugin
