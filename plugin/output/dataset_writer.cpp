#include "output/dataset_writer.h"

#include "output/field_names.h"
#include "support/location.h"
#include "support/ogr_values.h"

#include <qgsexception.h>

#include <QDateTime>
#include <QDir>
#include <QTemporaryFile>
#include <QTextCodec>

#include <sqlite3.h>

#include <array>

namespace facilitycover::plugin {
namespace {

bool isSqliteDataset(GDALDatasetH dataset) {
    return QStringList{"GPKG", "SQLite"}.contains(driverOf(dataset));
}

QStringList launderedNames(GDALDatasetH dataset) {
    QStringList names;
    for (const QString& name : layerNamesOf(dataset))
        names << laundered(name);
    return names;
}

} // namespace

DatasetWriter::DatasetWriter(QString path, Explain explain)
    : path_(std::move(path)), explain_(std::move(explain)) {}

DatasetWriter::~DatasetWriter() {
    const GdalErrors errors;
    transaction_.reset();
    dataset_.reset();
}

void DatasetWriter::create(const QString& driver, const QStringList& options) {
    const GdalErrors errors;
    if (GDALDriverH maker = GDALGetDriverByName(qUtf8Printable(driver)))
        dataset_.reset(
            GDALCreate(maker, qUtf8Printable(path_), 0, 0, 0, GDT_Unknown, optionList(options).List()));
    check(dataset_ != nullptr, errors);
}

bool DatasetWriter::open(const char* driver) {
    const GdalErrors errors;
    const std::array<const char*, 2> drivers{driver, nullptr};
    dataset_.reset(GDALOpenEx(qUtf8Printable(path_), GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR,
                              driver != nullptr ? drivers.data() : nullptr, nullptr, nullptr));
    if (!dataset_ && driver == nullptr)
        check(false, errors);
    return dataset_ != nullptr;
}

void DatasetWriter::setEncoding(const QString& encoding) {
    codec_ = QTextCodec::codecForName(encoding.toUtf8());
    if (codec_ == nullptr)
        codec_ = QTextCodec::codecForLocale();
}

QByteArray DatasetWriter::encoded(const QString& text) const {
    return codec_ != nullptr ? codec_->fromUnicode(text) : text.toUtf8();
}

OGRLayerH DatasetWriter::find(const QString& name) const {
    const GdalErrors errors;
    return layerOfDataset(dataset_.get(), name);
}

DatasetWriter::Sheet DatasetWriter::createLayer(const QString& name, const Schema& schema,
                                                const QStringList& options) {
    CPLStringList list = optionList(options);
    if (isSqliteDataset(dataset_.get())) {
        // GDAL overwrites only a table that it has seen, and crashes on one that it has not. It may also
        // change the name that it is given.
        for (const QString& known : layerNamesOf(dataset_.get()))
            find(known);
        list.SetNameValue("OVERWRITE", "YES");
    } else if (const auto earlier = launderedNames(dataset_.get()).indexOf(laundered(name));
               earlier >= 0 && GDALDatasetTestCapability(dataset_.get(), ODsCDeleteLayer)) {
        const GdalErrors errors;
        check(GDALDatasetDeleteLayer(dataset_.get(), static_cast<int>(earlier)) == OGRERR_NONE, errors);
    }
    // A GeoPackage takes WKT 2 for a CRS that WKT 1 cannot hold, such as Equal Earth, after GDAL has reported
    // that.
    const GdalErrors errors(driverOf(dataset_.get()) == QLatin1String("GPKG") ? "proj_as_wkt" : nullptr);
    const GdalOption noRecoding("SHAPE_ENCODING", "");
    // The two libraries number the flat types alike.
    Sheet sheet{GDALDatasetCreateLayer(dataset_.get(), qUtf8Printable(name), toOgrCrs(schema.crs).get(),
                                       static_cast<OGRwkbGeometryType>(schema.geometryType), list.List())};
    check(sheet.layer != nullptr, errors);
    for (const QgsField& field : schema.fields)
        sheet.columns.push_back(addField(sheet.layer, field));
    return sheet;
}

int DatasetWriter::addField(OGRLayerH layer, const QgsField& field) {
    const GdalErrors errors;
    const QByteArray name = encoded(field.name());
    // GPX and CAD have their fields already.
    const bool isFixed = QStringList{"GPX", "DXF", "DGN"}.contains(driverOf(dataset_.get()));
    if (isFixed)
        return OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), name.constData());
    OGRFieldType type = ogrTypeOf(compat::typeOf(field));
    const QByteArray types(
        GDALGetMetadataItem(GDALGetDatasetDriver(dataset_.get()), GDAL_DMD_CREATIONFIELDDATATYPES, nullptr));
    if (!types.isEmpty() && !types.split(' ').contains(OGR_GetFieldTypeName(type)))
        type = type == OFTInteger64 ? OFTReal : OFTString;
    const gdal::ogr_field_def_unique_ptr definition(OGR_Fld_Create(name.constData(), type));
    if (compat::typeOf(field) == QMetaType::Bool && type == OFTInteger)
        OGR_Fld_SetSubType(definition.get(), OFSTBoolean);
    OGR_Fld_SetWidth(definition.get(), field.length());
    OGR_Fld_SetPrecision(definition.get(), field.precision());
    const int before = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
    check(OGR_L_CreateField(layer, definition.get(), TRUE) == OGRERR_NONE, errors);
    // The format may have changed the name.
    OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
    return OGR_FD_GetFieldCount(schema) > before ? before : OGR_FD_GetFieldIndex(schema, name.constData());
}

void DatasetWriter::setValue(OGRFeatureH row, int column, const QVariant& value) const {
    const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(row, column));
    if (type == OFTInteger || type == OFTInteger64)
        OGR_F_SetFieldInteger64(row, column, value.toLongLong());
    else if (type == OFTReal)
        OGR_F_SetFieldDouble(row, column, value.toDouble());
    else if (type == OFTDateTime)
        OGR_F_SetFieldString(row, column, qUtf8Printable(value.toDateTime().toString(Qt::ISODateWithMs)));
    else
        OGR_F_SetFieldString(row, column, encoded(value.toString()).constData());
}

void DatasetWriter::addRow(const Sheet& sheet, const QgsFeature& feature, qint64 key) {
    const GdalErrors errors;
    const OgrFeature row(OGR_F_Create(OGR_L_GetLayerDefn(sheet.layer)));
    OGR_F_SetFID(row.get(), key);
    for (std::size_t k = 0; k < sheet.columns.size(); ++k) {
        const QVariant value = feature.attribute(static_cast<int>(k));
        if (sheet.columns[k] >= 0 && !compat::isNull(value))
            setValue(row.get(), sheet.columns[k], value);
        else if (sheet.columns[k] >= 0 && !sheet.keepsDefaults)
            OGR_F_SetFieldNull(row.get(), sheet.columns[k]);
    }
    constexpr qint64 rowBytes = 1000;
    addedBytes_ += rowBytes;
    if (feature.hasGeometry() && OGR_L_GetGeomType(sheet.layer) != wkbNone) {
        const QByteArray wkb = feature.geometry().asWkb();
        addedBytes_ += 2 * wkb.size();
        OGRGeometryH shape = nullptr;
        OGR_G_CreateFromWkb(wkb.constData(), nullptr, &shape, static_cast<int>(wkb.size()));
        // A shapefile's polygons and a CAD layer hold any number of parts.
        if (const OGRwkbGeometryType type = OGR_L_GetGeomType(sheet.layer);
            OGR_GT_Flatten(type) != wkbUnknown)
            shape = OGR_G_ForceTo(shape, type, nullptr);
        OGR_F_SetGeometryDirectly(row.get(), shape);
    }
    std::optional<GdalOption> outlines;
    if (GDALGetDatasetDriver(dataset_.get()) == dxf_)
        outlines.emplace("OGR_DXF_WRITE_HATCH", "NO");
    check(OGR_L_CreateFeature(sheet.layer, row.get()) == OGRERR_NONE, errors);
    if (index_)
        index_->add(row.get());
}

void DatasetWriter::fill(const Sheet& sheet, const QgsFeatureList& rows,
                         const std::function<void(double)>& onRow) {
    const GdalErrors errors;
    if (transaction_ && PackedIndex::isWorthwhile(dataset_.get(), rows.size()))
        check(index_.emplace().start(dataset_.get(), sheet.layer), errors);
    double done = 0;
    for (const QgsFeature& row : rows) {
        onRow(++done / static_cast<double>(rows.size()));
        addRow(sheet, row);
    }
    check(!index_ || index_->finish(), errors);
    index_.reset();
}

void DatasetWriter::execute(const QString& sql) {
    const GdalErrors errors;
    GDALDatasetExecuteSQL(dataset_.get(), qUtf8Printable(sql), nullptr, nullptr);
    check(true, errors);
}

void DatasetWriter::heed(const RunLog* log) {
    constexpr int stepsBetweenPolls = 100000; // far more than a rollback takes
    heeded_ = log;
    int (*const isCancelled)(void*) = [](void* self) {
        const RunLog* heeded = static_cast<DatasetWriter*>(self)->heeded_;
        return heeded != nullptr && heeded->isCancelled() ? 1 : 0;
    };
    if (void* database = isSqliteDataset(dataset_.get())
                             ? GDALGetInternalHandle(dataset_.get(), "SQLITE_HANDLE")
                             : nullptr)
        sqlite3_progress_handler(static_cast<sqlite3*>(database), stepsBetweenPolls, isCancelled, this);
}

void DatasetWriter::begin() {
    const GdalErrors errors;
    if (isSqliteDataset(dataset_.get()))
        check(transaction_.emplace(dataset_.get()).isOpen(), errors);
}

void DatasetWriter::commit() {
    const GdalErrors errors;
    if (transaction_ && !transaction_->commit())
        check(false, errors);
    transaction_.reset();
}

void DatasetWriter::close() {
    const GdalErrors errors;
    dataset_.reset();
    check(true, errors);
}

/// Why the dataset's largest file cannot grow by so much, in the system's words; empty when it can.
QString DatasetWriter::lackOfRoom(qint64 growth) const {
    if (path_.startsWith(QLatin1String("/vsi")))
        return {};
    QFileInfoList files = QFileInfo(path_).isDir() ? QDir(path_).entryInfoList(QDir::Files) : QFileInfoList();
    for (const QString& file : filesOfDataset(path_))
        files << QFileInfo(file);
    qint64 largest = 0;
    for (const QFileInfo& file : std::as_const(files))
        largest = std::max(largest, file.isFile() ? file.size() : 0);
    QTemporaryFile probe(QFileInfo(path_).path() + QStringLiteral("/.facilitycover-XXXXXX"));
    const bool grows = probe.open() && probe.seek(largest + growth) && probe.putChar('\0') && probe.flush();
    return grows ? QString() : tr("There is no room: %1.").arg(probe.errorString());
}

void DatasetWriter::requireRoom(bool forRows) const {
    if (const QString lack = lackOfRoom(forRows ? addedBytes_ : 0); !lack.isEmpty())
        throw QgsProcessingException(explain_(lack));
}

void DatasetWriter::check(bool succeeded, const GdalErrors& errors) const {
    if (succeeded && errors.first().isEmpty())
        return;
    if (heeded_ != nullptr)
        heeded_->throwIfCancelled();
    // A database that has failed to grow is cut back, and says no more than "disk I/O error".
    QStringList causes{lackOfRoom(addedBytes_), errors.first().isEmpty()
                                                    ? tr("GDAL gives no cause.")
                                                    : tr("GDAL reports: %1").arg(errors.first())};
    const QString cause = causes.join(' ').simplified();
    throw QgsProcessingException(explain_(cause.endsWith('.') ? cause : cause + '.'));
}

qint64 rowsIn(OGRLayerH layer, const RunLog& log) {
    qint64 rows = 0;
    if (layer != nullptr)
        OGR_L_ResetReading(layer);
    while (layer != nullptr && OgrFeature(OGR_L_GetNextFeature(layer))) {
        log.throwIfCancelled();
        ++rows;
    }
    return rows;
}

} // namespace facilitycover::plugin
