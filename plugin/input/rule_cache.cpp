#include "input/rule_cache.h"

#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

/// The latest rules are kept however large they are.
constexpr std::size_t mostCachedRuleBytes = 128U << 20U;
constexpr std::size_t mostCachedRules = 64;

struct RuleCacheText {
    Q_DECLARE_TR_FUNCTIONS(Rules)
};

bool moveAlike(const ConvertedRules::Movers& one, const ConvertedRules::Movers& other) {
    const auto alike = [](const std::optional<RuleMover>& a, const std::optional<RuleMover>& b) {
        return a && b ? a->movesLike(*b) : !a && !b;
    };
    return alike(one.existing, other.existing) && alike(one.allowed, other.allowed) &&
           alike(one.excluded, other.excluded) && alike(one.demand, other.demand);
}

/// The layer's points, lines and polygons, with straight edges and in the regions' CRS.
std::vector<Wkb> rulePieces(const RuleLayer& layer, ArcSide side, const std::optional<RuleMover>& mover,
                            const QgsCoordinateReferenceSystem& crs, const RunLog& log,
                            ConvertedRules::Layer& result) {
    std::vector<Wkb> all;
    for (std::size_t index = 0; index < layer.features.size(); ++index) {
        const QgsFeature& feature = layer.features[index];
        log.throwIfCancelled();
        for (const QgsGeometry& part : straightParts(feature.geometry(), side, sizeOf(layer.extent))) {
            const Wkb given = toWkb(part);
            std::optional<std::vector<Wkb>> pieces = mover ? mover->move(given) : std::vector<Wkb>{given};
            if (!pieces)
                throw QgsProcessingException(
                    RuleCacheText::tr("Feature %1 of %2 cannot be drawn in the region's CRS, %3. Clip that "
                                      "layer to the region's surroundings, or reproject the region.")
                        .arg(QString::number(feature.id()), layer.parameter, crsName(crs)));
            if (pieces->empty()) {
                ++result.distantParts;
            } else if (mover) {
                mover->addBends(given, result.bent);
            }
            for (Wkb& piece : *pieces) {
                if (piece.empty())
                    continue;
                all.push_back(std::move(piece));
                result.features->push_back(index);
            }
        }
    }
    return all;
}

ConvertedRules convertRules(const Settings& settings, const ConvertedRules::Movers& movers,
                            const QgsCoordinateReferenceSystem& crs, const RunLog& log) {
    ConvertedRules result;
    result.movers = movers;
    const auto piecesOf = [&](const std::optional<RuleLayer>& layer, ArcSide side,
                              const std::optional<RuleMover>& mover, ConvertedRules::Layer& into) {
        std::vector<Wkb> pieces =
            layer ? rulePieces(*layer, side, mover, crs, log, into) : std::vector<Wkb>();
        constexpr std::size_t bytesBesidePiece = 100;
        for (const Wkb& piece : pieces)
            result.bytes += piece.size() + bytesBesidePiece;
        // The prepared ground has a copy.
        result.bytes +=
            2 * (into.bent.edges.size() * sizeof(BentEdge) + into.bent.corners.size() * sizeof(Point));
        return pieces;
    };
    for (const Wkb& piece : piecesOf(settings.existing, {}, movers.existing, result.existing)) {
        const QgsPointXY site = fromWkb(piece).asPoint();
        result.sites.push_back({site.x(), site.y()});
    }
    if (settings.demand && !settings.demand->raster) {
        std::vector<DemandPoint> points;
        for (const Wkb& piece : piecesOf(settings.demand, {}, movers.demand, result.demand)) {
            const QgsPointXY at = fromWkb(piece).asPoint();
            points.push_back(
                {{at.x(), at.y()}, settings.demand->weights[result.demand.features->at(points.size())]});
        }
        result.demandPoints = std::make_shared<const std::vector<DemandPoint>>(std::move(points));
    }
    std::optional<std::vector<Wkb>> allowed;
    if (settings.allowed) {
        allowed = piecesOf(settings.allowed, ArcSide::Inside, movers.allowed, result.allowed);
        if (allowed->empty() && result.allowed.distantParts > 0)
            throw QgsProcessingException(
                RuleCacheText::tr(
                    "All of %1 lies too far away for the region's CRS, %2. Check that layer's CRS, or "
                    "reproject the region to EPSG:4326.")
                    .arg(settings.allowed->parameter, crsName(crs)));
    }
    const std::vector<Wkb> excluded =
        piecesOf(settings.excluded, ArcSide::Outside, movers.excluded, result.excluded);
    const std::optional<RuleMover>& mover = movers.excluded ? movers.excluded : movers.allowed;
    const auto cancelled = [&] { return log.isCancelled(); };
    result.ground.emplace(allowed, excluded, cancelled,
                          Bends{result.allowed.bent, result.excluded.bent, mover ? mover->rounding() : 0});
    return result;
}

} // namespace

const ConvertedRules& RuleCache::converted(const Settings& settings, const ConvertedRules::Movers& movers,
                                           const QgsCoordinateReferenceSystem& crs, const RunLog& log) {
    const auto known = std::find_if(recent_.begin(), recent_.end(), [&](const ConvertedRules& rules) {
        return moveAlike(rules.movers, movers);
    });
    if (known != recent_.end()) {
        recent_.splice(recent_.begin(), recent_, known);
        return recent_.front();
    }
    recent_.push_front(convertRules(settings, movers, crs, log));
    std::size_t bytes = 0;
    for (const ConvertedRules& rules : recent_)
        bytes += rules.bytes;
    while (recent_.size() > 1 && (bytes > mostCachedRuleBytes || recent_.size() > mostCachedRules)) {
        bytes -= recent_.back().bytes;
        recent_.pop_back();
    }
    return recent_.front();
}

} // namespace facilitycover::plugin
