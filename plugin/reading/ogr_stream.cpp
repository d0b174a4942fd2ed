#include "reading/ogr_stream.h"

#include "reading/damage.h"
#include "reading/decoder.h"
#include "reading/stored_text.h"
#include "support/crs_choice.h"
#include "support/name_list.h"
#include "support/ogr_values.h"

#include <qgsjsonutils.h>

#include <cpl_string.h>

#include <utility>

namespace facilitycover::plugin {
namespace {

/// Also those that are copied as text, for the sake of expressions.
QMetaType::Type fullTypeOf(OGRFieldDefnH field) {
    switch (OGR_Fld_GetType(field)) {
    case OFTTime:
        return QMetaType::QTime;
    case OFTBinary:
        return QMetaType::QByteArray;
    case OFTStringList:
        return QMetaType::QStringList;
    case OFTIntegerList:
    case OFTInteger64List:
    case OFTRealList:
        return QMetaType::QVariantList;
    default:
        return OGR_Fld_GetSubType(field) == OFSTJSON ? QMetaType::QVariantMap : typeOfOgrField(field);
    }
}

template <class Item, class Number>
QVariantList listOf(const Number* (*get)(OGRFeatureH, int, int*), OGRFeatureH feature, int column) {
    int count = 0;
    const Number* numbers = get(feature, column, &count);
    QVariantList list;
    for (int k = 0; k < count; ++k)
        list << static_cast<Item>(numbers[k]);
    return list;
}

class OgrReader {
public:
    OgrReader(std::shared_ptr<void> dataset, OGRLayerH layer, Decoding decoding, FetchRow fetch,
              std::shared_ptr<Remarks> remarks)
        : dataset_(std::move(dataset)), layer_(layer), decoding_(std::move(decoding)),
          fetch_(std::move(fetch)), remarks_(std::move(remarks)) {
        OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
        if (const char* key = OGR_L_GetFIDColumn(layer);
            *key != '\0' && OGR_FD_GetFieldIndex(schema, key) < 0)
            fields.append(compat::field(decode(key), QMetaType::LongLong));
        keyFields_ = fields.count();
        for (int k = 0; k < OGR_FD_GetFieldCount(schema); ++k) {
            OGRFieldDefnH definition = OGR_FD_GetFieldDefn(schema, k);
            // Cutting names to ten letters leaves twins in a shapefile.
            fields.append(compat::field(unusedName(decode(OGR_Fld_GetNameRef(definition)), fields),
                                        fullTypeOf(definition)));
        }
        narrowTo(fields.allAttributesList());
        const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_L_GetGeomType(layer));
        if (type != wkbUnknown)
            isMultipart_ = OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0 ||
                           (type != wkbPoint && driverOf(dataset_.get()) == QLatin1String("ESRI Shapefile"));
    }

    void narrowTo(const QgsAttributeList& indexes) {
        wanted_.clear();
        for (const int k : indexes) {
            if (k >= keyFields_)
                wanted_.emplace_back(k, compat::typeOf(fields.at(k)));
        }
    }

    bool next(QgsFeature& feature) {
        const GdalErrors errors;
        if (!std::exchange(started_, true) && !fetch_)
            OGR_L_ResetReading(layer_);
        const OgrFeature source = fetch_ ? fetch_() : OgrFeature(OGR_L_GetNextFeature(layer_));
        if (!errors.first().isEmpty())
            throw DamagedFile(errors.first());
        if (!source)
            return false;
        feature = QgsFeature(fields, OGR_F_GetFID(source.get()));
        feature.setValid(true);
        feature.setGeometry(geometryOf(source.get()));
        if (keyFields_ > 0)
            feature.setAttribute(0, feature.id());
        for (const auto& [k, type] : wanted_)
            feature.setAttribute(k, valueOf(source.get(), k - keyFields_, type));
        return true;
    }

    QgsFields fields;

private:
    QgsGeometry geometryOf(OGRFeatureH source) {
        QgsGeometry shape = fromOgrGeometry(OGR_F_GetGeometryRef(source));
        if (!shape.isNull() && !isMultipart_)
            isMultipart_ = shape.isMultipart();
        if (!shape.isNull() && isMultipart_.value_or(false) && !shape.isMultipart())
            shape.convertToMultiType();
        return shape;
    }

    QVariant valueOf(OGRFeatureH source, int column, QMetaType::Type type) {
        if (!OGR_F_IsFieldSetAndNotNull(source, column))
            return compat::nullOf(type);
        switch (type) {
        case QMetaType::QString:
            return decode(OGR_F_GetFieldAsString(source, column));
        case QMetaType::QVariantMap:
            return QgsJsonUtils::parseJson(decode(OGR_F_GetFieldAsString(source, column)));
        case QMetaType::QStringList: {
            QStringList texts;
            for (char** text = OGR_F_GetFieldAsStringList(source, column); text && *text; ++text)
                texts << decode(*text);
            return texts;
        }
        case QMetaType::QVariantList:
            switch (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, column))) {
            case OFTIntegerList:
                return listOf<int>(OGR_F_GetFieldAsIntegerList, source, column);
            case OFTInteger64List:
                return listOf<qlonglong>(OGR_F_GetFieldAsInteger64List, source, column);
            default:
                return listOf<double>(OGR_F_GetFieldAsDoubleList, source, column);
            }
        default:
            return ogrValue(source, column, type);
        }
    }

    QString decode(const QByteArray& text) {
        const bool mayBeUtf8 = decoding_.expectsUtf8 || decoding_.encoding.isEmpty();
        if (isAscii(text) || (mayBeUtf8 && CPLIsUTF8(text.constData(), -1) != 0))
            return QString::fromUtf8(text.constData());
        if (!decoder_ && decoding_.encoding.isEmpty())
            remarks_->warnings << guessedEncodingWarning();
        return QString::fromUtf8((decoder_ ? *decoder_ : decoder_.emplace(decoding_.encoding)).convert(text));
    }

    std::shared_ptr<void> dataset_;
    OGRLayerH layer_;
    Decoding decoding_;
    FetchRow fetch_;
    std::shared_ptr<Remarks> remarks_;
    std::optional<Decoder> decoder_;
    int keyFields_ = 0;
    std::vector<std::pair<int, QMetaType::Type>> wanted_;
    std::optional<bool> isMultipart_; ///< in a layer that declares no type, the first geometry decides
    bool started_ = false;
};

} // namespace

FeatureStream streamOfOgrLayer(const std::shared_ptr<void>& dataset, OGRLayerH layer,
                               const Decoding& decoding, FetchRow fetch) {
    const GdalErrors errors;
    FeatureStream stream;
    const auto reader =
        std::make_shared<OgrReader>(dataset, layer, decoding, std::move(fetch), stream.remarks);
    stream.fields = reader->fields;
    stream.crs = earthlyCrs(QgsOgrUtils::OGRSpatialReferenceToCrs(OGR_L_GetSpatialRef(layer)));
    stream.hasGeometry = OGR_L_GetGeomType(layer) != wkbNone;
    stream.next = [reader](QgsFeature& feature) { return reader->next(feature); };
    stream.narrowTo = [reader](const QgsAttributeList& indexes) { reader->narrowTo(indexes); };
    stream.storedTexts = [dataset, layer](const QString& field) {
        return storedTextsOf(dataset.get(), layer, field);
    };
    stream.count = [dataset, layer] {
        const GdalErrors counting;
        return static_cast<qint64>(OGR_L_GetFeatureCount(layer, FALSE));
    };
    stream.extent = [dataset, layer] {
        const GdalErrors measuring;
        OGREnvelope box;
        return OGR_L_GetExtent(layer, &box, TRUE) == OGRERR_NONE
                   ? QgsRectangle(box.MinX, box.MinY, box.MaxX, box.MaxY)
                   : QgsRectangle();
    };
    return stream;
}

} // namespace facilitycover::plugin
