#pragma once

/// \file
/// GDAL passes over parts of a KML or GPX file, and cuts numbers at a comma, without a word.

#include "reading/text_file.h"

namespace facilitycover::plugin {

struct MarkupCounts {
    int networkLinks = 0;
    int places = 0; ///< placemarks or waypoints
    int decimalCommas = 0;
};

MarkupCounts countMarkup(TextFile& text);

/// `placesRead` is GDAL's count. Throws QgsProcessingException when the places would be misread.
QStringList markupWarnings(const MarkupCounts& counts, qint64 placesRead);

} // namespace facilitycover::plugin
