#pragma once

#include "output/dataset_writer.h"
#include "support/location.h"
#include "support/run_log.h"

#include <qgsexception.h>
#include <qgsfeature.h>
#include <qgsremappingproxyfeaturesink.h>

#include <QCoreApplication>

#include <memory>
#include <optional>

namespace facilitycover::plugin {

/// One output, ready to be stored.
struct OutputLayer {
    Location location;
    Schema schema;
    QgsFeatureList features;
    QString driver; ///< GDAL's, for a new file
    QString encoding;
    QString rowName; ///< with the value of `idField`, it labels a feature
    QString idField;
    bool hasLonLat = false;     ///< its points' places, in fields of our own
    QStringList datasetOptions; ///< GDAL's
    QStringList layerOptions;
    /// Set when the features are added to a layer that exists.
    std::optional<QgsRemappingSinkDefinition> remapping;
};

/// A file or a database that takes layers without showing them, and then shows them all at once. One that is
/// destroyed before that leaves everything as it was. Whatever fails throws QgsProcessingException.
class Target {
    Q_DECLARE_TR_FUNCTIONS(Target)

public:
    Target(QgsProcessingContext& context, RunLog& log) : context_(context), log_(log) {}
    virtual ~Target() = default;
    Target(const Target&) = delete;
    Target& operator=(const Target&) = delete;

    /// Stores every feature and counts them again. Returns the layer's source as it will be after commit().
    virtual QString write(const OutputLayer& layer) = 0;
    virtual void commit() = 0;
    /// Whether the destructor still takes a commit back, until keep() is called.
    virtual bool canUndo() const { return false; }
    virtual void keep() {}

protected:
    /// The layer's features as the rows of a layer that they are added to.
    QgsFeatureList remapped(const OutputLayer& layer, const Schema& existing) const;
    static QString failureText(const Location& location, const QString& cause);
    [[noreturn]] static void fail(const Location& location, const QString& cause);
    static void requireRows(const Location& location, qint64 stored, qint64 given);

    QgsProcessingContext& context_;
    RunLog& log_;
};

/// A file that is replaced whole, by a new one or by a changed copy.
std::unique_ptr<Target> fileTarget(const Location& location, QgsProcessingContext& context, RunLog& log);
/// A GeoPackage or SQLite file that keeps its other layers. It is changed in one transaction, so whoever has
/// it open loses nothing.
std::unique_ptr<Target> sqliteTarget(const Location& location, QgsProcessingContext& context, RunLog& log);
/// A database that is reached through a QGIS provider.
std::unique_ptr<Target> serverTarget(const Location& location, QgsProcessingContext& context, RunLog& log);

} // namespace facilitycover::plugin
