#include "reading/number_column.h"

#include "reading/coordinate_text.h"
#include "support/compat.h"
#include "support/name_list.h"

#include <qgsexception.h>

#include <QLocale>

#include <cmath>

namespace facilitycover::plugin {

int fieldNamedBy(const QString& parameter, const QString& field, const QString& layer,
                 const QgsFields& fields) {
    const int index = fields.lookupField(field);
    if (index < 0)
        throw QgsProcessingException(
            NumberColumn::tr("%1 is \"%2\", and %3 has no such field. Its fields are: %4.")
                .arg(parameter, field, layer, nameList(fields.names())));
    return index;
}

NumberColumn::NumberColumn(QString parameter, const QString& field, const QString& layer,
                           const FeatureStream& stream)
    : parameter_(std::move(parameter)), index_(fieldNamedBy(parameter_, field, layer, stream.fields)),
      fromTable_(stream.fromTable), fromSheet_(stream.fromSheet), delimiter_(stream.delimiter) {
    if (const QgsField own = stream.fields.at(index_); stream.storedTexts && own.isNumeric())
        texts_ = stream.storedTexts(own.name());
}

NumberColumn::Cell NumberColumn::read(const QgsFeature& feature) {
    Cell cell{feature.attribute(index_), feature.id()};
    if (const auto text = texts_.constFind(cell.row); text != texts_.constEnd())
        cell.given = *text;
    const bool isReal = cell.given.userType() == QMetaType::Double;
    const bool isText = cell.given.userType() == QMetaType::QString;
    cell.isEmpty = compat::isNull(cell.given) || (isReal && std::isnan(cell.given.toDouble())) ||
                   (isText && cell.given.toString().trimmed().isEmpty());
    if (cell.isEmpty)
        return cell;
    // Where we guess the types, "1.234" may be a German's thousands that only looks like a real.
    if (!isText && !(isReal && fromTable_ && (fromSheet_ || !delimiter_.isNull()))) {
        bool isNumber = false;
        if (const double number = cell.given.toDouble(&isNumber); isNumber && std::isfinite(number))
            cell.number = number;
        return cell;
    }
    const std::optional<Coordinate> number =
        readCoordinate(isText ? cell.given.toString()
                              : QString::number(cell.given.toDouble(), 'f', QLocale::FloatingPointShortest));
    if (!number || number->isAngle || number->axis)
        return cell;
    decimalMarks_ << number->decimalMark;
    groupMarks_ << number->groupMark;
    cell.number = number->value;
    cell.doubtfulMark = number->doubtfulMark;
    return cell;
}

NumberColumn::Mark NumberColumn::meaningOf(QChar mark) const {
    const QChar other(mark == ',' ? '.' : ',');
    const bool isGroup = groupMarks_.contains(mark) || decimalMarks_.contains(other);
    const bool isDecimal = decimalMarks_.contains(mark) || groupMarks_.contains(other);
    // A sheet's own numbers come with a point, whatever was typed in the cells of text beside them.
    if ((isGroup && isDecimal) || (isGroup && fromSheet_ && mark == '.' && !groupMarks_.contains(mark)))
        return Mark::Conflicting;
    return isGroup ? Mark::Group : isDecimal ? Mark::Decimal : Mark::Unsettled;
}

double NumberColumn::valueOf(const Cell& cell) const {
    if (!cell.number)
        refuse(cell, tr("That is not a number. Correct it."));
    const QChar mark = cell.doubtfulMark;
    const Mark meaning = mark.isNull() ? Mark::Decimal : meaningOf(mark);
    const bool isUsual =
        mark == '.' && (delimiter_ == ',' || (fromSheet_ && cell.given.userType() == QMetaType::Double));
    if (meaning == Mark::Conflicting && fromSheet_ && mark == '.')
        refuse(cell, tr("Its \".\" may stand before decimals or between thousands: a spreadsheet's numbers "
                        "are read with a decimal point, and cannot be told from its text. Convert the whole "
                        "column to numbers, or save the sheet as CSV."));
    if (meaning == Mark::Conflicting || (meaning == Mark::Unsettled && !isUsual))
        refuse(cell, tr("Its \"%1\" may stand before decimals or between thousands. Save the numbers without "
                        "separators of thousands, or with a fourth decimal.")
                         .arg(mark));
    return meaning == Mark::Group ? std::round(*cell.number * 1000) : *cell.number;
}

QString NumberColumn::doubtAbout(const Cell& cell) const {
    if (cell.doubtfulMark.isNull() || meaningOf(cell.doubtfulMark) != Mark::Unsettled)
        return {};
    return describe(cell) + ' ' +
           tr("Its point is taken to stand before decimals. If it stands between thousands, save the numbers "
              "without it.");
}

QString NumberColumn::describe(const Cell& cell) const {
    constexpr int longestQuote = 40;
    const QString value =
        cell.isEmpty ? tr("empty") : '"' + cell.given.toString().simplified().left(longestQuote) + '"';
    return (fromTable_ ? tr("%1 is %2 in row %3 below the header.")
                       : tr("%1 is %2 in the row with the feature id %3."))
        .arg(parameter_, value, QString::number(cell.row));
}

void NumberColumn::refuse(const Cell& cell, const QString& problem) const {
    throw QgsProcessingException(describe(cell) + ' ' + problem);
}

} // namespace facilitycover::plugin
