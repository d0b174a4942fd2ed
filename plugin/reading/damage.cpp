#include "reading/damage.h"

#include "reading/shapefile.h"
#include "reading/unpacking.h"
#include "support/gdal_support.h"

#include <qgsapplication.h>
#include <qgsmessagelog.h>

#include <QDir>
#include <QFileInfo>
#include <QThread>

namespace facilitycover::plugin {

DamagedFile::DamagedFile(const QString& gdalMessage)
    : QgsProcessingException((gdalMessage.contains(QLatin1String("is locked"))
                                  ? QCoreApplication::translate(
                                        "Damage", "Another program is writing to the file. Run again when it "
                                                  "has finished. GDAL reports: %1")
                                  : QCoreApplication::translate(
                                        "Damage", "The file is truncated or damaged, or is not what its name "
                                                  "says. Copy or export it again. GDAL reports: %1"))
                                 .arg(gdalMessage)) {}

QgsProcessingException unreadableFile(const QString& cause) {
    return QgsProcessingException(
        QCoreApplication::translate("Damage",
                                    "The file cannot be read: %1. Check its permissions and its drive.")
            .arg(cause));
}

QgsProcessingException noTemporaryRoom(const QString& cause) {
    return QgsProcessingException(
        QCoreApplication::translate("Damage",
                                    "The file needs a temporary copy, which cannot be written in %1: "
                                    "%2. Make room there.")
            .arg(QDir::toNativeSeparators(QDir::tempPath()), cause));
}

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

void ProviderFailures::during(const std::function<void()>& read) {
    const GdalErrors errors;
    first_->clear();
    read();
    if (!errors.first().isEmpty())
        throw DamagedFile(errors.first());
    if (!first_->isEmpty())
        throw QgsProcessingException(
            QCoreApplication::translate(
                "Damage", "The layer could not be read to its end: the database is damaged or out "
                          "of reach. Check it, and run again. Its provider reports: %1")
                .arg(*first_));
}

void checkFiles(const std::vector<Location>& inputs, const RunLog& log) {
    for (const Location& input : inputs) {
        if (input.hasSuffix("shp") && QFileInfo::exists(input.path))
            checkShapefile(shapefileParts(QFileInfo(input.path).absoluteFilePath()));
        checkArchive(input.path, log);
    }
}

} // namespace facilitycover::plugin
