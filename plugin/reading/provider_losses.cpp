#include "reading/provider_losses.h"

#include "reading/file_kinds.h"
#include "reading/input_file.h"
#include "reading/stored_text.h"
#include "support/ogr_values.h"

#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QUrlQuery>

namespace facilitycover::plugin {
namespace {

QUrlQuery queryOfText(const QString& source) {
    return QUrlQuery(QUrl::fromEncoded(source.toUtf8()));
}

/// The source of the same delimited text with this query, but without geometry.
QString asPlainTable(const QString& source, QUrlQuery query) {
    for (const char* item :
         {"xField", "yField", "zField", "mField", "wktField", "geomType", "spatialIndex", "watchFile"})
        query.removeAllQueryItems(QLatin1String(item));
    query.addQueryItem("geomType", "none");
    query.addQueryItem("quiet", "yes");
    QUrl url = QUrl::fromEncoded(source.toUtf8());
    url.setQuery(query);
    return QString::fromUtf8(url.toEncoded());
}

} // namespace

ProviderLosses::ProviderLosses(QString provider, QString source, bool isWhole)
    : provider_(std::move(provider)), source_(std::move(source)), isWhole_(isWhole),
      parts_(QgsProviderRegistry::instance()->decodeUri(provider_, source_)) {}

GDALDatasetH ProviderLosses::dataset() {
    const GdalErrors errors;
    if (!dataset_)
        dataset_ = provider_ == QLatin1String("ogr") ? openVector(source_.section('|', 0, 0)) : nullptr;
    return dataset_->get();
}

bool ProviderLosses::isQuery() const {
    return parts_.value("subset").toString().trimmed().startsWith("select", Qt::CaseInsensitive);
}

OGRLayerH ProviderLosses::layer() {
    if (isQuery() || dataset() == nullptr)
        return nullptr;
    const GdalErrors errors;
    const QString name = parts_.value("layerName").toString();
    return name.isEmpty() ? GDALDatasetGetLayer(dataset(), parts_.value("layerId").toInt())
                          : GDALDatasetGetLayerByName(dataset(), qUtf8Printable(name));
}

void ProviderLosses::mend(QgsFeature& feature) {
    if (provider_ == QLatin1String("delimitedtext"))
        seen_.insert(feature.id());
    if (feature.hasGeometry() || feature.id() < 0)
        return;
    const GdalErrors errors;
    OGRLayerH layer = this->layer();
    if (layer == nullptr || OGR_L_GetGeomType(layer) == wkbNone)
        return;
    const OgrFeature stored(OGR_L_GetFeature(layer, feature.id()));
    OGRGeometryH shape = stored ? OGR_F_GetGeometryRef(stored.get()) : nullptr;
    if (shape != nullptr && OGR_GT_Flatten(OGR_G_GetGeometryType(shape)) == wkbGeometryCollection)
        feature.setGeometry(fromOgrGeometry(shape));
}

bool ProviderLosses::hasCommas() const {
    const QString delimiter = queryOfText(source_).queryItemValue("delimiter", QUrl::FullyDecoded);
    return provider_ == QLatin1String("delimitedtext") &&
           (delimiter.isEmpty() || delimiter == QLatin1String(","));
}

StoredTexts ProviderLosses::storedTexts(const QString& field, const RunLog& log) {
    if (provider_ != QLatin1String("delimitedtext"))
        return storedTextsOf(dataset(), layer(), field);
    QUrlQuery query = queryOfText(source_);
    // The user has said how the numbers are written.
    if (query.hasQueryItem("decimalPoint"))
        return {};
    for (const char* item : {"detectTypes", "field", "subset"})
        query.removeAllQueryItems(QLatin1String(item));
    query.addQueryItem("detectTypes", "no");
    const QgsVectorLayer table(asPlainTable(source_, query), {}, provider_,
                               QgsVectorLayer::LayerOptions(false));
    StoredTexts texts;
    QgsFeature row;
    for (QgsFeatureIterator rows = table.getFeatures(); rows.nextFeature(row);) {
        log.throwIfCancelled();
        if (const QVariant cell = row.attribute(field); cell.userType() == QMetaType::QString)
            texts.insert(row.id(), cell.toString());
    }
    return texts;
}

/// The same text, read as a table without geometry, has all of its rows.
QStringList ProviderLosses::lostRows(const RunLog& log) const {
    const QUrlQuery query = queryOfText(source_);
    if (!isWhole_ || (!query.hasQueryItem("xField") && !query.hasQueryItem("wktField")))
        return {};
    const QgsVectorLayer table(asPlainTable(source_, query), {}, provider_,
                               QgsVectorLayer::LayerOptions(false));
    QList<QgsFeatureId> lost;
    QgsFeature row;
    for (QgsFeatureIterator rows = table.getFeatures(); rows.nextFeature(row);) {
        log.throwIfCancelled();
        if (!seen_.contains(row.id()))
            lost << row.id();
    }
    if (lost.isEmpty())
        return {};
    return {QCoreApplication::translate(
                "ProviderLosses", "Rows that cannot be used, since QGIS does not read their coordinates: %1. "
                                  "The first is row %2. Correct them, or give the file's path instead.")
                .arg(lost.size())
                .arg(lost.first())};
}

QStringList ProviderLosses::otherLayers() {
    const QString path = source_.section('|', 0, 0);
    const bool named =
        !parts_.value("layerName").toString().isEmpty() || !compat::isNull(parts_.value("layerId"));
    if (named || isQuery() ||
        !QStringList{"gpkg", "sqlite", "kml", "kmz", "zip", "gdb"}.contains(suffixOf(path)) ||
        dataset() == nullptr)
        return {};
    const GdalErrors errors;
    QStringList names;
    for (int k = 0; k < GDALDatasetGetLayerCount(dataset()); ++k) {
        if (OGRLayerH layer = GDALDatasetGetLayer(dataset(), k); OGR_L_GetGeomType(layer) != wkbNone)
            names << QString::fromUtf8(OGR_L_GetName(layer));
    }
    return names.size() < 2 ? QStringList() : QStringList(onlyFirstLayer(names));
}

QStringList ProviderLosses::warnings(const RunLog& log) {
    return provider_ == QLatin1String("delimitedtext") ? lostRows(log) : otherLayers();
}

} // namespace facilitycover::plugin
