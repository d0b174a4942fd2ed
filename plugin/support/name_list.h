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

/// The name itself, or with a suffix as QGIS gives one to a repeated name.
inline QString unusedName(const QString& name, const QgsFields& fields) {
    QString unused = name;
    for (int twin = 1; fields.indexFromName(unused) >= 0; ++twin)
        unused = name + '_' + QString::number(twin);
    return unused;
}

} // namespace facilitycover::plugin
