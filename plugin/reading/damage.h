#pragma once

/// \file
/// A damaged source ends early and tells only a log, which would give a cover of part of the region.

#include "support/location.h"
#include "support/run_log.h"

#include <qgsexception.h>

#include <QObject>

#include <functional>
#include <memory>
#include <vector>

namespace facilitycover::plugin {

/// Thrown when part of a file cannot be read, so that none of it may be covered.
class DamagedFile : public QgsProcessingException {
public:
    explicit DamagedFile(const QString& gdalMessage);
};

/// Both take the system's word on the cause.
QgsProcessingException unreadableFile(const QString& cause);
QgsProcessingException noTemporaryRoom(const QString& cause);

/// Hears what GDAL and QGIS's database providers log on the thread that made it.
class ProviderFailures {
public:
    ProviderFailures();
    ~ProviderFailures();
    ProviderFailures(const ProviderFailures&) = delete;
    ProviderFailures& operator=(const ProviderFailures&) = delete;

    /// Throws QgsProcessingException if a failure is logged during `read`.
    void during(const std::function<void()>& read);

private:
    std::shared_ptr<QString> first_ = std::make_shared<QString>();
    QMetaObject::Connection connection_;
};

/// Throws QgsProcessingException when one of them is a damaged shapefile or ZIP.
void checkFiles(const std::vector<Location>& inputs, const RunLog& log);

} // namespace facilitycover::plugin
