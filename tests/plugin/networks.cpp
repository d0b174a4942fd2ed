#include "networks.h"

QString street(const QList<double>& offsets) {
    QgsPolylineXY line;
    for (int k = 0; k + 1 < offsets.size(); k += 2)
        line << QgsGeometry::fromWkt(spot(offsets[k], offsets[k + 1])).asPoint();
    return QgsGeometry::fromPolylineXY(line).asWkt();
}

QString writeRoads(const QList<Row>& rows, const QString& fields, const QString& name) {
    return writeLayer(name, utm, rows, fields);
}

QString highStreet() {
    return street({0, 0, 1000, 0, 2000, 0, 3000, 0, 4000, 0, 5000, 0, 6000, 0});
}

QList<Row> gridOfStreets() {
    QList<Row> rows;
    for (const double at : {0, 1000, 2000, 3000, 4000})
        rows << Row{street({0, at, 1000, at, 2000, at, 3000, at, 4000, at})}
             << Row{street({at, 0, at, 1000, at, 2000, at, 3000, at, 4000})};
    return rows;
}

QString writeSpots(const QString& name, const QList<double>& offsets) {
    QList<Row> rows;
    for (int k = 0; k + 1 < offsets.size(); k += 2)
        rows << Row{spot(offsets[k], offsets[k + 1]), {name + QString::number(k / 2 + 1)}};
    return writeLayer(name + ".gpkg", utm, rows);
}

QString writeMoved(const QString& name, const QString& crs, QList<Row> rows, const QString& fields) {
    for (Row& row : rows)
        row.wkt = moved(row.wkt, utm, crs);
    return writeLayer(name, crs, rows, fields);
}

QVariantMap with(QVariantMap parameters, const QVariantMap& more) {
    parameters.insert(more);
    return parameters;
}

Result runFlat(const QString& algorithm, const QVariantMap& parameters, const QStringList& temporary) {
    return run(algorithm, with({{"MEASURE", 1}}, parameters), temporary);
}

Result tripTo(double x, double y, const QVariantMap& parameters, const QStringList& temporary) {
    return run("assesssites",
               with({{"EXISTING", writeSpots("origin", {0, 0})}, {"DEMAND", writeSpots("customer", {x, y})}},
                    parameters),
               temporary);
}

double figure(const Result& result, const QString& output) {
    return result.values.value(output).isNull() ? std::nan("") : result.values[output].toDouble();
}

double sumOf(const QgsFeatureList& features, const QString& field) {
    double sum = 0;
    for (const QgsFeature& feature : features)
        sum += feature.attribute(field).toDouble();
    return sum;
}

QStringList roundedColumn(const QgsFeatureList& features, const QString& field) {
    QStringList values;
    for (const QgsFeature& feature : features)
        values << QString::number(feature.attribute(field).toDouble());
    return values;
}

QPointF offsetOf(const QgsFeature& feature) {
    return feature.geometry().asPoint().toQPointF() - QPointF(500000, 5500000);
}
