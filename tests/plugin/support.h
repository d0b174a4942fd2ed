#pragma once

/// \file
/// Makes input files, runs the algorithms, and measures their results with QGIS's own code.

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsgeometry.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>
#include <qgsvectorlayer.h>

#include <QProcess>
#include <QTest>

#include <functional>
#include <memory>

QMap<QString, std::function<std::unique_ptr<QObject>()>>& suites();

template <typename Suite>
bool addSuite(const char* name) {
    suites().insert(name, [] { return std::make_unique<Suite>(); });
    return true;
}

#define CHECK_NEAR(actual, expected, share)                                                                  \
    QVERIFY2(std::abs((actual) - (expected)) <= (share)*std::abs(expected),                                  \
             qPrintable(QString("%1 instead of %2").arg(double(actual), 0, 'g', 12).arg(double(expected))))
#define CHECK_HAS(text, part) QVERIFY2(QString(text).contains(part), qPrintable(text))
#define CHECK_RAN(result) QCOMPARE((result).error, QString())

/// UTM zone 33N, whose metre is 0.9996 of the ground's along x = 500000.
inline const QString utm = QStringLiteral("EPSG:32633");
constexpr double utmScale = 0.9996;

/// A rectangle or a point at offsets from (500000, 5500000).
QString box(double west, double south, double width, double height);
QString spot(double x, double y);
/// 4 km by 3 km, so that one site has a radius of 2,500 m on the map.
inline QString plot(double west = 0) {
    return box(west, 0, 4000, 3000);
}
constexpr double plotRadius = 2500 / utmScale;

struct Row {
    QString wkt;
    QVariantList values = {};
};

/// A path in a folder that belongs to the running test alone. Its subfolders are made.
QString scratch(const QString& name = {});
/// The suffix chooses the format, and "file.gpkg|name" adds a layer. `fields` is like "name:string,n:int".
QString writeLayer(const QString& name, const QString& crs, const QList<Row>& rows,
                   const QString& fields = {}, const QString& encoding = "UTF-8");
QString writeFile(const QString& name, const QByteArray& content);
QByteArray readFile(const QString& path);
/// Converts a file with ogr2ogr's options.
QString translate(const QString& source, const QString& name, const QStringList& options);
/// A SpatiaLite database in UTM, with one table named after the file.
QString writeSpatialite(const QString& name, const QList<Row>& rows);
/// Runs a statement in a GeoPackage or SQLite file, and returns its first value.
QString sqlValue(const QString& path, const QString& statement);
/// An output that adds its rows to a layer, with `site_id` in the field `note`.
QVariant appendingTo(const QString& destination);
/// The same vertices in another CRS.
QString moved(const QString& wkt, const QString& from, const QString& to);

QgsFeatureList featuresOf(const QString& source);
QStringList column(const QgsFeatureList& features, const QString& field);
/// Every attribute and coordinate, apart from the format's own key.
QStringList contentOf(const QgsFeatureList& features);

struct Result {
    QVariantMap values;
    QString error;
    QString log;
    QString warnings;
    std::shared_ptr<QgsProcessingContext> context;

    double radius() const { return values["RADIUS"].toDouble(); }
    QgsVectorLayer* layer(const QString& output) const;
    QgsFeatureList features(const QString& output = "OUTPUT") const;
};

class Feedback : public QgsProcessingFeedback {
public:
    void pushInfo(const QString& text) override;
    void pushWarning(const QString& text) override { warnings += text + '\n'; }

    QString log;
    QString warnings;
    std::function<void(const QString&)> onInfo;
};

/// Runs at quick effort unless told otherwise, and keeps OUTPUT and the `temporary` outputs in memory.
Result run(const QString& algorithm, QVariantMap parameters, const QStringList& temporary = {},
           Feedback* feedback = nullptr);
/// One site, anywhere, with buffers and zones.
Result placeOne(const QVariant& input, const QVariantMap& more = {});

/// No file can grow beyond so many bytes meanwhile, in this process and in those that it starts.
Result withFileSizeLimit(qint64 bytes, const std::function<Result()>& work);

/// The real program, with the built plugin enabled.
std::unique_ptr<QProcess> startQgisProcess(const QStringList& arguments);
/// `algorithm` is a full id or a model's file, and each argument is NAME=VALUE.
Result runQgisProcess(const QString& algorithm, const QStringList& arguments);

QgsGeometry unionOf(const QgsFeatureList& features);
/// The greatest distance on the ground from the region's outline to the nearest site, by sampling.
double outlineRadius(const QString& wkt, const QString& crs, const Result& result);
