#pragma once

/// \file
/// Tells from a header which columns may hold the places.

#include <QStringList>

#include <vector>

namespace facilitycover::plugin {

/// What belongs to an angle but stands outside its own column.
struct AngleParts {
    int following = 0;   ///< columns of minutes and seconds
    int hemisphere = -1; ///< a column of letters
    QChar letter = {};   ///< the header's, as in "Longitude W"
};

struct CoordinateColumns {
    /// In falling order of what they say about the CRS.
    enum class Kind { Degrees, Plain, Wkt };

    Kind kind = Kind::Plain;
    int x = -1;
    int y = -1;          ///< the same as `x` when one cell holds both
    bool yFirst = false; ///< in such a cell
    bool isCopy = false; ///< the names end like "_2", as those do that we copy into an output
    AngleParts xParts = {};
    AngleParts yParts = {};
};

/// All that the names suggest, in English and some other languages, whatever their case and accents.
std::vector<CoordinateColumns> suggestedColumns(const QStringList& names);

/// The columns that the user named; none unless both are there.
std::vector<CoordinateColumns> namedColumns(const QStringList& names, const QString& xField,
                                            const QString& yField);

} // namespace facilitycover::plugin
