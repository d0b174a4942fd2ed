#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsrectangle.h>

#include <functional>
#include <memory>

namespace facilitycover::plugin {

/// What a source is read for. It decides among a file's layers.
enum class Content {
    Areas,
    Lines,
    Points,
    Spots, ///< points, or polygons that stand for one each
    Any,
};

/// The user's word on what a file does not say itself. Any of them may be empty.
struct ReadOptions {
    QString encoding;
    QString xField;
    QString yField;
    QgsCoordinateReferenceSystem tableCrs;
};

/// What the user should know about a source, as sentences.
struct Remarks {
    QStringList warnings;
    QStringList notes;
};

using StoredTexts = QHash<QgsFeatureId, QString>;

/// The features of a layer, a file or a table. Reading throws QgsProcessingException with the cause rather
/// than end early.
struct FeatureStream {
    QString name;
    QgsFields fields;
    /// Invalid when the source declares none that belongs to the Earth.
    QgsCoordinateReferenceSystem crs;
    bool hasGeometry = true;
    bool fromTable = false;
    /// The points were made from a table's columns of numbers.
    bool fromColumns = false;
    bool fromSheet = false;
    QChar delimiter; ///< of a table of text
    std::function<bool(QgsFeature&)> next;
    /// May be unset. The number of features, or -1 when only reading them would tell.
    std::function<qint64()> count;
    /// May be unset. Called before next(), it saves reading the fields that are not named.
    std::function<void(const QgsAttributeList&)> narrowTo;
    /// Set for a file, which may know it without reading the features. Call it before next().
    std::function<QgsRectangle()> extent;
    /// May be unset. What the source holds as text in a field that it gives as numbers. Call it before
    /// next().
    std::function<StoredTexts(const QString& field)> storedTexts;
    /// Complete once next() has returned false.
    std::shared_ptr<Remarks> remarks = std::make_shared<Remarks>();
};

} // namespace facilitycover::plugin
