#pragma once

/// \file
/// Small files as Google Earth, spreadsheets and archivers write them.

#include "support.h"

/// Two squares of 0.1 degrees at 50 N, whose west sides are these longitudes.
constexpr double squareA = 10, squareB = 10.5;
/// For one site, anywhere.
constexpr double radiusOfOne = 6614.707, radiusOfBoth = 22194.616;

QString squareWkt(double west);
QString writeSquare(const QString& name = "square.geojson");

/// `heights` adds a third coordinate.
QString jsonSquare(double west, bool heights = false);
/// Each is a geometry and the members that follow it, such as ", 'id': 1". Apostrophes become quotes.
QString jsonFeatures(const QStringList& features);

QString kmlRing(double west);
QString kmlSquare(double west);
QString kmlPoint(double lon, double lat);
QString placemark(const QString& name, const QString& geometry);
QString kmlFolder(const QString& name, const QString& content);
QString kmlDocument(const QString& content, const QString& declaredEncoding = "UTF-8");

using Members = QList<QPair<QString, QByteArray>>;
/// The members are stored as they are, so that a test can find their bytes.
QString writeZip(const QString& name, const Members& members);
/// The parts of a shapefile of one square, under `stem`.
Members zippedSquare(const QString& stem, double west);

inline const QString byteOrderMark(QChar::ByteOrderMark);
/// Without a byte-order mark, unless the text begins with one.
QByteArray encode(const QString& text, const char* encoding);
/// An XLSX or ODS file. Cells that are plain numbers are stored as numbers.
QString writeSheets(const QString& name, const QList<QPair<QString, QList<QStringList>>>& sheets);

/// Through qgis_process: one site, anywhere, unless the arguments say otherwise.
Result placeByCommand(const QString& input, const QStringList& more = {});
Result assessByCommand(const QString& input, const QString& existing, const QStringList& more = {});
