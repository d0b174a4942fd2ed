#pragma once

#include "presentation/layer_style.h"
#include "solving/job.h"
#include "support/compat.h"

#include <functional>

namespace facilitycover::plugin {

/// As many whole characters as fit in so many bytes of UTF-8.
QString leftBytes(const QString& text, int bytes);

/// The columns of one output layer, and the features that an outcome adds to it.
class Table {
public:
    static constexpr int shapefileTextBytes = 254;

    struct Layout {
        bool withFile = false;   ///< `file` and `layer`, for a folder
        bool shortNames = false; ///< a shapefile's ten bytes
    };

    /// `copiedFields` are the regions' own.
    Table(LayerRole role, const Settings& settings, const QgsFields& copiedFields, Layout layout,
          int firstSiteId = 1);

    const QgsFields& fields() const { return fields_; }
    compat::WkbType geometryType() const;
    /// The layer's name in a GeoPackage.
    static QString nameOf(LayerRole role);

    /// Sites are numbered on from those of the outcomes that came before.
    void write(const Outcome& outcome, const std::function<void(QgsFeature&)>& add);

private:
    using Values = QVariantMap;

    void addField(const QString& name, QMetaType::Type type);
    void addOwnFields();
    void addSiteCopies();
    int addCopy(const QgsField& field);
    std::vector<int> addCopies(const QgsFields& source);
    QString freeName(const QString& wanted) const;
    void copyInto(QgsFeature& feature, const std::vector<int>& columns, const QgsAttributes& values) const;
    QgsFeature featureOf(const Outcome& outcome, const Values& values, const QgsGeometry& geometry) const;
    void writeSites(const Outcome& outcome, const Answer& answer, Values values,
                    const std::function<void(QgsFeature&)>& add);

    LayerRole role_;
    const Settings& settings_;
    Layout layout_;
    QgsFields fields_;
    int ownFields_ = 0;
    std::vector<int> regionColumns_;
    std::vector<int> existingColumns_;
    std::vector<int> candidateColumns_;
    int nextSiteId_;
};

} // namespace facilitycover::plugin
