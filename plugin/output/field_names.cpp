#include "output/field_names.h"

#include <QRegularExpression>

namespace facilitycover::plugin {

QString leftBytes(const QString& text, int bytes) {
    const QByteArray utf8 = text.toUtf8();
    if (utf8.size() <= bytes)
        return text;
    while ((utf8[bytes] & 0xC0) == 0x80) // within a character
        --bytes;
    return QString::fromUtf8(utf8.left(bytes));
}

QString laundered(const QString& name) {
    static const QRegularExpression sign(QStringLiteral("\\W"),
                                         QRegularExpression::UseUnicodePropertiesOption);
    static const QRegularExpression padding(QStringLiteral("^_+|_+$"));
    return name.toLower().replace(sign, QStringLiteral("_")).remove(padding);
}

QString freeFieldName(const QString& wanted, const QgsFields& fields, bool isShort) {
    constexpr int shapefileNameBytes = 10;
    // Formats keep these for their own key and geometry, and a copied key would not be unique.
    const QStringList taken = fields.names() + QStringList{"", "fid", "ogc_fid", "geom", "geometry"};
    for (int attempt = 1;; ++attempt) {
        const QString suffix = attempt == 1 ? QString() : QStringLiteral("_%1").arg(attempt);
        const QString stem =
            isShort ? leftBytes(wanted, shapefileNameBytes - static_cast<int>(suffix.size())) : wanted;
        if (!taken.contains(stem + suffix, Qt::CaseInsensitive))
            return stem + suffix;
    }
}

} // namespace facilitycover::plugin
