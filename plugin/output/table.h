#pragma once

#include "output/dataset_writer.h"
#include "output/layer_kinds.h"

#include <functional>

namespace facilitycover::plugin {

/// The columns of one output layer, and the features that an outcome adds to it.
class Table {
public:
    struct Layout {
        bool withFile = false;     ///< `file` and `layer`, for a folder
        bool shortNames = false;   ///< a shapefile's ten bytes
        bool hasWktColumn = false; ///< the format writes the geometry under that name
    };

    /// `copiedFields` are the regions' own.
    Table(const LayerKind& kind, const Question& question, const Settings& settings,
          const QgsFields& copiedFields, Layout layout, int firstSiteId = 1);

    const QgsFields& fields() const { return fields_; }
    Schema schema(const QgsCoordinateReferenceSystem& crs) const {
        return {fields_, kind_.geometryType, kind_.isSummary() ? QgsCoordinateReferenceSystem() : crs};
    }

    /// The field that a column of EXISTING, or else of ALLOWED, is copied to; empty for none.
    QString copyOf(bool existing, int column) const;

    /// Sites are numbered on from those of the outcomes that came before.
    void write(const Outcome& outcome, const std::function<void(QgsFeature&)>& add);

private:
    void addField(const QString& name, QMetaType::Type type);
    void addOwnFields(const Question& question);
    void addSiteCopies();
    void copySource(QgsFeature& feature, const TableRow& row, const SiteRules& rules) const;
    int addCopy(const QgsField& field);
    std::vector<int> addCopies(const QgsFields& source);
    void copyInto(QgsFeature& feature, const std::vector<int>& columns, const QgsAttributes& values) const;

    const LayerKind& kind_;
    const Settings& settings_;
    Layout layout_;
    QgsFields fields_;
    int ownFields_ = 0;
    std::vector<int> regionColumns_;
    std::vector<int> existingColumns_;
    std::vector<int> candidateColumns_;
    std::vector<int> demandColumns_;
    int nextSiteId_;
};

} // namespace facilitycover::plugin
