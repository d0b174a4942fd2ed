#include "reading/coordinate_columns.h"

#include "reading/coordinate_text.h"

#include <QHash>
#include <QRegularExpression>

#include <algorithm>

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

bool isCopyName(const QString& rest) {
    return !rest.isEmpty() && rest.toInt() >= 2 && rest.toInt() < 10;
}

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
                                     x.column, y.column, false, isCopyName(x.rest)});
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
    if (words.contains(QLatin1String("wkt")) ||
        QStringList{"wkt", "geometry", "geom", "thegeom", "shape", "geography"}.contains(whole)) {
        found.push_back({ColumnKind::Wkt, column, column, false, isCopyName(words.last())});
        return;
    }
    if (axes.empty())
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

int columnNamed(const QStringList& names, const QString& wanted) {
    for (const Qt::CaseSensitivity sense : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
        for (int k = 0; k < names.size() && !wanted.isEmpty(); ++k) {
            if (names[k]
                    .simplified()
                    .normalized(QString::NormalizationForm_C)
                    .compare(wanted.simplified().normalized(QString::NormalizationForm_C), sense) == 0)
                return k;
        }
    }
    return -1;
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
    return found;
}

std::vector<CoordinateColumns> namedColumns(const QStringList& names, const QString& xField,
                                            const QString& yField) {
    const int x = columnNamed(names, xField), y = columnNamed(names, yField);
    if (x < 0 || y < 0)
        return {};
    // The names say degrees even where the user knows that they are the wrong way round.
    const std::vector<CoordinateColumns> own =
        suggestedColumns(x == y ? QStringList(names[x]) : QStringList{names[x], names[y]});
    CoordinateColumns named = own.empty() ? CoordinateColumns{} : own.front();
    if (x == y && own.empty())
        named.kind = ColumnKind::Wkt;
    named.x = x;
    named.y = y;
    return {named};
}

} // namespace facilitycover::plugin
