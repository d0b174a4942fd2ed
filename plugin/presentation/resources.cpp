#include "presentation/resources.h"

#include <QFile>

// A static library's resources are linked only if something names them, and Qt's macro must be global.
static bool registerResources() {
    Q_INIT_RESOURCE(facilitycover);
    return true;
}

namespace facilitycover {

QString resourcePath(const QString& name) {
    [[maybe_unused]] static const bool registered = registerResources();
    return ":/facilitycover/" + name;
}

QString resourceText(const QString& name) {
    QFile file(resourcePath(name));
    return file.open(QIODevice::ReadOnly | QIODevice::Text) ? QString::fromUtf8(file.readAll()) : QString();
}

} // namespace facilitycover
