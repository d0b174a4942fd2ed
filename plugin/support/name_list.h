#pragma once

#include <qgsfields.h>

#include <QCoreApplication>
#include <QStringList>

namespace facilitycover::plugin {

/// For a message: the first names, and how many more there are.
inline QString nameList(const QStringList& names, int most = 40) {
    const QString shown = QStringList(names.mid(0, most)).join(QLatin1String(", "));
    return names.size() <= most ? shown
                                : QCoreApplication::translate("NameList", "%1 and %2 more")
                                      .arg(shown, QString::number(names.size() - most));
}

/// The name itself, unless one of the fields has it.
inline QString unusedName(QString name, const QgsFields& fields) {
    if (fields.indexFromName(name) >= 0)
        name += '_';
    return fields.indexFromName(name) < 0 ? name
                                          : unusedName(name + QString::number(fields.count() + 1), fields);
}

} // namespace facilitycover::plugin
