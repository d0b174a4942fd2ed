#include "reading/row_places.h"

#include "reading/coordinate_text.h"
#include "support/crs_choice.h"
#include "support/ogr_values.h"

#include <qgsexception.h>

#include <QRegularExpression>

#include <ogr_geometry.h>
#include <ogr_p.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace facilitycover::plugin {
namespace {

struct PlaceText {
    Q_DECLARE_TR_FUNCTIONS(RowPlaces)
};

struct CoordinatePair {
    Coordinate x;
    Coordinate y;

    bool couldBeDegrees() const { return std::abs(x.value) <= 360 && std::abs(y.value) <= 90; }
};

/// A cell with what the other columns and the header add to it.
QString angleIn(const QStringList& cells, int column, const AngleParts& parts, bool letterFollows) {
    QString text = cells.mid(column, parts.following + 1).join(' ').trimmed();
    const int letters = letterFollows ? column + parts.following + 1 : parts.hemisphere;
    if (const QString letter = cells.value(letters).trimmed(); !letter.isEmpty())
        return text + ' ' +
               (QStringList{"north", "south", "east", "west"}.contains(letter, Qt::CaseInsensitive)
                    ? letter.left(1)
                    : letter);
    if (parts.letter.isNull())
        return text;
    const std::optional<Coordinate> own = readCoordinate(text);
    return own && own->axis ? text : text + ' ' + parts.letter;
}

std::optional<CoordinatePair> pairIn(const QStringList& cells, const CoordinateColumns& columns) {
    const auto follows = [&](int column, const QStringList& letters) {
        return letters.contains(cells.value(column + columns.xParts.following + 1).trimmed(),
                                Qt::CaseInsensitive);
    };
    const bool lettersFollow = follows(columns.x, {"E", "W"}) && follows(columns.y, {"N", "S"});
    const std::optional<std::pair<QString, QString>> texts =
        columns.x == columns.y ? splitCoordinates(cells.value(columns.x))
                               : std::pair(angleIn(cells, columns.x, columns.xParts, lettersFollow),
                                           angleIn(cells, columns.y, columns.yParts, lettersFollow));
    if (!texts)
        return std::nullopt;
    const std::optional<Coordinate> x = readCoordinate(columns.yFirst ? texts->second : texts->first);
    const std::optional<Coordinate> y = x ? readCoordinate(columns.yFirst ? texts->first : texts->second) : x;
    if (!x || !y)
        return std::nullopt;
    // Two letters say more than the header does.
    if (x->axis == Axis::Y && y->axis == Axis::X)
        return CoordinatePair{*y, *x};
    return x->axis == Axis::Y || y->axis == Axis::X ? std::nullopt : std::optional(CoordinatePair{*x, *y});
}

/// WKT, or what databases write in its place. `code` gets the EPSG code that the cell names, or 0.
QgsGeometry shapeIn(const QString& cell, int& code) {
    static const QRegularExpression prefix(QStringLiteral("^SRID=(\\d{1,9});"),
                                           QRegularExpression::CaseInsensitiveOption);
    const GdalErrors errors;
    const QRegularExpressionMatch named = prefix.match(cell.trimmed());
    code = named.captured(1).toInt();
    const QByteArray text = cell.trimmed().mid(named.capturedLength()).toUtf8();
    OGRGeometry* shape = nullptr;
    if (text.startsWith('{')) {
        shape = OGRGeometryFactory::createFromGeoJson(text.constData());
    } else if (text.startsWith('0')) {
        shape = OGRGeometryFromHexEWKB(text.constData(), &code, FALSE);
    } else {
        const char* rest = text.constData();
        if (OGRGeometryFactory::createFromWkt(&rest, nullptr, &shape) == OGRERR_NONE && *rest != '\0')
            OGRGeometryFactory::destroyGeometry(std::exchange(shape, nullptr));
    }
    const gdal::ogr_geometry_unique_ptr owned(OGRGeometry::ToHandle(shape));
    return fromOgrGeometry(owned.get());
}

QString quotedCells(const GridRow& row, const CoordinateColumns& columns) {
    constexpr int longestQuote = 40;
    const auto quoted = [&](int column) {
        return '"' + row.cells.value(column).simplified().left(longestQuote) + '"';
    };
    return columns.x == columns.y
               ? quoted(columns.x)
               : PlaceText::tr("%1 and %2")
                     .arg(quoted(std::min(columns.x, columns.y)), quoted(std::max(columns.x, columns.y)));
}

bool hasDigitsOnly(const GridRow& row, int column) {
    static const QRegularExpression whole(QStringLiteral("^\\s*[-+]?\\d+\\s*$"));
    return row.cells.value(column).contains(whole);
}

/// A bare decimal comma in a file of commas makes two cells of a number, each of which is a number too.
bool isShifted(const GridRow& row, const CoordinateColumns& columns, int width) {
    return row.cells.size() > width && (!isBlankRow(row.cells.mid(width)) || hasDigitsOnly(row, columns.x) ||
                                        hasDigitsOnly(row, columns.y));
}

/// Whether the numbers beside a row's coordinates could be their decimals or minutes.
bool hasNumbersBeside(const GridRow& row, const CoordinateColumns& columns) {
    const int parts = columns.xParts.following;
    const int first = std::min(columns.x, columns.y) + parts, second = std::max(columns.x, columns.y) + parts;
    const auto isNumber = [&](int column) { return readCoordinate(row.cells.value(column)).has_value(); };
    if (parts > 0 && second == first + parts + 1)
        return false;
    return second == first + 1 ? hasDigitsOnly(row, second + 1) && hasDigitsOnly(row, second + 2)
                               : isNumber(first + 1) && isNumber(second + 1);
}

class PlaceReader {
public:
    PlaceReader(const Grid& rows, const CoordinateColumns& columns, int width,
                const QgsCoordinateReferenceSystem& givenCrs, const RunLog& log)
        : rows_(rows), columns_(columns), width_(width), log_(log) {
        places_.crs = givenCrs;
    }

    RowPlaces readShapes() {
        std::optional<int> tablesCode;
        for (const GridRow& row : rows_) {
            log_.throwIfCancelled();
            int code = 0;
            const QgsGeometry shape = shapeIn(row.cells.value(columns_.x), code);
            code = std::max(code, 0);
            if (shape.isNull()) {
                skip(row,
                     PlaceText::tr("%1 is no WKT. A column of two numbers must be called latlon or lonlat")
                         .arg(quotedCells(row, columns_)));
            } else if (code != tablesCode.value_or(code)) {
                skip(row, PlaceText::tr("it names another CRS than the rows before it"));
            } else {
                tablesCode = code;
                use(shape);
            }
        }
        if (const int code = tablesCode.value_or(0); code > 0 && !places_.crs.isValid())
            places_.crs = QgsCoordinateReferenceSystem::fromEpsgId(code);
        return places_;
    }

    RowPlaces readPoints() {
        std::vector<std::optional<CoordinatePair>> pairs;
        for (const GridRow& row : rows_) {
            log_.throwIfCancelled();
            pairs.push_back(isShifted(row, columns_, width_) ? std::nullopt : pairIn(row.cells, columns_));
        }
        const bool degrees = settleCrs(pairs);
        if (degrees)
            dropCutDegrees(pairs);
        else
            settleMarks(pairs);
        const double unitsPerDegree = degrees ? toCoreCrs(places_.crs).fullTurn() / 360 : 1;
        forEachNumber(pairs, [&](Coordinate& number, std::size_t) {
            number.value *= number.isAngle && std::abs(unitsPerDegree - 1) > 1e-9 ? unitsPerDegree : 1;
        });
        for (std::size_t k = 0; k < pairs.size(); ++k) {
            const std::optional<CoordinatePair>& pair = pairs[k];
            if (pair && (degrees ? pair->couldBeDegrees() : !isAngle(*pair)))
                use(QgsGeometry::fromPointXY({pair->x.value, pair->y.value}));
            else
                skip(rows_[k],
                     places_.firstProblem.isEmpty() ? problemOf(rows_[k], pair, degrees) : QString());
        }
        return places_;
    }

private:
    static bool isAngle(const CoordinatePair& pair) {
        // "530,123 E" is a grid's, once its comma is known to group thousands.
        return (pair.x.isAngle && std::abs(pair.x.value) <= 360) ||
               (pair.y.isAngle && std::abs(pair.y.value) <= 360);
    }

    /// Returns whether the numbers are degrees.
    bool settleCrs(const std::vector<std::optional<CoordinatePair>>& pairs) {
        if (places_.crs.isValid() && places_.crs.isGeographic())
            return true;
        int read = 0, angles = 0, small = 0;
        for (const auto& pair : pairs) {
            read += pair ? 1 : 0;
            angles += pair && pair->x.isAngle && pair->y.isAngle ? 1 : 0;
            small += pair && pair->couldBeDegrees() ? 1 : 0;
        }
        // People call a grid's columns latitude and longitude too.
        const bool named =
            columns_.kind == CoordinateColumns::Kind::Degrees && (!places_.crs.isValid() || 2 * small > read);
        if (!named && 2 * angles <= read)
            return false;
        places_.ignoresGivenCrs = places_.crs.isValid();
        places_.crs = wgs84();
        return true;
    }

    /// Whole degrees before more numbers have lost their fractions, unless the other rows have such numbers
    /// too.
    void dropCutDegrees(std::vector<std::optional<CoordinatePair>>& pairs) const {
        const int parts = columns_.xParts.following;
        const auto isWhole = [&](const GridRow& row) {
            return hasDigitsOnly(row, columns_.x + parts) && hasDigitsOnly(row, columns_.y + parts);
        };
        for (std::size_t k = 0; k < pairs.size(); ++k) {
            if (pairs[k] && !isWhole(rows_[k]) && hasNumbersBeside(rows_[k], columns_))
                return;
        }
        for (std::size_t k = 0; k < pairs.size() && parts < 2; ++k) {
            if (isWhole(rows_[k]) && hasNumbersBeside(rows_[k], columns_))
                pairs[k].reset();
        }
    }

    /// The other cells show what the mark in "530,123" means.
    void settleMarks(std::vector<std::optional<CoordinatePair>>& pairs) const {
        QSet<QChar> decimals, groups;
        double greatest = 0;
        forEachNumber(pairs, [&](const Coordinate& number, std::size_t) {
            decimals << number.decimalMark;
            groups << number.groupMark;
            greatest = std::max(greatest, std::abs(number.value));
        });
        forEachNumber(pairs, [&](Coordinate& number, std::size_t row) {
            const QChar mark = number.doubtfulMark;
            if (mark.isNull())
                return;
            const QChar other(mark == ',' ? '.' : ',');
            const bool isDecimal = decimals.contains(mark) || groups.contains(other);
            const bool isGroup = groups.contains(mark) || (decimals.contains(other) && greatest >= 1000);
            const bool isOddOne =
                isDecimal && greatest >= 1e5 && pairs[row]->x.doubtfulMark == pairs[row]->y.doubtfulMark;
            // Small numbers without a CRS are checked against the region later.
            if (isOddOne || (isDecimal == isGroup && (isGroup || places_.crs.isValid() || greatest >= 1000)))
                throw QgsProcessingException(
                    PlaceText::tr(
                        "Row %1 has %2, where \"%3\" may stand before decimals or between thousands. "
                        "Save the table without separators of thousands, or with a fourth decimal.")
                        .arg(QString::number(rows_[row].number), quotedCells(rows_[row], columns_), mark));
            if (isGroup)
                number.value = std::round(number.value * 1000);
        });
    }

    template <class Visit>
    static void forEachNumber(std::vector<std::optional<CoordinatePair>>& pairs, const Visit& visit) {
        for (std::size_t row = 0; row < pairs.size(); ++row) {
            if (std::optional<CoordinatePair>& pair = pairs[row]) {
                visit(pair->x, row);
                visit(pair->y, row);
            }
        }
    }

    QString problemOf(const GridRow& row, const std::optional<CoordinatePair>& pair, bool degrees) const {
        const QString cells = quotedCells(row, columns_);
        if (isShifted(row, columns_, width_))
            return PlaceText::tr(
                "it has more cells than the header, as when a decimal comma or a comma in a name "
                "is not within quotes");
        if (isBlankRow({row.cells.value(columns_.x), row.cells.value(columns_.y)}))
            return PlaceText::tr("its coordinates are empty");
        if (!pair && pairIn(row.cells, columns_))
            return PlaceText::tr("%1 are whole degrees, and the numbers beside them may be their decimals, "
                                 "minutes or seconds. "
                                 "Write each coordinate in one cell, with a decimal point or as 50°30'")
                .arg(cells);
        if (!pair)
            return PlaceText::tr("%1 cannot be read as coordinates").arg(cells);
        if (!degrees)
            return PlaceText::tr("%1 are degrees, and the other rows are not").arg(cells);
        if (CoordinatePair{pair->y, pair->x}.couldBeDegrees())
            return PlaceText::tr("%1 put the latitude beyond 90°. If the columns are swapped, name them as "
                                 "X_FIELD and Y_FIELD")
                .arg(cells);
        return PlaceText::tr("%1 are no degrees. If they are of a grid, give its CRS as TABLE_CRS")
            .arg(cells);
    }

    void use(const QgsGeometry& shape) {
        places_.shapes.push_back(shape);
        ++places_.usable;
    }

    void skip(const GridRow& row, const QString& problem) {
        places_.shapes.emplace_back();
        if (places_.firstProblem.isEmpty())
            places_.firstProblem = PlaceText::tr("row %1: %2").arg(QString::number(row.number), problem);
    }

    const Grid& rows_;
    const CoordinateColumns& columns_;
    int width_;
    const RunLog& log_;
    RowPlaces places_;
};

} // namespace

bool holdsPlace(const QStringList& cells, const CoordinateColumns& columns) {
    int code = 0;
    return columns.kind == CoordinateColumns::Kind::Wkt ? !shapeIn(cells.value(columns.x), code).isNull()
                                                        : pairIn(cells, columns).has_value();
}

RowPlaces placesOfRows(const Grid& rows, const CoordinateColumns& columns, int width,
                       const QgsCoordinateReferenceSystem& givenCrs, const RunLog& log) {
    PlaceReader reader(rows, columns, width, givenCrs, log);
    return columns.kind == CoordinateColumns::Kind::Wkt ? reader.readShapes() : reader.readPoints();
}

} // namespace facilitycover::plugin
