#include "support.h"

#include <qgsapplication.h>
#include <qgscoordinatetransform.h>
#include <qgsdistancearea.h>
#include <qgsexception.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsvectorfilewriter.h>

#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QTemporaryDir>

#include <cpl_string.h>
#include <gdal_utils.h>
#include <ogr_api.h>
#include <sys/resource.h>

#include <csignal>

namespace {

QgsFeatureList allFeatures(const QgsVectorLayer* layer) {
    QgsFeatureList features;
    QgsFeatureIterator iterator = layer != nullptr ? layer->getFeatures() : QgsFeatureIterator();
    for (QgsFeature feature; iterator.nextFeature(feature);)
        features << feature;
    return features;
}

QgsCoordinateTransform transformOf(const QgsCoordinateReferenceSystem& from, const QString& to) {
    return QgsCoordinateTransform(from, QgsCoordinateReferenceSystem(to), QgsCoordinateTransformContext());
}

std::unique_ptr<QProcess> launch(const QStringList& arguments) {
    // Debian 12's wrapper script is broken, and the program behind it is not.
    const QString direct = QStandardPaths::findExecutable("qgis_process.bin");
    auto process = std::make_unique<QProcess>();
    if (QString preload = SANITIZER_RUNTIME; !preload.isEmpty()) {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("LD_PRELOAD", preload);
        process->setProcessEnvironment(environment);
    }
    process->start(direct.isEmpty() ? QString("qgis_process") : direct, arguments);
    return process;
}

} // namespace

QMap<QString, std::function<std::unique_ptr<QObject>()>>& suites() {
    static QMap<QString, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

QString box(double west, double south, double width, double height) {
    const QgsPointXY corner(500000 + west, 5500000 + south);
    return QgsGeometry::fromRect(QgsRectangle(corner, corner + QgsVector(width, height))).asWkt();
}

QString spot(double x, double y) {
    return QgsPointXY(500000 + x, 5500000 + y).asWkt();
}

QString scratch(const QString& name) {
    static const QTemporaryDir root;
    const QString test = QTest::currentTestFunction() + QByteArray(QTest::currentDataTag()).toHex().left(80);
    const QString path = root.filePath(test + '/' + name);
    QDir().mkpath(QFileInfo(path).absolutePath());
    return path;
}

QString writeLayer(const QString& name, const QString& crs, const QList<Row>& rows, const QString& fields,
                   const QString& encoding) {
    const QString path = scratch(name.section('|', 0, 0));
    QString schema = fields.isEmpty() ? QString("note:string") : fields;
    schema.replace(QRegularExpression("string(?!\\()"), "string(80)").replace(',', "&field=");
    const QgsFields columns = QgsVectorLayer("None?field=" + schema, {}, "memory").fields();
    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = QgsVectorFileWriter::driverForExtension(QFileInfo(path).suffix());
    options.fileEncoding = encoding;
    options.layerName = name.section('|', 1);
    if (name.contains('|') && QFile::exists(path))
        options.actionOnExistingFile = QgsVectorFileWriter::CreateOrOverwriteLayer;
    const QgsGeometry first = QgsGeometry::fromWkt(rows.isEmpty() ? plot() : rows.first().wkt);
    const std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
        path, columns, first.wkbType(), QgsCoordinateReferenceSystem(crs), {}, options));
    for (const Row& row : rows) {
        QgsFeature feature(columns);
        feature.setGeometry(QgsGeometry::fromWkt(row.wkt));
        for (int k = 0; k < row.values.size(); ++k)
            feature.setAttribute(k, row.values[k]);
        if (!writer->addFeature(feature))
            qFatal("Cannot write %s: %s", qPrintable(name), qPrintable(writer->errorMessage()));
    }
    return name.contains('|') ? path + "|layername=" + options.layerName : path;
}

QString writeFile(const QString& name, const QByteArray& content) {
    QFile file(scratch(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size())
        qFatal("Cannot write %s", qPrintable(name));
    return file.fileName();
}

QByteArray readFile(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QString translate(const QString& source, const QString& name, const QStringList& options) {
    CPLStringList arguments;
    for (const QString& option : options)
        arguments.AddString(qUtf8Printable(option));
    GDALVectorTranslateOptions* parsed = GDALVectorTranslateOptionsNew(arguments.List(), nullptr);
    GDALDatasetH from = GDALOpenEx(qUtf8Printable(source), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
    GDALDatasetH to = GDALVectorTranslate(qUtf8Printable(scratch(name)), nullptr, 1, &from, parsed, nullptr);
    if (to == nullptr)
        qFatal("Cannot write %s", qPrintable(name));
    GDALClose(to);
    GDALClose(from);
    GDALVectorTranslateOptionsFree(parsed);
    return scratch(name);
}

QString writeSpatialite(const QString& name, const QList<Row>& rows) {
    return translate(writeLayer("rows.shp", utm, rows), name,
                     {"-f", "SQLite", "-dsco", "SPATIALITE=YES", "-dsco", "INIT_WITH_EPSG=NO", "-nlt",
                      "PROMOTE_TO_MULTI", "-nln", QFileInfo(name).baseName()});
}

QString sqlValue(const QString& path, const QString& statement) {
    GDALDatasetH dataset =
        GDALOpenEx(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr);
    QString value;
    if (OGRLayerH rows = GDALDatasetExecuteSQL(dataset, qUtf8Printable(statement), nullptr, nullptr)) {
        if (OGRFeatureH row = OGR_L_GetNextFeature(rows)) {
            value = OGR_F_GetFieldAsString(row, 0);
            OGR_F_Destroy(row);
        }
        GDALDatasetReleaseResultSet(dataset, rows);
    }
    GDALClose(dataset);
    return value;
}

QVariant appendingTo(const QString& destination) {
    QgsRemappingSinkDefinition mapping;
    mapping.addMappedField("note", QgsProperty::fromField("site_id"));
    QgsProcessingOutputLayerDefinition output(destination);
    output.setRemappingDefinition(mapping);
    return QVariant::fromValue(output);
}

QString moved(const QString& wkt, const QString& from, const QString& to) {
    QgsGeometry shape = QgsGeometry::fromWkt(wkt);
    shape.transform(transformOf(QgsCoordinateReferenceSystem(from), to));
    return shape.asWkt();
}

QgsFeatureList featuresOf(const QString& source) {
    const QgsVectorLayer layer(source);
    return allFeatures(&layer);
}

QStringList column(const QgsFeatureList& features, const QString& field) {
    QStringList values;
    for (const QgsFeature& feature : features)
        values << (feature.attribute(field).isNull() ? QString() : feature.attribute(field).toString());
    return values;
}

QStringList contentOf(const QgsFeatureList& features) {
    QStringList rows;
    for (const QgsFeature& feature : features) {
        QStringList row(feature.geometry().asWkt());
        for (const QString& field : feature.fields().names()) {
            if (field != "fid")
                row << field + '=' + feature.attribute(field).toString();
        }
        rows << row.join(", ");
    }
    return rows;
}

QgsVectorLayer* Result::layer(const QString& output) const {
    return qobject_cast<QgsVectorLayer*>(
        QgsProcessingUtils::mapLayerFromString(values[output].toString(), *context));
}

QgsFeatureList Result::features(const QString& output) const {
    return allFeatures(layer(output));
}

void Feedback::pushInfo(const QString& text) {
    log += text + '\n';
    if (onInfo)
        onInfo(text);
}

Result run(const QString& algorithm, QVariantMap parameters, const QStringList& temporary,
           Feedback* feedback) {
    const std::unique_ptr<QgsProcessingAlgorithm> instance(
        QgsApplication::processingRegistry()->createAlgorithmById("facilitycover:" + algorithm));
    for (const QString& output : temporary + QStringList("OUTPUT"))
        parameters.insert(output, parameters.value(output, QgsProcessing::TEMPORARY_OUTPUT));
    parameters.insert("EFFORT", parameters.value("EFFORT", 0));

    Feedback own;
    Feedback& listener = feedback != nullptr ? *feedback : own;
    Result result;
    result.context = std::make_shared<QgsProcessingContext>();
    result.context->setProject(QgsProject::instance());
    result.context->setInvalidGeometryCheck(
        static_cast<decltype(result.context->invalidGeometryCheck())>(2)); // abort, as the desktop does
    try {
        if (instance->checkParameterValues(parameters, *result.context, &result.error))
            result.values = instance->run(parameters, *result.context, &listener, nullptr, {}, false);
    } catch (const QgsProcessingException& error) {
        result.error = error.what();
    }
    result.log = listener.log;
    result.warnings = listener.warnings;
    return result;
}

Result placeOne(const QVariant& input, const QVariantMap& more) {
    QVariantMap parameters{{"INPUT", input}, {"COUNT", 1}, {"PLACEMENT", 1}};
    parameters.insert(more);
    return run("placefacilities", parameters, {"BUFFERS", "ZONES"});
}

Result withFileSizeLimit(qint64 bytes, const std::function<Result()>& work) {
    std::signal(SIGXFSZ, SIG_IGN); // as Python does in QGIS
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{static_cast<rlim_t>(bytes), usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tight);
    Result result = work();
    setrlimit(RLIMIT_FSIZE, &usual);
    return result;
}

std::unique_ptr<QProcess> startQgisProcess(const QStringList& arguments) {
    static const bool enabled = launch({"plugins", "enable", "facilitycover"})->waitForFinished(-1);
    if (!enabled)
        qFatal("qgis_process does not run");
    return launch(arguments);
}

Result runQgisProcess(const QString& algorithm, const QStringList& arguments) {
    const auto process = startQgisProcess(QStringList{"--json", "run", algorithm, "--"} + arguments);
    process->waitForFinished(-1);
    const QByteArray output = process->readAllStandardOutput();
    Result result;
    result.context = std::make_shared<QgsProcessingContext>();
    result.values = QJsonDocument::fromJson(output).object()["results"].toObject().toVariantMap();
    result.log = QString::fromUtf8(output);
    for (const QVariant& warning :
         QJsonDocument::fromJson(output).object()["log"].toObject().toVariantMap()["warning"].toList())
        result.warnings += warning.toString() + '\n';
    if (process->exitStatus() != QProcess::NormalExit || process->exitCode() != 0)
        result.error = "Failed: " + QString::fromUtf8(output + process->readAllStandardError());
    return result;
}

QgsGeometry unionOf(const QgsFeatureList& features) {
    QVector<QgsGeometry> shapes;
    for (const QgsFeature& feature : features)
        shapes << feature.geometry();
    return QgsGeometry::unaryUnion(shapes);
}

double outlineRadius(const QString& wkt, const QString& crs, const Result& result) {
    const QString degrees = "EPSG:4326";
    QgsDistanceArea ground;
    ground.setSourceCrs(QgsCoordinateReferenceSystem(degrees), {});
    ground.setEllipsoid("WGS84");
    QgsGeometry outline = QgsGeometry::fromWkt(wkt).densifyByCount(500);
    outline.transform(transformOf(QgsCoordinateReferenceSystem(crs), degrees));
    QgsGeometry sites = unionOf(result.features());
    sites.transform(transformOf(result.layer("OUTPUT")->crs(), degrees));
    double radius = 0;
    for (auto point = outline.vertices_begin(); point != outline.vertices_end(); ++point) {
        double nearest = std::numeric_limits<double>::infinity();
        for (auto site = sites.vertices_begin(); site != sites.vertices_end(); ++site)
            nearest = std::min(nearest, ground.measureLine(*point, *site));
        radius = std::max(radius, nearest);
    }
    return radius;
}
