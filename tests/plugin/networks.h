#pragma once

/// \file
/// Small networks and customers, at the offsets that box() and spot() take.

#include "support.h"

/// Through x, y, x, y and so on.
QString street(const QList<double>& offsets);
QString writeRoads(const QList<Row>& rows, const QString& fields = {}, const QString& name = "roads.gpkg");
/// One line, 6 km to the east, with a vertex at each kilometre.
QString highStreet();
/// Five streets each way, 1 km apart.
QList<Row> gridOfStreets();
/// At x, y, x, y and so on.
QString writeSpots(const QString& name, const QList<double>& offsets);
/// The same rows in a file of another CRS.
QString writeMoved(const QString& name, const QString& crs, QList<Row> rows, const QString& fields = {});

/// `more` adds to the `parameters`, or replaces them.
QVariantMap with(QVariantMap parameters, const QVariantMap& more);
/// Measures in the plane, where the answers are round numbers.
Result runFlat(const QString& algorithm, const QVariantMap& parameters, const QStringList& temporary = {});
/// Assesses one site, at the origin unless EXISTING says otherwise, for one customer.
Result tripTo(double x, double y, const QVariantMap& parameters, const QStringList& temporary = {});

double figure(const Result& result, const QString& output);
double sumOf(const QgsFeatureList& features, const QString& field);
/// To six digits.
QStringList roundedColumn(const QgsFeatureList& features, const QString& field);
/// A point's offsets.
QPointF offsetOf(const QgsFeature& feature);
/// What so many metres of the map take at a speed in km/h.
constexpr double minutesFor(double metres, double kmh) {
    return metres / utmScale * 0.06 / kmh;
}
