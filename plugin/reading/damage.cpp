#include "reading/damage.h"

#include "reading/shapefile.h"
#include "support/gdal_support.h"

#include <qgsapplication.h>
#include <qgsmessagelog.h>

#include <QFileInfo>
#include <QThread>

namespace facilitycover::plugin {

DamagedFile::DamagedFile(const QString& gdalMessage, const QString& parameter)
    : QgsProcessingException(
          (parameter.isEmpty() ? parameter : parameter + QStringLiteral(": ")) +
          QCoreApplication::translate(
              "Damage", "The file is truncated or damaged, or is not what its name says. Copy or export it "
                        "again. GDAL reports: %1")
              .arg(gdalMessage)) {}

ProviderFailures::ProviderFailures() {
    const auto hear = [first = first_, thread = QThread::currentThreadId()](
                          const QString& message, const QString& tag, Qgis::MessageLevel level) {
        static const QStringList providers{"PostGIS", "SpatiaLite", "MSSQL", "Oracle", "SAP HANA", "WFS"};
        const bool failure = level == Qgis::MessageLevel::Warning || level == Qgis::MessageLevel::Critical;
        // PostgreSQL's notices are passed on as warnings.
        if (QThread::currentThreadId() == thread && failure && first->isEmpty() && providers.contains(tag) &&
            !message.startsWith(QObject::tr("NOTICE: %1").arg(QString())))
            *first = message.simplified();
    };
    connection_ = QObject::connect(
        QgsApplication::messageLog(),
        qOverload<const QString&, const QString&, Qgis::MessageLevel>(&QgsMessageLog::messageReceived), hear);
}

ProviderFailures::~ProviderFailures() {
    QObject::disconnect(connection_);
}

void ProviderFailures::during(const QString& parameter, const std::function<void()>& read) {
    const GdalErrors errors;
    first_->clear();
    read();
    if (!errors.first().isEmpty())
        throw DamagedFile(errors.first(), parameter);
    if (!first_->isEmpty())
        throw QgsProcessingException(
            QCoreApplication::translate("Damage",
                                        "%1 could not be read to its end: the database is damaged or out "
                                        "of reach. Check it, and run again. Its provider reports: %2")
                .arg(parameter, *first_));
}

void checkShapefiles(const std::vector<Location>& inputs) {
    for (const Location& input : inputs) {
        try {
            if (input.hasSuffix("shp") && QFileInfo::exists(input.path))
                checkShapefile(shapefileParts(QFileInfo(input.path).absoluteFilePath()));
        } catch (const QgsProcessingException& error) {
            throw QgsProcessingException(input.parameter + QStringLiteral(": ") + error.what());
        }
    }
}

} // namespace facilitycover::plugin
