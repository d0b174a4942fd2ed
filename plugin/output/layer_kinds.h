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
    int demand = -1;            ///< likewise, as in Trip::demand
};
using AddRow = std::function<void(const TableRow&)>;

/// All that is particular to one output layer.
struct LayerKind {
    /// Whose attributes its rows carry, besides the region's.
    enum class Copies { Nothing, Sites, Demand };
    /// What a run must have to fill it.
    enum class Needs { Nothing, Roads, Demand };

    QString name; ///< in a GeoPackage
    QString parameter;
    QString label;
    QString help;
    LayerRole role = LayerRole::Summary;
    compat::WkbType geometryType = compat::WkbType::NoGeometry;

    QString rowName = {}; ///< for the formats that label each feature
    QString idField = {}; ///< comes first, and the region's fields next
    std::vector<Column> columns = {};
    std::vector<Column> serviceColumns = {}; ///< follow them in a run with roads or demand
    Copies copies = Copies::Nothing;
    Needs needs = Needs::Nothing;
    /// Gives the rows of one answer, whose sites are numbered from `firstSiteId`.
    std::function<void(const Outcome&, const Answer&, int firstSiteId, const AddRow&)> rows = {};
    /// Instead, for rows that do not depend on an answer. A region that failed may have them too.
    std::function<void(const Outcome&, const AddRow&)> regionRows = {};
    /// What joins the layer's name after a run with one answer; by default Question::caption.
    std::function<QString(const Outcome&)> caption = {};

    bool hasLonLat() const { return role == LayerRole::Sites || role == LayerRole::Worst; }
    bool canBeFilled(bool hasRoads, bool hasDemand) const {
        return needs == Needs::Nothing || (needs == Needs::Roads ? hasRoads : hasDemand);
    }
    /// Whether its rows have `site_id` and `site_no`.
    bool isOfSites() const { return idField == QLatin1String("site_id"); }
    bool isSummary() const { return role == LayerRole::Summary; }
};

LayerKind sitesLayer();
LayerKind buffersLayer();
LayerKind zonesLayer();
LayerKind worstLayer();
/// For a question that calls addGaps().
LayerKind gapsLayer();
LayerKind summaryLayer();

LayerKind servedLayer();
LayerKind assignedLayer();
LayerKind linksLayer();
LayerKind straysLayer();

} // namespace facilitycover::plugin
