#include "presentation/rules_map.h"

#include "presentation/strokes.h"

#include <cmath>
#include <set>

namespace facilitycover {
namespace {

using Excerpt = PreparedGround::Excerpt;

/// For each square step of the resolution. At 1,500 steps they make about 0.5 MB.
constexpr double ruleVerticesPerSquareStep = 0.02;
/// A map shows at most about this many times the region's size beside it.
constexpr double shownBeside = 1.5;
/// In pixels.
constexpr double finestRuleStep = 0.5;
constexpr std::size_t mostRingedCandidates = 300;

/// In the entry's CRS.
Box boxShown(const ReportEntry& entry, double period) {
    Box box;
    for (const QPolygonF& ring : sketch(entry.shape, std::nullopt, 100))
        for (const QPointF& vertex : ring)
            box.add(Point{vertex.x(), vertex.y()});
    for (const Site& site : entry.cover.sites)
        box.add(site.position);
    // A region on both sides of the antimeridian is far narrower than its box.
    const bool isSplit = period > 0 && box.width() > period / 2;
    const double margin = shownBeside * (isSplit ? box.height() : box.extent());
    // A polygon that reached the far side of the Earth would be drawn inside out.
    box = box.grown(period > 0 ? std::min(margin, period / 12) : margin);
    if (period > 0 && box.width() > period) {
        box.low.x = box.middle().x - period / 2;
        box.high.x = box.low.x + period;
    }
    return box;
}

QPolygonF polylineOf(const std::vector<Point>& line) {
    QPolygonF result;
    for (const Point point : line)
        result << QPointF(point.x, point.y);
    return result;
}

/// Rings, which stand out among roads and dots of any colour.
Html candidateMarks(const QString& dots) {
    return strokes("candidate", 8, stroked(dots)) + strokes("candidate eye", 4, stroked(dots));
}

class RulePainter {
public:
    RulePainter(const MapView& view, const ReportEntry& entry, double resolution, double finest)
        : view_(view), crs_(entry.crs), finest_(finest),
          most_(static_cast<std::size_t>(ruleVerticesPerSquareStep * resolution * resolution)) {}

    /// Where the rings are too many, small ones that lie close together are drawn once.
    QString areas(const Excerpt::Lines& rings) const {
        for (double step = finest_;; step *= 2) {
            Sketch kept;
            std::set<std::pair<double, double>> squares;
            std::size_t vertices = 0;
            for (const std::vector<Point>& given : rings) {
                const QPolygonF ring = polylineOf(given);
                const QRectF box = ring.boundingRect();
                if (std::max(box.width(), box.height()) < 2 * step &&
                    !squares.emplace(std::floor(box.x() / step / 2), std::floor(box.y() / step / 2)).second)
                    continue;
                kept.push_back(thinned(ring, step));
                vertices += static_cast<std::size_t>(kept.back().size());
            }
            if (vertices > most_)
                continue;
            for (QPolygonF& ring : kept)
                ring = sketchRing(ring, crs_, step);
            return view_.path(kept);
        }
    }

    Html lines(const Excerpt::Lines& given) const {
        LineGroups groups(1);
        for (const std::vector<Point>& line : given)
            groups.front().push_back(positionsOf(line));
        const GridLines grid = onGrid(inPixels(groups, view_), finestRuleStep, most_);
        return strokes("allowed-line", 2, stroked(compactPath(grid.groups.front())), grid.step);
    }

    Html points(const std::vector<Point>& given) const {
        std::vector<ServiceSketch::Customer> dots;
        for (const QPointF& position : positionsOf(given))
            dots.push_back({view_.pixel(position)});
        dots = gathered(dots, most_ / 4);
        QString data;
        for (const ServiceSketch::Customer& dot : dots)
            data += dotAt(dot.position);
        return dots.size() > mostRingedCandidates ? strokes("candidate", 2, stroked(data))
                                                  : candidateMarks(data);
    }

private:
    QPolygonF positionsOf(const std::vector<Point>& points) const {
        QPolygonF positions;
        for (const Point point : points)
            if (const std::optional<QPointF> position = sketchPosition(point, crs_))
                positions << *position;
        return positions;
    }

    const MapView& view_;
    const std::optional<Crs>& crs_;
    double finest_;
    std::size_t most_;
};

} // namespace

RuleLayers drawRules(const MapView& view, const ReportEntry& entry, double resolution) {
    if (!entry.ground)
        return {};
    const double period = entry.crs ? entry.crs->fullTurn() : 0;
    const Box box = boxShown(entry, period);
    if (!(box.width() > 0 && box.height() > 0))
        return {};
    const Excerpt excerpt = entry.ground->within(box, period);
    const RulePainter painter(view, entry, resolution,
                              std::min(box.width(), box.height()) / (4 * resolution));
    RuleLayers layers;
    layers.ground.addArea("allowed", painter.areas(excerpt.allowedRings), Report::tr("Allowed ground"));
    layers.ground.add(painter.lines(excerpt.allowedLines), strokes("allowed-line", 2, stroked("M-7 0h14")),
                      Report::tr("Allowed line"));
    layers.ground.addArea("excluded", painter.areas(excerpt.excludedRings), Report::tr("Excluded ground"));
    layers.candidates.add(painter.points(excerpt.allowedPoints), candidateMarks(dotAt({})),
                          Report::tr("Candidate site"));
    return layers;
}

} // namespace facilitycover
