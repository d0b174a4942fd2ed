#include "reading/coordinate_columns.h"

#include "reading/coordinate_text.h"

#include <QHash>
#include <QRegularExpression>
#include <QSet>

#include <algorithm>
#include <array>

namespace facilitycover::plugin {
namespace {

using ColumnKind = CoordinateColumns::Kind;

constexpr int longestColumnName = 80;
/// Beyond this many it is no header of coordinates, and pairing them would take long.
constexpr std::size_t mostAxisColumns = 64;

/// A stronger word decides: surveyors write "X (northing)".
enum class Strength { Letter, Compass, Grid, Degrees };

struct AxisWord {
    Axis axis;
    Strength strength;
};

/// In lower case, without accents, and split at capitals, digits and signs.
QStringList wordsOf(const QString& name) {
    static const QRegularExpression accents(QStringLiteral("\\p{Mn}"));
    static const QRegularExpression word(
        QStringLiteral("\\p{Lu}?\\p{Ll}+|\\p{Lu}+(?!\\p{Ll})|\\p{Lo}+|\\d+"));
    QStringList words;
    if (name.size() > longestColumnName)
        return words;
    for (auto found = word.globalMatch(name.normalized(QString::NormalizationForm_KD).remove(accents));
         found.hasNext();)
        words << found.next().captured().toLower();
    return words;
}

const QHash<QString, AxisWord>& axisWords() {
    static const QHash<QString, AxisWord> words = [] {
        QHash<QString, AxisWord> all;
        const auto add = [&](Strength strength, const char* xNames, const char* yNames) {
            for (const auto& [axis, names] : {std::pair(Axis::X, xNames), std::pair(Axis::Y, yNames)}) {
                for (const QString& name : QString::fromUtf8(names).split(' '))
                    all.insert(wordsOf(name).join(QString()), {axis, strength});
            }
        };
        add(Strength::Degrees,
            "lon lng long longitude longitud longitudine länge laenge längengrad laengengrad lengtegraad "
            "długość boylam долгота 経度 经度 經度 경도",
            "lat latitude latitud latitudine breite breitengrad breedtegraad szerokość enlem широта 緯度 "
            "纬度 위도");
        add(Strength::Grid, "easting eastings rechtswert ostwert", "northing northings hochwert nordwert");
        add(Strength::Compass, "east ost este", "north nord norte");
        add(Strength::Letter, "x xcoord coordx", "y ycoord coordy");
        return all;
    }();
    return words;
}

struct AxisColumn {
    int column;
    AxisWord word;
    QString rest; ///< the other words, which the two columns of a pair share
};

void addPairs(const std::vector<AxisColumn>& columns, Strength strength,
              std::vector<CoordinateColumns>& found) {
    std::vector<AxisColumn> xs, ys;
    for (const AxisColumn& column : columns) {
        if (column.word.strength == strength)
            (column.word.axis == Axis::X ? xs : ys).push_back(column);
    }
    const auto add = [&](bool sameRest) {
        const std::size_t before = found.size();
        for (const AxisColumn& x : xs) {
            for (const AxisColumn& y : ys) {
                if (!sameRest || x.rest == y.rest)
                    found.push_back({strength == Strength::Degrees ? ColumnKind::Degrees : ColumnKind::Plain,
                                     x.column, y.column});
            }
        }
        return found.size() > before;
    };
    if (!add(true))
        add(false);
}

/// Adds the column to one of the lists, if it is about places.
void classify(const QString& name, int column, std::vector<AxisColumn>& single,
              std::vector<CoordinateColumns>& found) {
    QStringList rest;
    std::vector<AxisWord> axes;
    const QStringList words = wordsOf(name);
    const QString whole = words.join(QString());
    static const QRegularExpression joined(QStringLiteral("^(?:(lat)(?:lon|lng|long)|(?:lon|lng|long)lat)$"));
    if (const QRegularExpressionMatch both = joined.match(whole); both.hasMatch()) {
        found.push_back({ColumnKind::Degrees, column, column, !both.captured(1).isEmpty()});
        return;
    }
    // "lAtItUdE" is one word.
    for (const QString& word : axisWords().contains(whole) ? QStringList(whole) : words) {
        if (const auto known = axisWords().find(word); known != axisWords().end())
            axes.push_back(*known);
        else
            rest << word;
    }
    if (words.contains(QLatin1String("wkt")) || name.startsWith(QLatin1String("_WKT")) ||
        QStringList{"wkt", "geometry", "geom", "thegeom", "shape", "geoshape", "geography", "location"}
            .contains(whole)) {
        found.push_back({ColumnKind::Wkt, column, column});
        return;
    }
    static const QRegularExpression doubt(
        QStringLiteral("\\b(err|error|sd|std|stdev|sigma|acc|accuracy|precision)\\b"));
    if (axes.empty() || rest.join(' ').contains(doubt))
        return;
    const AxisWord strongest =
        *std::max_element(axes.begin(), axes.end(),
                          [](const AxisWord& a, const AxisWord& b) { return a.strength < b.strength; });
    const bool holdsBoth = std::any_of(axes.begin(), axes.end(), [&](const AxisWord& other) {
        return other.strength == strongest.strength && other.axis != strongest.axis;
    });
    if (!holdsBoth)
        single.push_back({column, strongest, rest.join(' ')});
    else if (strongest.strength == Strength::Degrees)
        found.push_back({ColumnKind::Degrees, column, column, strongest.axis == Axis::Y});
}

/// Those with exactly that name, or else with it in another letter case.
std::vector<int> columnsNamed(const QStringList& names, const QString& wanted) {
    const auto plain = [](const QString& name) {
        return name.simplified().normalized(QString::NormalizationForm_C);
    };
    std::vector<int> columns;
    for (const Qt::CaseSensitivity sense : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
        for (int k = 0; k < names.size() && !wanted.isEmpty() && columns.size() < 2; ++k) {
            if (plain(names[k]).compare(plain(wanted), sense) == 0)
                columns.push_back(k);
        }
        if (!columns.empty())
            break;
    }
    return columns;
}

AngleParts partsOfAngle(const QStringList& names, int column, Axis axis) {
    static const std::array<QRegularExpression, 2> units{
        QRegularExpression(QStringLiteral("\\b(m|min|mins|minut\\w*|primi)\\b")),
        QRegularExpression(QStringLiteral("\\b(s|se[ckg]s?|se[ckg][ou]nd\\w*)\\b"))};
    AngleParts parts;
    for (const QRegularExpression& unit : units) {
        if (!wordsOf(names.value(column + parts.following + 1)).join(' ').contains(unit))
            break;
        ++parts.following;
    }
    // A column called "direction" may be a bus stop's.
    static const std::array<QRegularExpression, 2> hemispheres{
        QRegularExpression(QStringLiteral("^(e ?w|lo?ng?(itude)? ?(e ?w|dir\\w*|hem\\w*|ref))$")),
        QRegularExpression(QStringLiteral("^(n ?s|lat(itude)? ?(n ?s|dir\\w*|hem\\w*|ref))$"))};
    for (int k = 0; k < names.size(); ++k) {
        if (k != column && wordsOf(names[k]).join(' ').contains(hemispheres[axis == Axis::X ? 0 : 1]))
            parts.hemisphere = k;
    }
    static const QRegularExpression side(QStringLiteral("[\\s(\\x{B0}]([WS]|(?i:west|south))\\W*$"));
    const QString letter = side.match(names[column].right(longestColumnName)).captured(1).left(1).toUpper();
    if (letter == QLatin1String(axis == Axis::X ? "W" : "S"))
        parts.letter = letter[0];
    return parts;
}

/// Fills in what the rest of the header says about each pair, and drops those that are parts of another.
void completePairs(std::vector<CoordinateColumns>& pairs, const QStringList& names) {
    static const QRegularExpression copy(QStringLiteral("_[2-9]$"));
    QSet<int> parts;
    for (CoordinateColumns& pair : pairs) {
        pair.isCopy = names[pair.x].contains(copy);
        if (pair.kind != ColumnKind::Degrees || pair.x == pair.y)
            continue;
        pair.xParts = partsOfAngle(names, pair.x, Axis::X);
        pair.yParts = partsOfAngle(names, pair.y, Axis::Y);
        // Minutes after only one of them are of time, and an S after both stands for something else.
        pair.xParts.following = pair.yParts.following =
            std::min(pair.xParts.following, pair.yParts.following);
        if (names[pair.x].endsWith(QLatin1String(" S")))
            pair.yParts.letter = {};
        for (int k = 1; k <= pair.xParts.following; ++k)
            parts << pair.x + k << pair.y + k;
    }
    const auto isPart = [&](const CoordinateColumns& pair) {
        return parts.contains(pair.x) || parts.contains(pair.y);
    };
    pairs.erase(std::remove_if(pairs.begin(), pairs.end(), isPart), pairs.end());
}

} // namespace

std::vector<CoordinateColumns> suggestedColumns(const QStringList& names) {
    std::vector<AxisColumn> single;
    std::vector<CoordinateColumns> found;
    for (int k = 0; k < names.size() && single.size() + found.size() < mostAxisColumns; ++k)
        classify(names[k], k, single, found);
    for (const Strength strength : {Strength::Degrees, Strength::Grid, Strength::Compass, Strength::Letter})
        addPairs(single, strength, found);
    found.resize(std::min(found.size(), mostAxisColumns));
    completePairs(found, names);
    return found;
}

std::vector<CoordinateColumns> namedColumns(const QStringList& names, const QString& xField,
                                            const QString& yField) {
    std::vector<CoordinateColumns> found;
    for (const int x : columnsNamed(names, xField)) {
        for (const int y : columnsNamed(names, yField)) {
            // The names say degrees even where the user knows that they are the wrong way round.
            const std::vector<CoordinateColumns> own =
                suggestedColumns(x == y ? QStringList(names[x]) : QStringList{names[x], names[y]});
            const ColumnKind otherwise = x == y ? ColumnKind::Wkt : ColumnKind::Plain;
            found.push_back(
                {own.empty() ? otherwise : own.front().kind, x, y, !own.empty() && own.front().yFirst});
        }
    }
    completePairs(found, names);
    return found;
}

} // namespace facilitycover::plugin
