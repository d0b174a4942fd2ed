#pragma once

/// \file
/// What a file's suffix says about how it is read.

#include <QString>

namespace facilitycover::plugin {

enum class FileKind {
    Unknown,
    Shapefile,
    Binary,      ///< any other that GDAL takes as it is
    Markup,      ///< JSON or XML, which GDAL takes only in UTF-8
    Kml,         ///< markup whose layers are folders of one map
    Text,        ///< a table with delimiters
    Spreadsheet, ///< a table in each sheet
    Archive,
};

/// With its last separator, which on Windows may be a backslash. Empty for a bare name.
QString folderOfFile(const QString& path);
FileKind kindOfFile(const QString& path);
bool isTableFile(const QString& path);
/// OpenStreetMap's own formats.
bool isOsmFile(const QString& path);
/// A shapefile, GeoPackage or GeoJSON file: what is taken from a folder unasked, and first from a ZIP.
bool isUsualDataset(const QString& path);
/// macOS leaves a "._" twin of every file in ZIPs and on shared drives.
bool isSystemLitter(const QString& path);

/// In lower case.
QString suffixOf(const QString& path);
/// The path up to its suffix, with the dot.
QString stemOfFile(const QString& path);

} // namespace facilitycover::plugin
