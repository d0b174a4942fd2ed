#include "reading/table_header.h"

#include "support/compat.h"
#include "support/crs_choice.h"
#include "support/name_list.h"

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct HeaderText {
    Q_DECLARE_TR_FUNCTIONS(TableHeader)
};

using Candidates = std::vector<CoordinateColumns>;

bool anyHoldsPlace(const GridRow& row, const Candidates& candidates) {
    return std::any_of(candidates.begin(), candidates.end(),
                       [&](const CoordinateColumns& columns) { return holdsPlace(row.cells, columns); });
}

/// A title may mention latitude and longitude too, so the header is the last row that does before the places.
Header searchHeader(const Grid& grid, std::size_t lastRow, bool named,
                    const std::function<Candidates(const QStringList&)>& columnsOf) {
    Header header;
    for (std::size_t row = 0; row < std::min(grid.size(), lastRow + 1); ++row) {
        if (anyHoldsPlace(grid[row], header.candidates))
            break;
        if (Candidates candidates = columnsOf(grid[row].cells); !candidates.empty())
            header = {row, std::move(candidates)};
    }
    Candidates placing;
    for (const CoordinateColumns& columns : header.candidates) {
        const auto first = grid.begin() + static_cast<std::ptrdiff_t>(header.row) + 1;
        const auto last = first + std::min<std::ptrdiff_t>(grid.end() - first, Header::sampleRows);
        const auto placed =
            std::count_if(first, last, [&](const GridRow& row) { return holdsPlace(row.cells, columns); });
        header.placedRows = std::max(header.placedRows, static_cast<int>(placed));
        if (placed > 0)
            placing.push_back(columns);
    }
    // A "location" or a "shape" is usually something else.
    const auto isLoose = [&](const CoordinateColumns& any) {
        return !named && any.kind == CoordinateColumns::Kind::Wkt &&
               !grid[header.row].cells[any.x].contains(QLatin1String("wkt"), Qt::CaseInsensitive);
    };
    Candidates& all = header.candidates;
    all.erase(std::remove_if(all.begin(), all.end(), isLoose), all.end());
    if (!placing.empty())
        all = placing;
    return header;
}

QString titleOfColumns(const CoordinateColumns& columns, const QStringList& names) {
    const QString x = '"' + names[columns.x].simplified() + '"';
    return columns.x == columns.y ? x : HeaderText::tr("%1 and \"%2\"").arg(x, names[columns.y].simplified());
}

template <class Test>
void preferCandidates(Candidates& candidates, const Test& test) {
    if (std::any_of(candidates.begin(), candidates.end(), test))
        candidates.erase(std::remove_if(candidates.begin(), candidates.end(), std::not_fn(test)),
                         candidates.end());
}

bool holdsLinesOrAreas(const Grid& rows, const CoordinateColumns& columns, const RunLog& log) {
    const std::vector<QgsGeometry> shapes = placesOfRows(rows, columns, 0, {}, log).shapes;
    return std::any_of(shapes.begin(), shapes.end(), [](const QgsGeometry& shape) {
        return !shape.isNull() && shape.type() != compat::pointGeometry;
    });
}

/// Whether the second says nothing that the first does not: it has the same places, or a grid's for them.
bool agree(const RowPlaces& chosen, const RowPlaces& other) {
    constexpr double rounding = 1e-5;
    const bool inDegrees = chosen.crs.isValid() && chosen.crs.isGeographic();
    for (std::size_t k = 0; k < chosen.shapes.size(); ++k) {
        const QgsGeometry &one = chosen.shapes[k], &two = other.shapes[k];
        if (one.isNull() || two.isNull())
            continue;
        const QgsRectangle here = one.boundingBox(), there = two.boundingBox();
        if (here.center().distance(there.center()) > rounding && !(inDegrees && !couldBeDegrees(there)))
            return false;
    }
    return true;
}

} // namespace

Header findHeader(const Grid& grid, const ReadOptions& options, bool firstRowOnly) {
    constexpr std::size_t mostTitleRows = 100;
    const std::size_t lastRow = firstRowOnly ? 0 : mostTitleRows;
    Header named = searchHeader(grid, lastRow, true, [&](const QStringList& names) {
        return namedColumns(names, options.xField, options.yField);
    });
    named.named = true;
    return named.candidates.empty() ? searchHeader(grid, lastRow, false, suggestedColumns) : named;
}

NoCoordinates noCoordinatesIn(const Grid& grid, Content content, const ReadOptions& options) {
    if (grid.empty())
        return NoCoordinates(HeaderText::tr("The table is empty."));
    constexpr std::ptrdiff_t likelyTitleRows = 20;
    const auto filled = [](const GridRow& row) { return row.cells.size() - row.cells.count(QString()); };
    const auto widest =
        std::max_element(grid.begin(), grid.begin() + std::min(likelyTitleRows, grid.end() - grid.begin()),
                         [&](const GridRow& a, const GridRow& b) { return filled(a) < filled(b); });
    QStringList names;
    for (const QString& cell : widest->cells)
        names << '"' + cell.simplified().left(40) + '"';
    const QString remedy =
        content == Content::Areas
            ? HeaderText::tr("The table has no polygons. They belong in a column called WKT.")
        : content == Content::Lines
            ? HeaderText::tr("The table has no lines. They belong in a column called WKT.")
        : options.xField.isEmpty()
            ? HeaderText::tr(
                  "The table has no columns that are evidently coordinates, such as lat and lon, x and y, "
                  "or WKT. Name them as X_FIELD and Y_FIELD, or give them such a header.")
            : HeaderText::tr("The table has no columns \"%1\" and \"%2\". Correct X_FIELD and Y_FIELD.")
                  .arg(options.xField, options.yField);
    return NoCoordinates(remedy + ' ' + HeaderText::tr("Its columns seem to be: %1.").arg(nameList(names)));
}

ChosenPlaces choosePlaces(const Header& header, const QStringList& names, const Grid& rows, Content content,
                          const QgsCoordinateReferenceSystem& givenCrs, const ReadOptions& options,
                          Remarks& remarks, const RunLog& log) {
    using Kind = CoordinateColumns::Kind;
    Candidates candidates = header.candidates;
    preferCandidates(candidates, [](const CoordinateColumns& any) { return !any.isCopy; });
    const auto isGeometry = [](const CoordinateColumns& any) { return any.kind == Kind::Wkt; };
    const auto hasShapes = [&](const CoordinateColumns& any) {
        return isGeometry(any) && holdsLinesOrAreas(rows, any, log);
    };
    const bool hasDegrees = std::any_of(candidates.begin(), candidates.end(),
                                        [](const auto& any) { return any.kind == Kind::Degrees; });
    // Beside degrees, which say their CRS, a geometry counts only for its lines or polygons.
    if (hasDegrees && (content == Content::Points || content == Content::Spots))
        preferCandidates(candidates, std::not_fn(hasShapes));
    else
        preferCandidates(candidates, [&](const CoordinateColumns& any) {
            return hasDegrees ? hasShapes(any) : isGeometry(any);
        });
    // As GDAL does.
    if (std::all_of(candidates.begin(), candidates.end(), isGeometry))
        preferCandidates(candidates, [&](const CoordinateColumns& any) {
            return names[any.x].compare(QLatin1String("WKT"), Qt::CaseInsensitive) == 0;
        });
    if (givenCrs.isValid() && !givenCrs.isGeographic())
        preferCandidates(candidates, [](const CoordinateColumns& any) { return any.kind == Kind::Plain; });
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const auto& a, const auto& b) { return a.kind < b.kind; });

    const auto read = [&](const CoordinateColumns& columns, const QgsCoordinateReferenceSystem& crs) {
        return placesOfRows(rows, columns, static_cast<int>(names.size()), crs, log);
    };
    ChosenPlaces chosen{candidates.front(), read(candidates.front(), givenCrs)};
    const QString title = titleOfColumns(chosen.columns, names);
    for (auto other = candidates.begin() + 1; other != candidates.end(); ++other) {
        if (agree(chosen.places, read(*other, {})))
            continue;
        if (title == titleOfColumns(*other, names))
            throw QgsProcessingException(
                HeaderText::tr(
                    "The table has twice the columns %1, with different places. Rename or remove one pair.")
                    .arg(title));
        throw QgsProcessingException(
            HeaderText::tr(
                "The table has places in %1, and others in %2. Name the right columns as X_FIELD and "
                "Y_FIELD.")
                .arg(title, titleOfColumns(*other, names)));
    }
    if (!header.named && !options.xField.isEmpty())
        remarks.warnings << HeaderText::tr(
                                "The table has no columns \"%1\" and \"%2\" (X_FIELD and Y_FIELD), so "
                                "its places are taken from %3.")
                                .arg(options.xField, options.yField, title);
    if (chosen.places.ignoresGivenCrs)
        remarks.warnings << HeaderText::tr(
                                "The places in %1 are degrees, so they are taken to be in WGS 84 and not "
                                "in %2.")
                                .arg(title, crsName(givenCrs));
    remarks.notes << (chosen.places.crs.isValid()
                          ? HeaderText::tr("The table's places are read from %1, in %2.")
                                .arg(title, crsName(chosen.places.crs))
                          : HeaderText::tr("The table's places are read from %1.").arg(title));
    return chosen;
}

} // namespace facilitycover::plugin
