#include "reading/table_files.h"

#include "reading/decoder.h"
#include "reading/file_kinds.h"
#include "reading/text_file.h"
#include "support/compat.h"
#include "support/crs_choice.h"
#include "support/name_list.h"

#include <QFileInfo>
#include <QLocale>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct TableText {
    Q_DECLARE_TR_FUNCTIONS(Tables)
};

constexpr qint64 maxTableBytes = 500LL * 1000 * 1000;
constexpr qint64 maxTableCells = 20LL * 1000 * 1000;
/// No output format holds more.
constexpr int maxTableColumns = 2000;

[[noreturn]] void refuseLargeTable() {
    throw QgsProcessingException(
        TableText::tr(
            "The table is over the limit of %L1 MB, %L2 cells or %L3 columns. Keep the rows and columns "
            "that you need, or save its points as a GeoPackage.")
            .arg(maxTableBytes / 1000000)
            .arg(maxTableCells)
            .arg(maxTableColumns));
}

void checkTableSize(std::size_t rows, qint64 columns) {
    if (columns > maxTableColumns || static_cast<qint64>(rows) * columns >= maxTableCells)
        refuseLargeTable();
}

/// A column is of numbers only if each reads back as it is written, so that "007" and "1.10" lose nothing.
QMetaType::Type typeOfColumn(const Grid& rows, int column) {
    constexpr int exactDigits = 15;
    QMetaType::Type type = QMetaType::UnknownType;
    for (const GridRow& row : rows) {
        const QString cell = row.cells.value(column);
        const double number = cell.toDouble();
        if (cell.isEmpty())
            continue;
        if (cell == QString::number(cell.toLongLong()) && cell.size() <= exactDigits)
            type = type == QMetaType::Double ? type : QMetaType::LongLong;
        else if (cell.contains('.') &&
                 (cell == QString::number(number, 'f', QLocale::FloatingPointShortest) ||
                  cell == QString::number(number, 'g', 17))) // as Excel stores it
            type = QMetaType::Double;
        else
            return QMetaType::QString;
    }
    return type;
}

struct PlacedTable {
    Grid rows; ///< below the header
    ChosenPlaces chosen;
    FeatureStream stream;   ///< without its fields and features
    bool keepsUnplacedRows; ///< a region without its WKT still gets a row in the summary
};

/// `source` gives the name, the remarks so far and the CRS that came with the table.
PlacedTable place(Grid grid, const Header& header, const FeatureStream& source, Content content,
                  const ReadOptions& options, const RunLog& log) {
    if (header.candidates.empty())
        throw noCoordinatesIn(grid, content, options);
    const QStringList names = grid[header.row].cells;
    const auto top = grid.begin() + static_cast<std::ptrdiff_t>(header.row);
    const Grid title(grid.begin(), top);
    grid.erase(grid.begin(), top + 1);
    checkTableSize(grid.size(), names.size());
    FeatureStream stream;
    stream.name = source.name;
    stream.remarks = source.remarks;
    stream.delimiter = source.delimiter;
    stream.storedTexts = source.storedTexts;
    const ChosenPlaces chosen =
        choosePlaces(header, names, grid, content, options.tableCrs.isValid() ? options.tableCrs : source.crs,
                     options, *stream.remarks, log);
    const RowPlaces& places = chosen.places;
    stream.crs = places.crs;
    stream.fromTable = true;
    stream.fromColumns = chosen.columns.kind != CoordinateColumns::Kind::Wkt;
    // Sorting a sheet together with its header moves that among the rows.
    const auto hasPlace = [&](const GridRow& row) { return holdsPlace(row.cells, chosen.columns); };
    if (const auto first = std::find_if(title.begin(), title.end(), hasPlace); first != title.end())
        stream.remarks->warnings << TableText::tr("Rows with places that are left out, since they stand "
                                                  "above the header: %1. The first is row %2.")
                                        .arg(std::count_if(first, title.end(), hasPlace))
                                        .arg(first->number);
    if (places.usable == 0 && !grid.empty())
        throw QgsProcessingException(
            TableText::tr("No row of the table can be used. The first is %1.").arg(places.firstProblem));
    if (!places.firstProblem.isEmpty())
        stream.remarks->warnings << TableText::tr("Rows that cannot be used: %1 of %2. The first is %3.")
                                        .arg(QString::number(grid.size() -
                                                             static_cast<std::size_t>(places.usable)),
                                             QString::number(grid.size()), places.firstProblem);
    return {std::move(grid), chosen, stream, content == Content::Areas && !stream.fromColumns};
}

/// `featureOf` makes a row's feature, without its geometry.
FeatureStream streamOfTable(PlacedTable table, const QgsFields& fields,
                            std::function<QgsFeature(const GridRow&, std::size_t)> featureOf) {
    FeatureStream stream = table.stream;
    stream.fields = fields;
    stream.next = [table = std::make_shared<PlacedTable>(std::move(table)), featureOf = std::move(featureOf),
                   row = std::size_t{0}](QgsFeature& feature) mutable {
        const std::vector<QgsGeometry>& shapes = table->chosen.places.shapes;
        while (row < shapes.size() && shapes[row].isNull() && !table->keepsUnplacedRows)
            ++row;
        if (row == shapes.size())
            return false;
        feature = featureOf(table->rows[row], row);
        feature.setValid(true);
        feature.setGeometry(shapes[row++]);
        return true;
    };
    return stream;
}

FeatureStream streamOfGrid(Grid grid, const Header& header, const FeatureStream& source, Content content,
                           const ReadOptions& options, const RunLog& log) {
    const QStringList names = header.candidates.empty() ? QStringList() : grid[header.row].cells;
    const qint64 headerRecord = header.candidates.empty() ? 0 : grid[header.row].record;
    PlacedTable table = place(std::move(grid), header, source, content, options, log);
    const bool emptyIsNull = table.stream.fromColumns;
    QgsFields fields;
    std::vector<int> columns;
    for (int column = 0; column < names.size(); ++column) {
        const QString name = names[column].simplified();
        const QMetaType::Type type = typeOfColumn(table.rows, column);
        if (name.isEmpty() && type == QMetaType::UnknownType)
            continue;
        // The fields of a file with WKT are text, and never null, in GDAL and QGIS too.
        fields.append(compat::field(
            unusedName(name.isEmpty() ? QStringLiteral("field_%1").arg(column + 1) : name, fields),
            table.stream.fromColumns && type != QMetaType::UnknownType ? type : QMetaType::QString));
        columns.push_back(column);
    }
    return streamOfTable(std::move(table), fields, [=](const GridRow& row, std::size_t) {
        QgsFeature feature(fields, row.record - headerRecord);
        for (int k = 0; k < fields.count(); ++k) {
            QVariant value = row.cells.value(columns[static_cast<std::size_t>(k)]);
            if (!compat::isBlank(value) && compat::convert(value, compat::typeOf(fields.at(k))))
                feature.setAttribute(k, value);
            else if (!emptyIsNull && columns[static_cast<std::size_t>(k)] < row.cells.size())
                feature.setAttribute(k, QLatin1String(""));
        }
        return feature;
    });
}

QString wholeText(const QString& path, const QString& encoding, Remarks& remarks, const RunLog& log) {
    if (QFileInfo(path).size() > maxTableBytes)
        refuseLargeTable();
    TextFile file(path, encoding, log);
    if (file.isGuessed())
        remarks.warnings << guessedEncodingWarning();
    QString text;
    file.read([&](QByteArray block) {
        // Qt would stop at a zero, and old programs end a file with Ctrl-Z.
        text += QString::fromUtf8(block.replace('\0', "\xEF\xBF\xBD").replace('\x1A', ' '));
    });
    return text;
}

/// The one under which the most rows have a place; or else the one that makes the most cells.
QChar delimiterOf(const QString& text, const ReadOptions& options) {
    constexpr qint64 sampleCells = 100000;
    QChar best;
    std::tuple<int, bool, qint64> bestMerit{-1, false, 0};
    for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
        const Grid sample = splitText(text, delimiter, Header::sampleRows, sampleCells);
        const Header header = findHeader(sample, options);
        qint64 cells = 0;
        for (const GridRow& row : sample)
            cells += row.cells.size();
        const std::tuple merit(header.placedRows, !header.candidates.empty(), cells);
        // Any name with a space in it would split, so spaces are the last resort.
        if (delimiter == ' ' ? std::get<0>(bestMerit) == 0 && header.placedRows > 0 : merit > bestMerit) {
            best = delimiter;
            bestMerit = merit;
        }
    }
    return best;
}

/// Two stray quotes, such as ditto marks, make one cell of the rows between them.
void checkQuotes(const Grid& grid, const Header& header, QChar delimiter) {
    const auto hasBreak = [](const QString& cell) { return cell.contains('\n') || cell.contains('\r'); };
    const auto hasPlace = [&](const GridRow& line) {
        return holdsPlace(line.cells, header.candidates.front());
    };
    for (const GridRow& row : grid) {
        if (header.candidates.empty() || std::none_of(row.cells.begin(), row.cells.end(), hasBreak))
            continue;
        const Grid lines =
            splitText(row.cells.join(delimiter).remove('"'), delimiter, Header::sampleRows, maxTableCells);
        if (std::count_if(lines.begin(), lines.end(), hasPlace) > (hasPlace(row) ? 1 : 0))
            throw QgsProcessingException(
                TableText::tr(
                    "A quotation mark in row %1 is closed only some lines later, so the rows between would "
                    "become one cell. Remove it, or save the table again from a spreadsheet.")
                    .arg(row.number));
    }
}

/// Calls `take` for each feature, with the cells of its row.
void readCells(const FeatureStream& source, const RunLog& log,
               const std::function<void(QgsFeature&, QStringList&)>& take) {
    std::size_t rows = 0;
    for (QgsFeature feature; source.next(feature);) {
        log.throwIfCancelled();
        QStringList cells;
        for (const QVariant& value : feature.attributes()) {
            // The exponent leaves no doubt about the point.
            cells << (compat::isNull(value)                   ? QString()
                      : value.userType() == QMetaType::Double ? QString::number(value.toDouble(), 'e', 16)
                                                              : value.toString());
        }
        checkTableSize(rows += isBlankRow(cells) ? 0 : 1, cells.size());
        take(feature, cells);
    }
}

} // namespace

bool isPlainText(const QString& path) {
    return kindOfFile(path) == FileKind::Text && !QFileInfo::exists(stemOfFile(path) + "csvt");
}

FeatureStream readTextTable(const QString& path, Content content, const ReadOptions& options,
                            const RunLog& log) {
    FeatureStream source;
    if (QFile definition(stemOfFile(path) + "prj"); definition.open(QIODevice::ReadOnly))
        source.crs =
            earthlyCrs(QgsCoordinateReferenceSystem::fromWkt(QString::fromUtf8(definition.read(1 << 16))));
    const QString text = wholeText(path, options.encoding, *source.remarks, log);
    const QChar delimiter = delimiterOf(text, options);
    source.delimiter = delimiter;
    Grid grid = splitText(text, delimiter, maxTableCells, maxTableCells);
    qint64 cells = 0;
    for (const GridRow& row : grid)
        cells += row.cells.size();
    if (cells >= maxTableCells)
        refuseLargeTable();
    const Header header = findHeader(grid, options);
    checkQuotes(grid, header, delimiter);
    // A wrong guess at the encoding garbles names and signs.
    const auto withRemarks = [&](const QgsException& error) {
        return (QStringList(error.what()) + source.remarks->warnings).join(' ');
    };
    try {
        return streamOfGrid(std::move(grid), header, source, content, options, log);
    } catch (const NoCoordinates& error) {
        throw NoCoordinates(withRemarks(error));
    } catch (const QgsProcessingException& error) {
        throw QgsProcessingException(withRemarks(error));
    }
}

FeatureStream placeSheet(const FeatureStream& sheet, Content content, const ReadOptions& options,
                         const RunLog& log) {
    Grid grid;
    readCells(sheet, log, [&](const QgsFeature& row, const QStringList& cells) {
        if (!isBlankRow(cells))
            grid.push_back({row.id(), cells, row.id()});
    });
    const Header header = findHeader(grid, options);
    FeatureStream stream = streamOfGrid(std::move(grid), header, sheet, content, options, log);
    stream.fromSheet = true;
    return stream;
}

FeatureStream placeRecords(const FeatureStream& records, Content content, const ReadOptions& options,
                           const RunLog& log) {
    Grid grid{{0, records.fields.names()}};
    std::vector<QgsFeature> features;
    readCells(records, log, [&](const QgsFeature& record, const QStringList& cells) {
        grid.push_back({record.id(), cells});
        features.push_back(record);
    });
    const Header header = findHeader(grid, options, true);
    return streamOfTable(
        place(std::move(grid), header, records, content, options, log), records.fields,
        [features = std::move(features)](const GridRow&, std::size_t index) { return features[index]; });
}

} // namespace facilitycover::plugin
