#pragma once

/// \file
/// Reads the place of each row of a table from some of its columns.

#include "reading/coordinate_columns.h"
#include "reading/delimited_text.h"
#include "support/run_log.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsgeometry.h>

namespace facilitycover::plugin {

struct RowPlaces {
    std::vector<QgsGeometry> shapes; ///< for each row; null where it cannot be used
    int usable = 0;
    QString firstProblem;             ///< with the number of its row
    QgsCoordinateReferenceSystem crs; ///< invalid when neither the table nor the user says
    bool ignoresGivenCrs = false;     ///< the columns hold degrees, and the given CRS does not
};

/// Whether these cells look like a place at all.
bool holdsPlace(const QStringList& cells, const CoordinateColumns& columns);

/// `width` is the number of the header's cells, and `givenCrs` may be invalid. Throws QgsProcessingException
/// when the numbers can be read in two ways.
RowPlaces placesOfRows(const Grid& rows, const CoordinateColumns& columns, int width,
                       const QgsCoordinateReferenceSystem& givenCrs, const RunLog& log);

} // namespace facilitycover::plugin
