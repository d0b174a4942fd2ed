#pragma once

/// \file
/// Finds a table's header below its title, and chooses among the columns that may hold the places.

#include "reading/feature_stream.h"
#include "reading/row_places.h"

#include <qgsexception.h>

namespace facilitycover::plugin {

/// Thrown for a table that has no places at all, so that another of the file's sheets may be taken.
class NoCoordinates : public QgsProcessingException {
public:
    using QgsProcessingException::QgsProcessingException;
};

struct Header {
    /// How many rows are looked at for a header, and below it for places.
    static constexpr std::size_t sampleRows = 1000;

    std::size_t row = 0;
    /// Those that hold a place, or all of them when none does. Empty when no header was found.
    std::vector<CoordinateColumns> candidates;
    bool named = false; ///< by the user
    int placedRows = 0; ///< in the sample
};

/// With `firstRowOnly` the header is known, as in a database.
Header findHeader(const Grid& grid, const ReadOptions& options, bool firstRowOnly = false);
NoCoordinates noCoordinatesIn(const Grid& grid, Content content, const ReadOptions& options);

struct ChosenPlaces {
    CoordinateColumns columns;
    RowPlaces places;
};

/// `rows` are those below the header. Throws QgsProcessingException when the table does not settle the
/// choice.
ChosenPlaces choosePlaces(const Header& header, const QStringList& names, const Grid& rows, Content content,
                          const QgsCoordinateReferenceSystem& givenCrs, const ReadOptions& options,
                          Remarks& remarks, const RunLog& log);

} // namespace facilitycover::plugin
