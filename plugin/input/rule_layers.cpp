#include "input/rule_layers.h"

#include "input/crs_choice.h"
#include "input/damage.h"
#include "input/reprojection.h"
#include "input/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

struct RuleText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

/// A projection holds this far around the ground it was chosen for. Farther off it may turn a polygon inside
/// out, so the lines and polygons of a worldwide layer are cut there.
constexpr double surroundingsDegrees = 20;
/// Mercator has no poles.
constexpr double mercatorLimitDegrees = 85;

/// In WGS 84.
QgsGeometry surroundingsOf(const QgsRectangle& extent, const Reprojection& toDegrees) {
    const QgsRectangle world(-180, -90, 180, 90);
    const auto outline = toDegrees.geometry(QgsGeometry::fromRect(extent));
    if (!outline || outline->isEmpty())
        return QgsGeometry::fromRect(world);
    QVector<QgsGeometry> boxes;
    for (const QgsGeometry& part : outline->asGeometryCollection()) {
        const QgsRectangle box = part.boundingBox();
        const QgsRectangle limits(-180, std::min(box.yMinimum(), -mercatorLimitDegrees), 180,
                                  std::max(box.yMaximum(), mercatorLimitDegrees));
        const QgsRectangle grown = box.buffered(surroundingsDegrees);
        for (const double lap : {-360.0, 0.0, 360.0}) {
            if (const QgsRectangle piece = (grown + QgsVector(lap, 0)).intersect(limits); !piece.isEmpty())
                boxes << QgsGeometry::fromRect(piece);
        }
    }
    return QgsGeometry::unaryUnion(boxes);
}

/// Moves the parts of one rule layer into the regions' CRS.
class RuleMover {
public:
    RuleMover(const QgsCoordinateReferenceSystem& source, const QgsRectangle& sourceExtent,
              const QgsCoordinateReferenceSystem& target, const QgsRectangle& targetExtent,
              const QgsCoordinateTransformContext& context)
        : direct_(source, target, context), toDegrees_(source, wgs84(), context),
          fromDegrees_(wgs84(), target, context) {
        if (target.isGeographic())
            return;
        const QgsGeometry surroundings = surroundingsOf(targetExtent, {target, wgs84(), context});
        const auto outline = toDegrees_.geometry(QgsGeometry::fromRect(sourceExtent));
        if (!outline || !surroundings.contains(*outline))
            surroundings_ = surroundings;
    }

    /// Nothing for a part that is too far away to matter, and empty for one that cannot be moved.
    std::optional<std::vector<QgsGeometry>> move(const QgsGeometry& part) const {
        if (part.type() == compat::pointGeometry) {
            const auto moved = direct_.geometry(part);
            return moved ? std::vector{*moved} : std::vector<QgsGeometry>();
        }
        if (!surroundings_.isNull()) {
            const auto degrees = toDegrees_.geometry(part);
            if (!degrees)
                return std::nullopt;
            if (!surroundings_.contains(*degrees))
                return moveNearby(*degrees);
        }
        const auto moved = direct_.geometry(part);
        return moved ? std::optional(std::vector{*moved}) : std::nullopt;
    }

private:
    std::optional<std::vector<QgsGeometry>> moveNearby(const QgsGeometry& degrees) const {
        std::vector<QgsGeometry> pieces;
        for (const QgsGeometry& piece : straightParts(degrees.intersection(surroundings_), {}, 0)) {
            if (piece.type() != degrees.type())
                continue;
            const auto moved = fromDegrees_.geometry(piece);
            if (!moved)
                return std::nullopt;
            pieces.push_back(*moved);
        }
        return pieces;
    }

    Reprojection direct_;
    Reprojection toDegrees_;
    Reprojection fromDegrees_;
    QgsGeometry surroundings_; ///< null when the whole layer is near enough
};

/// The parts of a rule layer, in the regions' CRS.
class RuleParts {
public:
    using Visit = std::function<void(const QgsGeometry&, const QgsAttributes&)>;

    RuleParts(const Settings& settings, const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent,
              const RunLog& log, QStringList& warnings)
        : settings_(settings), crs_(crs), extent_(extent), log_(log), warnings_(warnings) {}

    void forEach(const RuleLayer& layer, ArcSide side, const Visit& visit) {
        if (layer.features.empty())
            return;
        const QgsRectangle extent = extentOf(layer.features);
        const std::optional<RuleMover> mover = moverFor(layer, extent);
        int distant = 0;
        for (const QgsFeature& feature : layer.features) {
            log_.throwIfCancelled();
            for (const QgsGeometry& part : straightParts(feature.geometry(), side, sizeOf(extent))) {
                const auto pieces = mover ? mover->move(part) : std::vector{part};
                if (!pieces)
                    throw QgsProcessingException(
                        RuleText::tr("Feature %1 of %2 cannot be drawn in the region's CRS, %3. Clip that "
                                     "layer to the region's surroundings, or reproject the region.")
                            .arg(QString::number(feature.id()), layer.parameter, crsName(crs_)));
                distant += pieces->empty() ? 1 : 0;
                for (const QgsGeometry& piece : *pieces) {
                    if (!piece.isEmpty())
                        visit(piece, feature.attributes());
                }
            }
        }
        if (distant > 0)
            warnings_ << RuleText::tr("Parts of %1 left out as too far away for the region's CRS: %2.")
                             .arg(layer.parameter)
                             .arg(distant);
    }

private:
    static QgsRectangle extentOf(const std::vector<QgsFeature>& features) {
        Bounds bounds;
        for (const QgsFeature& feature : features)
            bounds.add(feature.geometry());
        return bounds.rectangle();
    }

    std::optional<RuleMover> moverFor(const RuleLayer& layer, const QgsRectangle& extent) {
        const QgsCoordinateReferenceSystem source = crsOrAssumed(layer.crs, extent, settings_.assumedCrs);
        if (!source.isValid() && crs_.isValid() && !fitsCrs(extent, crs_))
            throw QgsProcessingException(
                RuleText::tr(
                    "%1 has no CRS, and its coordinates do not fit the region's, %2. Assign the right "
                    "CRS to that layer.")
                    .arg(layer.parameter, crsName(crs_)));
        if (source.isValid() != crs_.isValid())
            warnings_ << RuleText::tr("Only one of %1 and the region has a CRS, so their coordinates are "
                                      "taken to be in the same system.")
                             .arg(layer.parameter);
        if (!source.isValid() || !crs_.isValid() || source == crs_)
            return std::nullopt;
        if (!fitsCrs(extent, source))
            throw QgsProcessingException(
                RuleText::tr(
                    "The coordinates of %1 do not fit its CRS, %2. Assign the right CRS to that layer.")
                    .arg(layer.parameter, crsName(source)));
        return RuleMover(source, extent, crs_, extent_, settings_.transformContext);
    }

    const Settings& settings_;
    const QgsCoordinateReferenceSystem& crs_;
    const QgsRectangle& extent_;
    const RunLog& log_;
    QStringList& warnings_;
};

void checkKind(const QString& parameter, const QgsGeometry& geometry) {
    const bool lines = hasPart(geometry, compat::lineGeometry);
    const bool polygons = hasPart(geometry, compat::polygonGeometry);
    if (parameter == QLatin1String("EXISTING") && (lines || polygons))
        throw QgsProcessingException(RuleText::tr(
            "EXISTING must be points. Turn its lines or polygons into points with \"Centroids\" first."));
    if (parameter == QLatin1String("EXCLUDED") && !polygons)
        throw QgsProcessingException(RuleText::tr(
            "EXCLUDED must be polygons. Turn its points or lines into polygons with \"Buffer\" first."));
}

} // namespace

RuleLayer readRuleLayer(const QString& parameter, const QgsProcessingFeatureSource& source,
                        const QgsCoordinateReferenceSystem& crs, RunLog& log) {
    if (source.wkbType() == compat::WkbType::NoGeometry)
        throw QgsProcessingException(
            RuleText::tr("%1 is a table without geometry. Turn its coordinate columns into points with "
                         "\"Create points layer from table\" (native:createpointslayerfromtable), and use "
                         "the result.")
                .arg(parameter));

    RuleLayer layer{parameter, crs, source.fields(), {}};
    int skipped = 0;
    std::size_t vertices = 0;
    QgsFeatureIterator features = source.getFeatures(QgsFeatureRequest(), compat::skipValidityChecks);
    for (QgsFeature feature; nextIntactFeature(features, feature, parameter);) {
        log.throwIfCancelled();
        if (feature.geometry().isEmpty()) {
            ++skipped;
            continue;
        }
        checkKind(parameter, feature.geometry());
        vertices += static_cast<std::size_t>(feature.geometry().constGet()->nCoordinates());
        if (vertices > maxVertices)
            throw QgsProcessingException(
                RuleText::tr("%1 has more than the limit of %L2 vertices. Clip or simplify it.")
                    .arg(parameter)
                    .arg(maxVertices));
        layer.features.push_back(feature);
        layer.hasPoints = layer.hasPoints || hasPart(feature.geometry(), compat::pointGeometry);
    }
    if (skipped > 0)
        log.warn(RuleText::tr("Features of %1 skipped for a null or empty geometry: %2.")
                     .arg(parameter)
                     .arg(skipped));
    if (layer.features.empty())
        log.warn(RuleText::tr("%1 holds no features.").arg(parameter));
    return layer;
}

SiteRules rulesFor(const Settings& settings, const QgsCoordinateReferenceSystem& crs,
                   const QgsRectangle& extent, const RunLog& log, QStringList& warnings) {
    SiteRules result;
    Rules& rules = result.rules;
    rules.placement = settings.placement;
    RuleParts parts(settings, crs, extent, log, warnings);
    if (settings.existing) {
        parts.forEach(*settings.existing, {}, [&](const QgsGeometry& part, const QgsAttributes& attributes) {
            rules.existing.push_back({part.asPoint().x(), part.asPoint().y()});
            result.existingAttributes.push_back(attributes);
        });
    }
    if (settings.allowed) {
        std::vector<Wkb> allowed;
        parts.forEach(*settings.allowed, ArcSide::Inside,
                      [&](const QgsGeometry& part, const QgsAttributes& attributes) {
                          allowed.push_back(toWkb(part));
                          result.allowedAttributes.push_back(attributes);
                      });
        rules.allowed = std::move(allowed);
    }
    if (settings.excluded) {
        parts.forEach(*settings.excluded, ArcSide::Outside,
                      [&](const QgsGeometry& part, const QgsAttributes&) {
                          if (part.type() == compat::polygonGeometry)
                              rules.excluded.push_back(toWkb(part));
                      });
    }
    return result;
}

} // namespace facilitycover::plugin
