#pragma once

#include <QString>

namespace facilitycover {

/// The Qt resource path of a file of metadata/, such as "styles/sites.qml".
QString resourcePath(const QString& name);

QString resourceText(const QString& name);

} // namespace facilitycover
