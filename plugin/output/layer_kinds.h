#pragma once

/// \file
/// The layers that an algorithm can write.

#include "presentation/layer_style.h"
#include "solving/question.h"
#include "support/compat.h"

#include <functional>

namespace facilitycover::plugin {

struct TableRow {
    QVariantMap values;
    QgsGeometry geometry;
    const Site* site = nullptr; ///< whose attributes are copied
};

/// All that is particular to one output layer.
struct LayerKind {
    QString name; ///< in a GeoPackage
    QString parameter;
    QString label;
    QString help;
    LayerRole role = LayerRole::Summary;
    compat::WkbType geometryType = compat::WkbType::NoGeometry;

    QString rowName = {}; ///< for the formats that label each feature
    QString idField = {}; ///< comes first, and the region's fields next
    std::vector<Column> columns = {};
    /// Gives the rows of one answer, whose sites are numbered from `firstSiteId`.
    std::function<void(const Outcome&, const Answer&, int firstSiteId,
                       const std::function<void(const TableRow&)>&)>
        rows = {};
    /// What joins the layer's name after a run with one answer; by default its radius.
    std::function<QString(const Outcome&)> caption = {};

    bool hasRowForEachSite() const { return idField == QLatin1String("site_id"); }
    bool isSummary() const { return role == LayerRole::Summary; }
};

LayerKind sitesLayer();
LayerKind buffersLayer();
LayerKind zonesLayer();
LayerKind worstLayer();
LayerKind summaryLayer();

} // namespace facilitycover::plugin
