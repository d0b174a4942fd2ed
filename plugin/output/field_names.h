#pragma once

#include <qgsfields.h>

namespace facilitycover::plugin {

/// As many whole characters as fit in so many bytes of UTF-8.
QString leftBytes(const QString& text, int bytes);

/// The name, with a suffix such as "_2" if it is taken in any letter case. A short one fits a shapefile.
QString freeFieldName(const QString& wanted, const QgsFields& fields, bool isShort = false);

/// What stays of a name in the formats that change it to suit their SQL.
QString laundered(const QString& name);

/// The most that a field of a shapefile or a MapInfo table holds.
constexpr int shapefileTextBytes = 254;

} // namespace facilitycover::plugin
