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
      fromTable_(stream.fromTable), delimiter_(stream.delimiter) {}

NumberColumn::Cell NumberColumn::read(const QgsFeature& feature) {
    Cell cell{feature.attribute(index_), feature.id()};
    const bool isReal = cell.given.userType() == QMetaType::Double;
    const bool isText = cell.given.userType() == QMetaType::QString;
    cell.isEmpty = compat::isNull(cell.given) || (isReal && std::isnan(cell.given.toDouble())) ||
                   (isText && cell.given.toString().trimmed().isEmpty());
    if (cell.isEmpty)
        return cell;
    // Where commas do not part the cells, "1.250" may be a German's thousands that only looks like a real.
    if (!isText && !(isReal && !delimiter_.isNull() && delimiter_ != ',')) {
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

double NumberColumn::valueOf(const Cell& cell) const {
    if (!cell.number)
        refuse(cell, tr("That is not a number. Correct it."));
    const QChar mark = cell.doubtfulMark;
    if (mark.isNull())
        return *cell.number;
    const QChar other(mark == ',' ? '.' : ',');
    const bool isGroup = groupMarks_.contains(mark) || decimalMarks_.contains(other);
    const bool isDecimal = decimalMarks_.contains(mark) || groupMarks_.contains(other) ||
                           (!isGroup && mark == '.' && delimiter_ == ',');
    if (isDecimal == isGroup)
        refuse(cell, tr("Its \"%1\" may stand before decimals or between thousands. Save the numbers without "
                        "separators of thousands, or with a fourth decimal.")
                         .arg(mark));
    return isGroup ? std::round(*cell.number * 1000) : *cell.number;
}

void NumberColumn::refuse(const Cell& cell, const QString& problem) const {
    constexpr int longestQuote = 40;
    const QString value =
        cell.isEmpty ? tr("empty") : '"' + cell.given.toString().simplified().left(longestQuote) + '"';
    throw QgsProcessingException((fromTable_ ? tr("%1 is %2 in row %3 below the header. %4")
                                             : tr("%1 is %2 in the row with the feature id %3. %4"))
                                     .arg(parameter_, value, QString::number(cell.row), problem));
}

} // namespace facilitycover::plugin
