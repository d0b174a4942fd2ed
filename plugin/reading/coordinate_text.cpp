#include "reading/coordinate_text.h"

#include <QRegularExpression>

#include <array>
#include <cmath>

namespace facilitycover::plugin {
namespace {

constexpr int longestCoordinate = 80;

/// With one sign for each of those that word processors and keyboards vary.
QString plainSigns(const QString& cell) {
    QString text = cell.trimmed();
    // Excel's two ways to keep a number as text.
    if (text.startsWith(QLatin1String("=\"")) && text.endsWith('"'))
        text = text.mid(2, text.size() - 3);
    else if (text.startsWith('\''))
        text.remove(0, 1);
    static const QString varied =
        QStringLiteral("\u2212\u2013\u2011\u00BA\u02DA\u2032\u2019\u2018\u00B4`\u2033\u201D\u201C");
    static const QString plain = QStringLiteral("---\u00B0\u00B0'''''\"\"\"");
    QString result;
    for (const QChar letter : std::as_const(text)) {
        const auto known = letter.unicode() < '`' ? -1 : varied.indexOf(letter);
        if (letter.category() != QChar::Other_Format)
            result += known >= 0         ? plain[known]
                      : letter.isDigit() ? QChar('0' + letter.digitValue())
                                         : letter;
    }
    return result.simplified().replace(QLatin1String("''"), QLatin1String("\""));
}

double decimalValue(QString digits) {
    bool isNumber = false;
    const double value = digits.replace(',', '.').toDouble(&isNumber);
    return isNumber ? value : std::nan("");
}

std::optional<Coordinate> unsignedNumber(const QString& text) {
    static const QRegularExpression plain(QStringLiteral(R"(^(?=[.,]?\d)(\d*)([.,]?)(\d*)([eE][-+]?\d+)?$)"));
    static const QRegularExpression grouped(
        QStringLiteral(R"(^([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$)"));
    const auto markOf = [](const QString& captured) { return captured.isEmpty() ? QChar() : captured.at(0); };
    Coordinate number;
    const QRegularExpressionMatch thousands = grouped.match(text);
    if (const QRegularExpressionMatch parts = plain.match(text); parts.hasMatch()) {
        number.value = decimalValue(text);
        // A spreadsheet's own numbers come with an exponent, and say nothing about the typed ones.
        if (parts.captured(4).isEmpty())
            (thousands.hasMatch() ? number.doubtfulMark : number.decimalMark) = markOf(parts.captured(2));
    } else if (thousands.hasMatch()) {
        number.groupMark = markOf(thousands.captured(2));
        number.decimalMark = markOf(thousands.captured(3));
        number.value = decimalValue(thousands.captured(1).remove(number.groupMark) + ".0") +
                       decimalValue("0." + thousands.captured(4) + '0');
    } else {
        return std::nullopt;
    }
    return number;
}

std::optional<Coordinate> unsignedAngle(const QString& text) {
    static const QRegularExpression angle(
        QStringLiteral(R"(^(\d{1,3}(?:[.,]\d+)?)(?: ?(?:\x{B0}|deg|d)|(?=[ :\-]\d)|$))"
                       R"((?:[ :\-]?(\d{1,2}(?:[.,]\d+)?)(?: ?(?:'|min|m)|(?=[ :\-]\d)|$))"
                       R"((?:[ :\-]?(\d{1,2}(?:[.,]\d+)?)(?: ?(?:"|sec|s))?)?)?$)"));
    const QRegularExpressionMatch parts = angle.match(text);
    if (!parts.hasMatch())
        return std::nullopt;
    Coordinate result;
    result.isAngle = true;
    const int last = parts.lastCapturedIndex();
    for (int k = 1; k <= last; ++k) {
        const double part = decimalValue(parts.captured(k));
        // Seconds may have been rounded up to a full minute.
        if ((k < last && part != std::floor(part)) || (k > 1 && part > 60))
            return std::nullopt;
        result.value += part / std::pow(60, k - 1);
    }
    return result;
}

/// Removes the letter. "O" is east in German and west in French, and is left to fail.
std::optional<QChar> takeHemisphere(QString& text) {
    static const QRegularExpression letter(QStringLiteral("^([NSEW]) ?(?=\\d)|(?<![A-Z]) ?([NSEW])$"),
                                           QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression seconds(QStringLiteral("m(in)? ?[\\d.,]+ ?s$"));
    const QRegularExpressionMatch found = letter.match(text);
    if (!found.hasMatch() || (found.capturedStart() > 0 && text.contains(seconds)))
        return std::nullopt;
    text.remove(found.capturedStart(), found.capturedLength());
    return found.captured(found.lastCapturedIndex()).at(0).toUpper();
}

} // namespace

std::optional<Coordinate> readCoordinate(const QString& cell) {
    if (cell.size() > longestCoordinate)
        return std::nullopt;
    QString text = plainSigns(cell);
    const std::optional<QChar> hemisphere = takeHemisphere(text);
    const bool minus = text.startsWith('-');
    if (minus || text.startsWith('+'))
        text = text.mid(1).trimmed();
    const bool southOrWest = hemisphere && (*hemisphere == 'S' || *hemisphere == 'W');
    std::optional<Coordinate> coordinate = unsignedNumber(text);
    if (!coordinate)
        coordinate = unsignedAngle(text);
    if (!coordinate || !std::isfinite(coordinate->value) || (minus && hemisphere && !southOrWest))
        return std::nullopt;
    if (hemisphere) {
        // A grid's "530000 E" is no angle.
        coordinate->isAngle = coordinate->isAngle || coordinate->value <= 360;
        coordinate->axis = *hemisphere == 'N' || *hemisphere == 'S' ? Axis::Y : Axis::X;
    }
    coordinate->value *= minus || southOrWest ? -1 : 1;
    return coordinate;
}

std::optional<std::pair<QString, QString>> splitCoordinates(const QString& cell) {
    static const QRegularExpression brackets(QStringLiteral(R"(^[(\[]|[)\]]$)"));
    if (cell.size() > 2 * longestCoordinate)
        return std::nullopt;
    const QString text = cell.simplified().remove(brackets);
    static const std::array<QRegularExpression, 6> separators{
        QRegularExpression(QStringLiteral("[;/]")),
        QRegularExpression(QStringLiteral(", ")),
        QRegularExpression(QStringLiteral("(?<=[NS]) (?=\\d.*[EW]$)")),
        QRegularExpression(QStringLiteral(" (?=[EW] ?\\d)")),
        QRegularExpression(QStringLiteral(" ")),
        QRegularExpression(QStringLiteral(",(?=.*\\.)"))};
    for (const QRegularExpression& separator : separators) {
        if (const QStringList halves = text.split(separator); halves.size() == 2)
            return std::pair(halves[0], halves[1]);
    }
    return std::nullopt;
}

} // namespace facilitycover::plugin
